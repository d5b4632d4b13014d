"""Our values beside those that oracle/record.R recorded from R."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from sapkit import stats
from sapkit.errors import NotEstimable
from support import reference

ORACLE = Path(__file__).parent / "oracle"
R = json.loads((ORACLE / "answers.json").read_text())
GROWTH, SEIZURES = pd.read_csv(ORACLE / "growth.csv"), pd.read_csv(ORACLE / "seizures.csv")
SEIZURES["log_base"] = np.log(SEIZURES.base)
GAPS = GROWTH[(GROWTH.index % 7 != 6) & ~((GROWTH.child == "F03") & (GROWTH.age > 8))]


def shared(name):
    return pd.read_csv(reference("sas", "data", name))


@pytest.fixture(scope="module")
def subscription():
    data = shared("subscription.csv")
    return data.assign(time=np.ceil(data.time / 13))


def assert_same_fit(fit, recorded, rel=1e-6):
    assert list(fit.coefficients.estimate) == approx(recorded["estimate"], rel=rel)
    assert list(fit.coefficients.se) == approx(recorded["se"], rel=rel)
    if "minus2_loglik" in recorded:
        assert fit.minus2_loglik == approx(recorded["minus2_loglik"], abs=1e-6)


@pytest.mark.parametrize("ties", R["cox"])
def test_stratified_cox_with_heavy_ties(subscription, ties):
    assert_same_fit(stats.cox(subscription, "time", "event", "age + sex", "service", ties, gconv=1e-18), R["cox"][ties])


@pytest.mark.parametrize("ties", ["breslow", "efron"])
@pytest.mark.parametrize("transform", ["rank", "km", "identity", "log"])
def test_proportional_hazards(subscription, ties, transform):
    check = stats.proportional_hazards(subscription, "time", "event", "age + sex", "service", ties, transform=transform)
    assert list(check.statistic) == approx(R["proportional_hazards"][ties][transform], rel=1e-6)


def test_linear_limits_and_the_stratified_k_sample_logrank(subscription):
    curve = stats.kaplan_meier(subscription, "time", "event", limits="linear").at([4, 8, 12])
    for ours, theirs in [("estimate", "surv"), ("lower", "lower"), ("upper", "upper")]:
        assert list(curve[ours]) == approx(R["linear_limits"][theirs])
    test = stats.logrank(subscription, "time", "event", "region", "service")
    assert (test.statistic, test.df) == approx((R["logrank"], 4))


@pytest.mark.parametrize("days", [1, 91])
@pytest.mark.parametrize("cause", [1, 2])
def test_competing_risks_with_and_without_ties(days, cause):
    data, recorded = shared("bmt.csv"), R["competing"][f"{days} {cause}"]
    sample = (data.assign(time=np.ceil(data["T"] / days)), "time", "Status")
    assert_same_fit(stats.fine_gray(*sample, "C(Group) + log(WaitTime)", cause, gconv=1e-18), recorded)
    assert stats.gray_test(*sample, "Group", cause).statistic == approx(recorded["gray"])
    assert stats.gray_test(*sample, "Group", cause, strata="waitCat").statistic == approx(recorded["gray_stratified"])
    curve = stats.cumulative_incidence(*sample, cause).at(np.ceil(np.array([100, 400, 900]) / days))
    assert [*curve.estimate, *curve.se] == approx(recorded["incidence"] + recorded["incidence_se"])


def test_fixed_effects_of_the_model_whose_variances_sas_published():
    fit = stats.random_slopes(shared("revenge.csv"), "revenge ~ sex + age + vc + wom + t", "id", "t")
    assert_same_fit(fit, R["random_slopes"]["revenge"])


@pytest.mark.parametrize(
    ("name", "data", "covariance"), [("un", GROWTH, "un"), ("vc", GROWTH, "vc"), ("gaps", GAPS, "vc")]
)
def test_random_slopes(name, data, covariance):
    fit = stats.random_slopes(data, "distance ~ girl * age", "child", "age", covariance)
    assert_same_fit(fit, R["random_slopes"][name])
    assert sorted(fit.covariance_parameters.estimate) == approx(sorted(R["random_slopes"][name]["variances"]), rel=1e-5)


def test_a_variance_on_the_boundary():
    fit = stats.random_slopes(GROWTH[GROWTH.age > 8], "distance ~ age", "child", "age", "vc")
    assert_same_fit(fit, R["random_slopes"]["boundary"])
    variance = fit.covariance_parameters.loc["Intercept"]
    assert (variance.estimate, fit.positive_definite, "boundary" in variance.note) == (0, False, True)
    assert fit.aic == fit.minus2_loglik + 4


def test_containment_degrees_of_freedom():
    """As in the random coefficients model of these data in SAS's PROC MIXED documentation."""
    fit = stats.random_slopes(GROWTH, "distance ~ girl * age", "child", "age")
    assert dict(fit.coefficients.df) == {"Intercept": 25, "girl": 54, "age": 25, "girl:age": 54}


