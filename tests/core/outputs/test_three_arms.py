"""Each comparison, of each arm with the control, against R."""

from datetime import date
from pathlib import Path
from statistics import mean

import pytest

from sapkit import outputs as out
from sapkit import stats
from sapkit.engine.options import Options
from sapkit.engine.writing import run_trial
from sapkit.errors import PlanError
from support import printed, read_rows, result
from three_arms import ALL, ANSWERS, DM, EXPORT, FALLS, OS, OS_OF_WOMEN, RESPONDED, made, plan_with, table

SEX, AGE, BASE, LATER = (DM[it] for it in ("SEX", "AGE", "BASE", "LATER"))
COUNT = FALLS["FALLDTC"].count().named("NFALL", "Falls")
BLOCKS = {
    "difference": out.RiskDifference(RESPONDED, nnt=True, better="higher"),
    "margin": out.RiskDifference(RESPONDED, margin=0.1, better="higher"),
    "stratified": out.RiskDifference(RESPONDED, strata=[SEX]),
    "ratio": out.RelativeRisk(RESPONDED),
    "restricted": out.RestrictedMean(OS, 250, unit="days"),
    "landmark": out.LandmarkDifference(OS, 250, unit="days"),
    "weighted": out.WeightedLogRank(OS, (1, 0), strata=[SEX], sides=1),
    "cox": out.CoxModel(OS, [AGE, SEX], margin=1.3),
    "recurrent": out.RecurrentEvents("Falls", FALLS["FALLDTC"], origin=DM["RANDDTC"], end=DM["SEENDTC"]),
    "poisson": out.Effect(out.Regression("Falls", COUNT, "poisson", exposure=OS.days, scale="fixed")),
    "negative_binomial": out.Effect(out.Regression("Falls", COUNT, "negative_binomial", exposure=OS.days)),
    "ancova": out.Ancova(LATER, [BASE]),
    "logrank": out.Survival(OS),
    "interim": out.InterimBoundary(OS, 70),
}
# These stop where SAS does, a little short of R.
ITERATED = {"cox", "recurrent"}


def numbers(exhibit, names, **key):
    return {name: result(exhibit, name, **key).value for name in names}


@pytest.mark.parametrize("name", BLOCKS)
def test_each_arm_is_compared_with_the_control(name):
    exhibit = made(table(BLOCKS[name]))
    for arm in ("High", "Low"):
        expected = ANSWERS[arm][name]
        found = numbers(exhibit, expected, group=f"{arm} vs Placebo")
        assert found == pytest.approx(expected, rel=1e-4 if name in ITERATED else 1e-7)


def test_a_comparison_within_subgroups():
    exhibit = made(table(out.RiskDifference(RESPONDED, by=[SEX])))
    found = result(exhibit, "risk_difference", by="Low vs Placebo; SEX=Female")
    assert found.value == pytest.approx(ANSWERS["Low"]["women"]["risk_difference"])


def test_the_check_of_proportional_hazards():
    exhibit = made(table(out.ProportionalHazards(OS, [AGE, SEX])))
    found = [result(exhibit, "ph_chi_square", level=it).value for it in ("Treatment arm", "Age", "Sex", "All terms")]
    assert found == pytest.approx(ANSWERS["proportional_hazards"], rel=1e-4)
    assert any(
        it.endswith("1 patient with a covariate or stratum missing is left out of the test.")
        for it in exhibit.footnotes
    )


def test_a_rate_for_the_time_at_risk_and_an_lsmean():
    exhibit = made(table(out.EventRate("Falls", COUNT, OS.days), out.Ancova(LATER, [BASE])))
    found = numbers(exhibit, ["event_rate", "event_rate_lower", "event_rate_upper", "lsmean"], group="High")
    assert list(found.values()) == pytest.approx([*ANSWERS["event_rate"], ANSWERS["lsmean"]])


def test_max_combo_of_one_weight_is_that_test():
    exhibit = made(table(out.MaxCombo(OS, [(1, 0)], strata=[SEX], sides=1)))
    found = numbers(exhibit, ["max_combo_z", "max_combo_p"], group="Low vs Placebo")
    assert list(found.values()) == pytest.approx(list(ANSWERS["Low"]["weighted"].values()))


def test_an_imputation_is_seeded_and_its_delta_moves_only_the_arm_named():
    def means(**options):
        exhibit = made(table(out.Ancova(LATER, imputation=out.Imputation(imputations=5, **options))))
        return [result(exhibit, "lsmean", group=it).value for it in ("High", "Low", "Placebo")]

    high, low, placebo = means(seed=1)
    # 4 of the 40 in each arm are imputed, so a delta of -10 lowers the mean by 1.
    assert means(seed=1, delta=-10, arms=["High"]) == pytest.approx([high - 1, low, placebo])
    assert means(seed=2)[0] != high


def test_a_boundary_at_a_cut_off(tmp_path):
    block = out.InterimBoundary(OS, 70, arm="High", earlier={"2021-03-01": 45})
    run = run_trial(plan_with(table(block)), EXPORT, tmp_path / "run", Options(cutoff=date(2020, 9, 30)))
    exhibit, expected = run.exhibits[-1], ANSWERS["High"]["early"]
    assert numbers(exhibit, expected) == pytest.approx(expected)
    assert result(exhibit, "crossed").value == (abs(expected["logrank_z"]) > expected["boundary_z"])
    assert "The looks that were not before this one play no part." in exhibit.footnotes


