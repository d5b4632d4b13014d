import pytest

from sapkit.derive import Source, TimeToEvent
from sapkit.engine.report import document_of
from sapkit.engine.runner import analyse
from sapkit.errors import InputError
from sapkit.outputs import Survival, Table
from sapkit.render.html import to_html
from support import ALL, DM, EV, result, toy_plan, write_files
from trials import dataset

OS = TimeToEvent(
    "OS",
    "Survival",
    origin=DM["RANDDTC"],
    events=[Source("Death", DM["DTHDTC"])],
    censors=[Source("Seen", EV["EVSTDTC"])],
)
PLAN = toy_plan(endpoints=[OS], outputs=[Table("T1", "Survival", population=ALL, rows=[Survival(OS)])])


def run(folder, *rows, header="subject,endpoint,status,date,reason"):
    dm = "USUBJID,ARM,RANDDTC,DTHDTC|1,A,2020-01-01,2020-01-10|2,B,2020-01-01,|3,B,,"
    return analyse(PLAN, write_files(folder, dm=dm, adjudication="|".join([header, *rows])))


def test_an_override_is_analysed_listed_and_leaves_the_derived_outcome_on_record(tmp_path):
    made = run(tmp_path, "1,OS,Censored,2020-01-05,Wrong <b>patient</b>")
    first, second = dataset(made, "adtte")
    assert [first[name] for name in ("AVAL", "CNSR", "SRCDOM", "SRCROW", "NOTE")] == [
        "5",
        "1",
        "ADJUDICATION",
        "2",
        "Wrong <b>patient</b>",
    ]
    assert [first[name] for name in ("DERADT", "DERAVAL", "DERCAUSE", "DERDESC")] == ["2020-01-10", "10", "1", "Death"]
    assert second["DERADT"] == ""
    assert result(made.exhibits[0], "events", group="A").value == 0
    assert "OS is adjudicated, and not derived, for 1" in made.exhibits[0].footnotes[-1]
    assert (
        "<td>Death, 2020-01-10 (day 10)</td><td>Adjudicated censoring, 2020-01-05 (day 5)</td><td>Wrong &lt;b&gt;"
        in b"".join(to_html(document_of(made))).decode()
    )


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["1,OS,event,2020-01-05,"], "column reason, subject 1: is missing"),
        (["9,OS,event,2020-01-05,Why"], "is not a subject in DM"),
        (["1,PFS,event,2020-01-05,Why"], "expected one of: OS"),
        (["1,OS,event,2019-12-31,Why"], "before the origin"),
        (["1,OS,competing,2020-01-05,Why"], "which OS does not have"),
        (["3,OS,event,2020-01-05,Why"], "a subject who has no OS"),
        (["1,OS,event,2020-01-05,Why", "1,OS,censored,2020-01-05,Why"], "differs from row 2"),
    ],
)
def test_refusals(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        run(tmp_path, *rows)
