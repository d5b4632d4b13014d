"""The methods beyond the five plans, against R (oracle/record_further.R), papers, and arithmetic."""

import json
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.stats import multivariate_normal, norm

from sapkit import stats
from sapkit.errors import DataError, NotEstimable

ORACLE = Path(__file__).parent / "oracle"
R = json.loads((ORACLE / "further.json").read_text())
GROWTH, SEIZURES = pd.read_csv(ORACLE / "growth.csv"), pd.read_csv(ORACLE / "seizures.csv")
SEIZURES["half"] = SEIZURES.subject % 2
FIRST = SEIZURES[SEIZURES.period == 1].assign(time=lambda it: it.base, event=lambda it: 1 * (it.y > 2))


def table(*groups):
    """Each group is its events and its size."""
    return pd.DataFrame(
        [(arm, int(n < x)) for arm, (x, size) in enumerate(groups) for n in range(size)], columns=["arm", "y"]
    )


@pytest.mark.parametrize(
    ("groups", "method", "limits"),
    [  # Newcombe 1998, Statistics in Medicine 17:873, table II
        ([(56, 70), (48, 80)], "wald", (0.0575, 0.3425)),
        ([(56, 70), (48, 80)], "mee", (0.0533, 0.3377)),
        ([(56, 70), (48, 80)], "mn", (0.0528, 0.3382)),
        ([(56, 70), (48, 80)], "newcombe", (0.0524, 0.3339)),
        ([(5, 56), (0, 29)], "mn", (-0.0326, 0.1933)),
        ([(0, 10), (0, 10)], "mn", (-0.2879, 0.2879)),
    ],
)
def test_newcombes_examples(groups, method, limits):
    found = stats.risk_difference(table(*groups), "y", "arm", method=method)
    assert (found.lower, found.upper) == approx(limits, abs=5e-5)


def test_a_difference_is_the_first_level_less_the_last_and_counts_what_it_omits():
    data = pd.concat([table((6, 10), (9, 10), (2, 10)), pd.DataFrame({"arm": [0, None], "y": [None, 1]}, dtype=float)])
    found = stats.risk_difference(data, "y", "arm")
    assert (found.estimate, found.se, found.omitted) == approx((0.4, math.sqrt(0.024 + 0.016), 2))
    assert stats.relative_risk(data, "y", "arm").se == approx(math.sqrt(1 / 6 - 1 / 10 + 1 / 2 - 1 / 10))


def test_an_empty_arm_is_not_replaced_by_its_neighbour():
    data = table((6, 10), (9, 10)).astype({"arm": pd.CategoricalDtype([0, 1, 2])})
    with pytest.raises(NotEstimable, match="only one group"):
        stats.risk_difference(data, "y", "arm")


def test_no_events_give_no_wald_limits_and_no_ratio():
    found = stats.risk_difference(table((0, 10), (0, 20)), "y", "arm")
    assert (found.estimate, math.isnan(found.lower), math.isnan(found.p)) == (0, True, True)
    assert "standard error is 0" in found.note
    with pytest.raises(NotEstimable, match="a group has no events"):
        stats.relative_risk(table((3, 10), (0, 20)), "y", "arm")


def test_a_margin_needs_a_direction_and_moves_the_null():
    data = table((6, 10), (2, 10))
    assert stats.risk_difference(data, "y", "arm", margin=0.1, better="higher").p == approx(norm.sf(0.5 / 0.2))
    assert stats.risk_difference(data, "y", "arm", margin=0.1, better="lower").p == approx(norm.cdf(0.3 / 0.2))
    for options in [{"margin": 0.1}, {"margin": 10, "better": "higher"}, {"margin": -0.1, "better": "higher"}]:
        with pytest.raises(DataError):
            stats.risk_difference(data, "y", "arm", **options)
    fit = stats.cox(FIRST, "time", "event", "treated")
    beta, se = fit.coefficients.loc["treated", ["estimate", "se"]]
    assert fit.test_ratio("treated", better="lower", margin=1.3).p == approx(norm.cdf((beta - math.log(1.3)) / se))
    with pytest.raises(DataError, match="above 1"):
        fit.test_ratio("treated", better="lower", margin=0.8)


def test_the_number_needed_to_treat():
    needed = stats.number_needed_to_treat(stats.risk_difference(table((6, 10), (2, 10)), "y", "arm"))
    reach = norm.isf(0.025) * 0.2
    assert (needed.estimate, needed.lower, needed.upper) == approx((2.5, 1 / (0.4 + reach), 1 / (0.4 - reach)))