@pytest.mark.parametrize("method", ["fixed_sequence", "holm"])
def test_the_order_of_testing(method):
    survival = table(out.Survival(OS), name="T0")
    hypotheses = [
        out.Hypothesis(it, survival, group=f"{it} vs Placebo", statistic="logrank_p") for it in ("Low", "High")
    ]
    low, high = (ANSWERS[it]["logrank"]["logrank_p"] for it in ("Low", "High"))
    assert 2 * high < low
    exhibit = made(survival, table(out.Multiplicity(hypotheses, method, alpha=(low + 2 * high) / 2)))
    adjusted = [result(exhibit, "adjusted_p", level=it).value for it in ("Low", "High")]
    assert adjusted == pytest.approx([low, 2 * high if method == "holm" else low])
    assert [it[-1] for it in printed(exhibit)] == ["Not rejected", "Rejected" if method == "holm" else "Not tested"]


def test_a_hypothesis_must_name_one_p_value():
    survival = table(out.Survival(OS), name="T0")
    with pytest.raises(PlanError, match="group='High vs Placebo'"):
        made(survival, table(out.Multiplicity([out.Hypothesis("Survival", survival)])))


@pytest.mark.parametrize(
    ("block", "statistic"), [("ratio", "relative_risk"), ("restricted", "restricted_mean_difference")]
)
def test_a_forest_plot_finds_its_statistic(block, statistic):
    exhibit = made(out.Figure("F1", "Title", population=ALL, plot=out.ForestPlot([BLOCKS[block]])))
    drawn = [it[0] for it in exhibit.chart.intervals if it]
    assert drawn == pytest.approx([ANSWERS[arm][block][statistic] for arm in ("High", "Low")])


def test_a_shift_table_has_a_column_for_the_missing():
    before, after = (it.cut(50).named(f"{it.name}C", it.label) for it in (BASE, LATER))
    assert printed(made(table(out.Shift(before, after))))[:3] == [
        ["High", "40", "", "", ""],
        ["  < 50", "19", "10 (25.0)", "8 (20.0)", "1 (2.5)"],
        ["  ≥ 50", "21", "1 (2.5)", "17 (42.5)", "3 (7.5)"],
    ]


def test_a_narrowed_numerator_keeps_the_denominator_of_the_percentages_above_it():
    rows = [out.Count("Responded", RESPONDED), out.RiskDifference(RESPONDED), out.OddsRatio(RESPONDED)]
    exhibit = made(table(out.Section("Women", rows, where=SEX == "F")))
    women = [it["ARM"] for it in read_rows(EXPORT / "dm.csv") if (it["SEX"], it["RESP"]) == ("F", "Y")]
    high, placebo = women.count("High"), women.count("Placebo")
    expected = {"risk_difference": 2.5 * (high - placebo), "odds_ratio": high * (40 - placebo) / placebo / (40 - high)}
    assert numbers(exhibit, expected, group="High vs Placebo") == pytest.approx(expected, rel=1e-4)


def test_a_subject_with_no_endpoint_is_not_free_of_its_event():
    exhibit = made(table(out.RiskDifference(OS_OF_WOMEN.had_event)))
    rows = [it for it in read_rows(EXPORT / "dm.csv") if it["SEX"] == "F"]
    high, placebo = (mean(bool(it["DTHDTC"]) for it in rows if it["ARM"] == arm) for arm in ("High", "Placebo"))
    assert result(exhibit, "risk_difference", group="High vs Placebo").value == pytest.approx(100 * (high - placebo))
    assert any("the endpoint does not apply" in it for it in exhibit.footnotes)


def test_two_columns_of_the_control_arm_are_not_swapped():
    exhibit = made(out.Table("T1", "T", population=ALL, columns=out.ByArmAnd(SEX), rows=[BLOCKS["ratio"]]))
    groups = {it.key[3] for it in exhibit.results.values() if it.key[-1] == "relative_risk"}
    assert "Placebo, Male vs Placebo, Female" in groups and len(groups) == 5


def test_the_power_of_a_comparison_rests_on_its_own_events():
    exhibit = made(table(out.LogRankDesign(OS, hazard_ratio=0.6, power=0.8, events=120)))
    seen = [it.value for it in exhibit.results.values() if it.key[-1] == "observed_events"]
    assert seen == [ANSWERS[it]["interim"]["events"] for it in ("High", "Low")]


def test_an_interim_p_value_is_not_set_against_the_whole_alpha():
    look = table(out.InterimBoundary(OS, 160, arm="High"), name="T0")
    with pytest.raises(PlanError, match="against the boundary of T0"):
        made(look, table(out.Multiplicity([out.Hypothesis("Survival", look)])))


def verdicts(sap):
    outputs = [table(block, name=f"T{number}") for number, block in enumerate(BLOCKS.values(), 1)]
    run_trial(plan_with(*outputs), EXPORT, Path("run"))
    sap("verify", "run")
    return {(it["statistic"], it["verdict"]) for it in read_rows("run-verification/verification.csv")}


def test_the_second_engine_agrees(sap):
    found = verdicts(sap)
    assert not [it for it in found if it[1] == "differs"]
    names = ["risk_difference", "relative_risk", "restricted_mean_difference", "landmark_difference", "difference"]
    assert found >= {(it, "agrees") for it in names}


def test_the_second_engine_catches_a_wrong_time(sap, monkeypatch):
    right = stats.restricted_mean_difference
    monkeypatch.setattr(stats, right.__name__, lambda *given, **options: right(*given[:4], 200, *given[5:], **options))
    assert ("restricted_mean_difference", "differs") in verdicts(sap)
