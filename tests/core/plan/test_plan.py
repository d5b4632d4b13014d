import pytest

from sapkit.errors import PlanError, UsageError
from sapkit.outputs import Count, Table
from sapkit.plan import Date, Derivation, Input, Number, Population, Reading
from support import ALL, DM, EV, toy_plan, toy_study, values


def table(name, population=ALL, **details):
    return Table(name, "Title", population=population, rows=[Count("All")], **details)


def derivation(name, *needs):
    return Derivation(name, name, [Number("X", "X")], lambda *frames: frames[0], needs=needs)


@pytest.mark.parametrize(
    ("declarations", "message"),
    [
        ({"outputs": [table("T1"), table("t1")]}, "output id 't1' is declared twice"),
        ({"populations": [Population("ITT", "Again")]}, "'ITT' is declared twice"),
        ({"outputs": [table("T1", "ITX")]}, "T1 needs 'ITX', which is not declared. Did you mean 'ITT'"),
        ({"derivations": [derivation("P", "Q"), derivation("Q", "P")]}, "cycle: P -> Q -> P"),
        ({"derivations": [Input("XX", "Unlisted", []).exists().named("X")]}, "sap_inputs does not list it"),
        ({"derivations": [DM["AGE"] + 1]}, "needs a name"),
        ({"derivations": [EV["VALUE"]]}, "put it in an Extract"),
        ({"primary": "T9"}, "primary output 'T9' is unknown"),
        ({"control": ""}, "must name its control"),
    ],
)
def test_an_unsound_plan_is_refused(declarations, message):
    with pytest.raises(PlanError, match=message):
        toy_plan(**declarations)


def test_an_id_selects_its_repeats_and_nothing_that_merely_starts_alike():
    plan = toy_plan(outputs=[table("T4"), table("T45"), table("T45-bsc"), table("T4.1")])
    assert [output.name for output in plan.select(["t45"])] == ["T45", "T45-bsc"]
    assert [output.name for output in plan.select(["T4"])] == ["T4"]
    with pytest.raises(UsageError, match="no output 'T5'"):
        plan.select(["T5"])


def test_an_output_cites_the_readings_of_all_that_it_uses():
    used, unused = (Reading(name, "1", "slip", plan="", done="", why="") for name in ("used", "unused"))
    old = Population("OLD", "Old", (DM["AGE"] > 70).named("OLDER", readings=[used]))
    output = table("T1", old)
    assert toy_plan(populations=[old], outputs=[output], readings=[unused, used]).readings_of(output) == [used]


def test_a_pandas_derivation_gets_frames_and_series_and_gives_variables(tmp_path):
    def gaps(events, randomized):
        first = events.groupby("USUBJID")["EVSTDTC"].min()
        return first.to_frame("FIRST").assign(GAP=(first - randomized).dt.days)

    columns = [Date("FIRST", "First"), Number("GAP", "Gap")]
    derived = Derivation("ADGAP", "Gaps", columns, gaps, needs=["EV", DM["RANDDTC"]], one_per_subject=True)
    study = toy_study(
        tmp_path,
        toy_plan(derivations=[derived]),
        dm="USUBJID,ARM,RANDDTC|1,A,2020-01-01|2,B,2020-01-01",
        ev="USUBJID,EVSTDTC|2,2020-03-01|2,2020-02-01",
    )
    assert values(study, derived["GAP"]) == ["", "31"]
    assert values(study, derived["FIRST"]) == ["", "2020-02-01"]