def test_a_confidence_level_is_not_taken_for_alpha():
    with pytest.raises(DataError, match=r"For 95% limits, give 0\.05"):
        stats.proportion(table((1, 5)), "y", 0.95)


@pytest.mark.parametrize(
    ("spending", "expected"),
    [  # Reboussin et al. 2000, Controlled Clinical Trials 21:190. Their grid leaves the third decimal in doubt.
        ("obf", [4.88, 3.36, 2.68, 2.29, 2.03]),
        ("pocock", [2.44, 2.43, 2.41, 2.40, 2.39]),
    ],
)
def test_five_equal_looks(spending, expected):
    assert stats.boundaries([20, 40, 60, 80, 100], 100, spending=spending).z.tolist() == approx(expected, abs=0.005)


@pytest.mark.parametrize("events", [[50, 100], [299, 300], [3, 400]])
def test_two_looks_spend_alpha_exactly(events):
    z = stats.boundaries(events, 320, 0.025, sides=1, final=True).z
    r = math.sqrt(events[0] / events[1])
    assert 1 - multivariate_normal.cdf(z, cov=[[1, r], [r, 1]], abseps=1e-10, releps=0) == approx(0.025, abs=1e-8)


def test_a_look_after_all_alpha_is_spent_cannot_cross():
    assert stats.boundaries([100, 120], 100).z.tolist() == [approx(norm.isf(0.025)), math.inf]
    with pytest.raises(DataError, match="rise"):
        stats.boundaries([100, 100], 200)


def test_conditional_power_with_one_look_to_come():
    last = stats.boundaries([100, 200], 200).z[2]
    expected = norm.sf((last * math.sqrt(200) - 1.5 * 10 + 100 * math.log(0.7) / 2) / 10)
    assert stats.conditional_power(1.5, [100], 200, hazard_ratio=0.7) == approx(expected)


def test_adjusted_p_values():
    p = [0.04, 0.01, 0.03]
    assert stats.adjust_p(p, "holm") == approx([0.06, 0.03, 0.06])
    assert stats.adjust_p(p, "hochberg") == approx([0.04, 0.03, 0.04])
    assert stats.adjust_p([0.01, np.nan, 0.001], "fixed sequence") == approx([0.01, np.nan, 1], nan_ok=True)
    holm = {"weights": [1 / 3] * 3, "transitions": (1 - np.eye(3)) / 2}
    assert stats.adjust_p(p, "graphical", **holm) == approx([0.06, 0.03, 0.06])
    assert stats.adjust_p([0.01, 0], "graphical", weights=[1, 0], transitions=np.zeros((2, 2))) == approx([0.01, 1])
    with pytest.raises(DataError, match="sum to at most 1"):
        stats.adjust_p(p, "graphical", **holm | {"weights": [0.5] * 3})


def test_restricted_means():
    means = [stats.restricted_mean(own, "time", "event", 60) for _, own in FIRST.groupby("treated")]
    assert {"estimate": approx([it.estimate for it in means]), "se": approx([it.se for it in means])} == R[
        "restricted_mean"
    ]
    three = pd.DataFrame({"time": [2, 4, 6], "event": [1, 1, 0]})
    assert stats.restricted_mean(three, "time", "event", 5).estimate == approx(2 + 2 * 2 / 3 + 1 / 3)
    with pytest.raises(NotEstimable, match="after the last follow-up"):
        stats.restricted_mean(three, "time", "event", 7)


def test_a_landmark_difference_with_no_censoring_is_that_of_two_proportions():
    data = table((6, 10), (2, 10)).assign(time=lambda it: 9 - 8 * it.y)
    found = stats.landmark_difference(data, "time", "y", "arm", 1)
    assert (found.estimate, found.se) == approx((-0.4, 0.2))


def test_weighted_tests():
    arguments = FIRST, "time", "event", "treated", ["half"]
    test = stats.logrank(*arguments, weights=(1, 0))
    assert test.statistic == approx(R["fleming_harrington"])
    sides = [stats.logrank(*arguments, weights=(1, 0), better=it).p for it in ("lower", "higher")]
    assert sides == approx([norm.cdf(test.z), norm.sf(test.z)])
    assert (test.z > 0) == (stats.cox(FIRST, "time", "event", "treated", ["half"]).ratios.estimate.iloc[0] < 1)
    for better, p in zip((None, "lower", "higher"), (test.p, *sides), strict=True):
        assert stats.max_combo(*arguments, weights=[(1, 0)] * 2, better=better).p == approx(p)


