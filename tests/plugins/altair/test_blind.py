"""The blinded review of section 7, and what else a blind run shows."""

from collections import Counter

from sapkit.engine.options import Options
from sapkit.engine.runner import analyse
from sapkit.engine.synthetic import simulate
from sapkit.engine.writing import run_trial
from support import read_rows, write_rows
from trials import dataset


def test_the_review_counts_events_by_stage_and_ctdna_and_needs_no_arm(plan, tmp_path):
    def review(name):
        return run_trial(plan, tmp_path / "data", tmp_path / name, Options(["T7"], blind=1))

    simulate(plan, tmp_path / "data", subjects=60)
    run, people = review("with"), read_rows(tmp_path / "data/dm.csv")
    write_rows(tmp_path / "data/dm.csv", [{name: it for name, it in row.items() if name != "ARM"} for row in people])
    without = review("without")
    assert [name for name in run.files if run.files[name] != without.files[name]] == ["manifest.json"]

    status = {"POSITIVE": "Positive", "NEGATIVE": "Negative/unmeasurable/unmeasured"}
    strata = {it["USUBJID"]: f"{it['STRAT1V']}, {status[it['STRAT2V']]}" for it in dataset(run, "adsl", FASFL="Y")}
    failed = [it["USUBJID"] for it in dataset(run, "adtte", PARAMCD="DFS1", CNSR="0")]
    printed = {
        it["by"].split("STRATUM=")[1]: int(it["value"])
        for it in read_rows(run.files["results.csv"])
        if (it["variable"], it["statistic"]) == ("DFS1", "events") and "STRATUM=" in it["by"]
    }
    assert (len(printed), printed) == (6, Counter(strata[it] for it in failed if it in strata))


def test_outcomes_are_shown_but_not_the_days_of_visits_or_the_symptoms(plan, tmp_path):
    simulate(plan, tmp_path, subjects=30)
    shown, hidden = {"T10.1", "T10.2.3", "T10.2.6", "FLOW"}, {"L12-ctdna", "T10.2.5", "T11.2.1"}
    run = analyse(plan, tmp_path, Options([*shown, *hidden], blind=1), draw=False)
    assert {it.output.name for it in run.exhibits if it.withheld} & (shown | hidden) == hidden
    assert set(run.datasets) == {"adsl", "adtte"}