@pytest.mark.parametrize("covariance", R["mmrm"])
def test_mmrm_with_gaps(covariance):
    fit = stats.mmrm(GAPS, "distance ~ girl * age", "child", "age", covariance, ddfm="satterthwaite")
    # gls climbs with numerical gradients, and stops about five digits from the optimum.
    assert_same_fit(fit, R["mmrm"][covariance], rel=1e-4)
    assert fit.minus2_loglik <= R["mmrm"][covariance]["minus2_loglik"] + 1e-10


@pytest.mark.parametrize("working", R["gee"])
def test_clustered_poisson_gee_at_a_fixed_correlation(working):
    fit = stats.gee(
        SEIZURES[SEIZURES.index % 7 != 6],
        "y ~ treated + period",
        "subject",
        "poisson",
        working,
        visit="period",
        offset="log_base",
        correlation=0.4,
        converge=1e-10,
    )
    assert_same_fit(fit, R["gee"][working])


def test_regressions():
    assert_same_fit(stats.poisson(SEIZURES, "y ~ treated + period", offset="log_base", scale="pearson"), R["poisson"])
    assert_same_fit(stats.logistic(SEIZURES.assign(y=SEIZURES.y > 4), "y ~ treated + base", gconv=1e-18), R["logistic"])
    assert_same_fit(stats.linear(GAPS, "distance ~ girl * age"), R["linear"])
    assert list(stats.linear(GAPS, "distance ~ C(girl) * C(age)").type3.statistic) == approx(R["type3"])


def test_k_sample_tests():
    assert stats.anova(GAPS, "distance", "age").p == approx(R["anova"], rel=1e-9, abs=0)
    assert stats.kruskal_wallis(GAPS, "distance", "age").p == approx(R["kruskal_wallis"], rel=1e-9, abs=0)


@pytest.mark.parametrize("recorded", R["fisher"])
def test_fisher_on_larger_tables(recorded):
    cells = pd.DataFrame(recorded["table"]).reset_index().melt("index")
    assert stats.fisher(cells, "index", "variable", weight="value").p == approx(recorded["p"], rel=1e-6, abs=0)


@pytest.mark.parametrize(
    "recorded", pd.read_csv(ORACLE / "small_fits.csv").to_dict("records"), ids=lambda it: it["trial"]
)
def test_an_unstructured_fit_of_a_small_trial_finds_the_optimum_if_there_is_one(recorded):
    """Recorded by oracle/record_mmrm.R. `ratio` is that of the covariance matrix's least and greatest eigenvalues."""
    data = pd.read_csv(ORACLE / "small_trials.csv").query(f"trial == {recorded['trial']}")
    if recorded["ratio"] < 1e-4:
        with pytest.raises(NotEstimable, match="no convergence"):
            stats.mmrm(data, "y ~ arm * C(visit) + base", "id", "visit")
    else:
        fit = stats.mmrm(data, "y ~ arm * C(visit) + base", "id", "visit")
        assert fit.minus2_loglik == approx(recorded["deviance"], abs=1e-3)
        assert fit.coefficients.estimate["base"] == approx(recorded["base"], abs=1e-3)