def test_the_tail_of_max_combo_is_that_of_independent_tests():
    from sapkit.stats.survival.logrank import _chance_of_exceeding

    for z in (1, 3, 7):
        expected = -math.expm1(3 * math.log1p(-2 * norm.sf(z)))
        assert _chance_of_exceeding(z, np.eye(3), is_two_sided=True) == approx(expected, rel=5e-3, abs=0)


@pytest.mark.parametrize("ties", ["breslow", "efron"])
def test_recurrent_events(ties):
    data = SEIZURES.assign(start=4 * (SEIZURES.period - 1), stop=4 * SEIZURES.period - SEIZURES.subject % 3)
    arguments = data.assign(event=1 * (data.y > 3)), "stop", "event", "treated + base", ["half"], ties
    robust, plain = (stats.cox(*arguments, gconv=1e-20, start="start", cluster=it) for it in ("subject", None))
    assert robust.coefficients.estimate.tolist() == approx(R["intervals"][ties]["estimate"])
    assert robust.coefficients.se.tolist() == approx(R["intervals"][ties]["se"])
    assert plain.coefficients.se.tolist() == approx(R["intervals"][ties]["model_se"])


def test_counts_with_exposure():
    data = SEIZURES.groupby(["subject", "treated", "base"], as_index=False).y.sum()
    data = data.assign(weeks=6 + data.subject % 5, offset=np.log(6 + data.subject % 5))
    fit = stats.negative_binomial(data, "y ~ treated + log(base)", offset="offset")
    assert [*fit.coefficients.estimate, fit.dispersion.estimate] == approx(R["negative_binomial"]["estimate"])
    assert [*fit.coefficients.se, fit.dispersion_se] == approx(R["negative_binomial"]["se"], rel=1e-5)
    rate = stats.event_rate(data, "y", "weeks")
    assert [rate.lower, rate.upper] == approx(R["event_rate"])


def test_counts_that_vary_less_than_poissons_have_no_dispersion():
    fit = stats.negative_binomial(pd.DataFrame({"y": [2, 2, 2, 4, 4, 4], "x": [0, 0, 0, 1, 1, 1]}), "y ~ x")
    assert (fit.dispersion.estimate, fit.ratios.estimate["x"]) == approx((0, 2))
    assert fit.coefficients.se["x"] == approx(math.sqrt(1 / 6 + 1 / 12))


def test_a_gee_of_a_normal_response():
    gaps = GROWTH[GROWTH.index % 7 != 6]
    fit = stats.gee(gaps, "distance ~ girl + age", "child", "normal", correlation=0.5, converge=1e-10)
    assert {it: approx(fit.coefficients[it].tolist()) for it in ("estimate", "se")} == R["normal_gee"]


def test_rubins_rules():
    found = stats.pool([1, 2, 3], [2, 2, 2])
    assert (found.estimate, found.se**2, found.df) == approx((2, 4 + 4 / 3, 2 * (1 + 3) ** 2))
    assert stats.pool([2, 2], [1, 1], df=9).df == 9


def dropouts(chance, n=120):
    """The true difference at the last visit is 1, and those with a high first value drop out."""
    arm = np.arange(n) % 2
    first = arm + chance.normal(size=n)
    last = first + chance.normal(size=n)
    return pd.DataFrame({"arm": arm, "first": first, "last": np.where(first + chance.normal(size=n) > 1, np.nan, last)})


def test_imputation_removes_the_bias_of_dropout_and_its_limits_cover():
    chance, found = np.random.default_rng(1), []
    for seed in range(200):
        copies = [
            it["last"].to_numpy().reshape(-1, 2)
            for it in stats.impute(dropouts(chance), ["first", "last"], "arm", seed=seed, imputations=10)
        ]
        errors = [np.sqrt(it.var(axis=0, ddof=1).sum() / 60) for it in copies]
        found.append(stats.pool([np.diff(it.mean(axis=0))[0] for it in copies], errors, df=118))
    assert np.mean([it.estimate for it in found]) == approx(1, abs=0.06)  # 3 standard errors; the completers give 0.7
    assert 0.91 <= np.mean([it.lower < 1 < it.upper for it in found]) <= 0.99


def test_a_delta_moves_only_what_was_imputed_and_a_seed_repeats():
    data = dropouts(np.random.default_rng(2)).assign(shift=lambda it: 3.0 * it.arm)
    data.loc[::9, "first"] = np.nan
    plain, shifted = (next(stats.impute(data, ["first", "last"], "arm", seed=5, delta=it)) for it in (0, "shift"))
    assert (shifted["last"] - plain["last"]).tolist() == approx((data["shift"] * data["last"].isna()).tolist())
    assert plain["last"][data["last"].notna()].equals(data["last"].dropna())
    assert not plain.isna().any(axis=None)
