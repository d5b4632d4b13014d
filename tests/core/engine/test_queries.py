from sapkit.data import sdtm
from sapkit.derive import Source, TimeToEvent
from sapkit.engine.report import document_of
from sapkit.engine.runner import analyse
from sapkit.instruments import QLQ_C30
from sapkit.outputs import Survival, Table
from sapkit.plan import query, query_far_from, query_missing, query_unlikely
from support import ALL, DM, EV, toy_plan, write_files

QS = sdtm.questionnaires([QLQ_C30])
OS = TimeToEvent(
    "OS", "OS", origin=DM["RANDDTC"], events=[Source("Death", DM["DTHDTC"])], censors=[Source("Seen", EV["EVSTDTC"])]
)
SUBJECTS = "USUBJID,ARM,RANDDTC,DTHDTC,AGE|1,A,2020-01-01,2020-06-01,60|2,B,2020-01-01,,60"


def run(folder, *checks, forms=(), events=()):
    rows = [f"{subject},QLQ-C30,Q{item},2,{day}" for subject, day in forms for item in range(1, 31)]
    qs = "|".join(["USUBJID,QSCAT,QSTESTCD,QSSTRESN,QSDTC", *rows])
    ev = "|".join(["USUBJID,TERM,VALUE,EVSTDTC,EVENDTC", *events])
    table = Table("T1", "Survival", population=ALL, rows=[Survival(OS)])
    derivations = [QS["QSDTC"].max().named("LASTQS"), *checks]
    plan = toy_plan(inputs=[QS], derivations=derivations, endpoints=[OS], outputs=[table], primary="T1")
    return analyse(plan, write_files(folder, dm=SUBJECTS, qs=qs, ev=ev))


def told(made):
    return [(it.subject, it.row, it.message) for it in made.queries if it.subject]


def test_one_form_gives_one_query_that_tells_all_its_faults(tmp_path):
    forms = [(1, "2020-07-01"), (1, "2020-07-01"), (1, "2020-08-01"), (9, "2020-01-01"), (9, "2020-02-01")]
    assert told(run(tmp_path, forms=forms)) == [
        (
            "1",
            2,
            "is after death; it was used as recorded (30 rows of this form). Also, in row 32, USUBJID repeats row 2 in "
            "every column, and was counted once (30 rows of this form)",
        ),
        ("1", 62, "is after death; it was used as recorded (30 rows of this form)"),
        ("9", 92, "is not a subject in DM, so this row was not used (60 rows of this form)"),
    ]


def test_a_plugins_query_replaces_the_general_one(tmp_path):
    made = run(tmp_path, query_missing(QS["QSDTC"], "it is at no time point"), forms=[(1, "")])
    assert told(made) == [("1", 2, "is missing, so it is at no time point (30 rows of this form)")]


def test_queries_on_the_primary_result_come_first_and_are_counted(tmp_path):
    checks = [query(DM["AGE"], "is round", DM["AGE"] == 60), query(QS["QSDTC"], "is late", QS["QSDTC"] > OS.date)]
    made = run(tmp_path, *checks, forms=[(2, "2020-07-01")], events=["2,Visit,,,"])
    assert [(it.file, it.primary) for it in made.queries if it.subject] == [
        *(("ev.csv", True), ("qs.csv", True), ("dm.csv", False), ("dm.csv", False))
    ]
    assert document_of(made).facts["Data queries"] == "5, of which 2 touch the primary result"


def test_unlikely_totals_and_dates_far_from_their_time_point(tmp_path):
    total = query_unlikely(EV["VALUE"].sum(per=[EV["TERM"]]).named("SUM", "total"), None, 10, column=EV["VALUE"])
    far = query_far_from(EV["EVSTDTC"], DM["RANDDTC"] + 90, 30)
    events = ["2,a,6,2020-04-30,", "2,a,5,2020,", "2,b,10,2020-05-01,"]
    assert [(row, message[:22]) for _, row, message in sorted(told(run(tmp_path, total, far, events=events)))] == [
        *((2, "gives a value (total) "), (3, "gives a value (total) "), (4, "is over 30 days from i"))
    ]
