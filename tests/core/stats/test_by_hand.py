"""Tiny data with answers worked out on paper, and the cases where theory makes two methods one."""

import math
from itertools import combinations, permutations

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, optimize
from scipy import stats as scipy_stats

from sapkit import stats

FIVE = pd.DataFrame({"time": [4, 1, 5, 2, 3], "event": [1, 1, 0, 0, 1], "cause": [1, 1, 0, 0, 2], "x": [0, 1, 1, 0, 1]})


def cells(*rows):
    return pd.DataFrame(rows).reset_index().melt("index").set_axis(["row", "column", "n"], axis=1), "row", "column"


def test_kaplan_meier():
    curve = stats.kaplan_meier(FIVE, "time", "event")
    assert list(curve.at([0, 1, 3, 4]).estimate) == approx([1, 4 / 5, 8 / 15, 4 / 15])
    assert curve.at(3).se[3] == approx(8 / 15 * math.sqrt(1 / 20 + 1 / 6))
    assert list(curve.quantiles.estimate.iloc[:2]) == [3, 4]
    assert (curve.quantile(0.1)["estimate"], curve.quantile(0.9)["note"]) == (1, "not reached")
    assert [curve.row_at(3)[it] for it in ("estimate", "at_risk", "note")] == [approx(8 / 15), 3, ""]
    assert stats.reverse_kaplan_meier(FIVE, "time", "event").at(2).estimate[2] == approx(3 / 4)


def test_logrank():
    # Group 1 has 2 events and expects 3/5 + 2/3 + 1/2.
    expected = (2 - 3 / 5 - 2 / 3 - 1 / 2) ** 2 / (6 / 25 + 2 / 9 + 1 / 4)
    assert stats.logrank(FIVE, "time", "event", "x").statistic == approx(expected)
    assert [stats.logrank(FIVE, "time", "event", "x", alpha=it).significant for it in (0.01, 0.99)] == [False, True]


def test_cumulative_incidence():
    assert list(stats.cumulative_incidence(FIVE, "time", "cause").at([1, 3, 4]).estimate) == approx([0.2, 0.2, 7 / 15])
    assert stats.cumulative_incidence(FIVE, "time", "cause", 2).at(5).estimate[5] == approx(4 / 15)


def test_gray():
    # At the one event both groups have 2 at risk: the score is 1/2, and its variance 1/4.
    data = pd.DataFrame({"time": [1, 2, 3, 4], "cause": [1, 2, 2, 0], "x": [0, 0, 1, 1]})
    assert stats.gray_test(data, "time", "cause", "x").statistic == approx(1)


def test_fine_gray_keeps_the_competing_subject_at_risk():
    # Nobody is censored between times 3 and 4, so the likelihood is r / (3r + 2) * 1 / (2r + 1), largest at r² = 1/3.
    assert stats.fine_gray(FIVE, "time", "cause", "x", gconv=1e-18).ratios.estimate["x"] == approx(3**-0.5)


def breslow(dying, rest):
    return math.prod(dying) / (sum(dying) + rest) ** len(dying)


def efron(dying, rest):
    return math.prod(dying) / math.prod(sum(dying) * (1 - k / len(dying)) + rest for k in range(len(dying)))


def every_order(dying, rest):
    return sum(math.prod(r / (sum(order[k:]) + rest) for k, r in enumerate(order)) for order in permutations(dying))


@pytest.mark.parametrize("ties", ["breslow", "efron", "exact", "discrete"])
def test_each_tie_method_maximizes_its_definition(ties):
    time, x = np.array([1, 1, 1, 2, 2, 2, 3, 4]), np.array([2, 0, 1, 1, 3, 0, 0, 1])
    event = np.array([1, 1, 1, 1, 1, 0, 1, 0])

    def minus2_loglik(beta):
        risk, likelihood = np.exp(beta * x), 1
        for t in (1, 2, 3):
            dying, at_risk = risk[(time == t) & (event == 1)], risk[time >= t]
            if ties == "discrete":
                likelihood *= math.prod(dying) / sum(map(math.prod, combinations(at_risk, len(dying))))
            else:
                method = {"breslow": breslow, "efron": efron, "exact": every_order}[ties]
                likelihood *= method(dying, at_risk.sum() - dying.sum())
        return -2 * math.log(likelihood)

    fit = stats.cox(pd.DataFrame({"t": time, "e": event, "x": x}), "t", "e", "x", ties=ties, gconv=1e-18)
    beta, h = optimize.minimize_scalar(minus2_loglik, tol=1e-10).x, 1e-3
    information = (minus2_loglik(beta + h) - 2 * minus2_loglik(beta) + minus2_loglik(beta - h)) / (2 * h**2)
    assert (fit.coefficients.estimate["x"], fit.minus2_loglik) == approx((beta, minus2_loglik(beta)), abs=1e-7)
    assert fit.coefficients.se["x"] == approx(information**-0.5, rel=1e-6)


@pytest.mark.parametrize(("dying", "surviving"), [((40, 70), (60, 30)), ((300, 500), (9, 2)), ((50, 90), (4000, 3000))])
def test_exact_ties_with_hundreds_of_tied_events(dying, surviving):
    counts = [*dying, *surviving]
    data = pd.DataFrame({"t": 1, "e": np.repeat([1, 1, 0, 0], counts), "x": np.repeat([0, 1, 0, 1], counts)})
    fit = stats.cox(data, "t", "e", "x", ties="exact", gconv=1e-16)

    def loglik(beta):
        risk = np.exp([0, beta])

        def log_integrand(u):
            return np.log(-np.expm1(-u * risk / (risk @ surviving))) @ dying - u

        peak = optimize.minimize_scalar(lambda u: -log_integrand(u), bounds=(1e-3, 1e3), method="bounded")
        area = integrate.quad(lambda u: np.exp(log_integrand(u) + peak.fun), 0, 6 * peak.x, points=[peak.x])[0]
        return np.log(area) - peak.fun

    beta = fit.coefficients.estimate["x"]
    assert (fit.minus2_loglik_null, fit.minus2_loglik) == approx((-2 * loglik(0), -2 * loglik(beta)), abs=1e-7)
    assert loglik(beta + 1e-4) == approx(loglik(beta - 1e-4), abs=1e-9)


def test_discrete_ties_give_the_conditional_odds_ratio():
    counts = [120, 90, 60, 130]
    data = pd.DataFrame({"t": 1, "e": np.repeat([1, 1, 0, 0], counts), "x": np.repeat([1, 0, 1, 0], counts)})
    conditional = scipy_stats.contingency.odds_ratio([[120, 90], [60, 130]]).statistic
    assert stats.cox(data, "t", "e", "x", ties="discrete", gconv=1e-16).ratios.estimate["x"] == approx(conditional)


@pytest.fixture(scope="module")
def complete():
    values = np.random.default_rng(1).normal(size=(13, 4)).cumsum(axis=1)
    rows = [(s, "A" if s < 5 else "B", v, values[s, v]) for s in range(13) for v in range(4)]
    return pd.DataFrame(rows, columns=["id", "arm", "visit", "y"]), values[:5], values[5:]


def test_on_complete_data_kenward_roger_is_each_visits_t_test(complete):
    data, a, b = complete
    ours = stats.mmrm(data, "y ~ arm * C(visit)", "id", "visit").differences("arm", by="visit")
    exact = scipy_stats.ttest_ind(a, b)
    for column, values in {"statistic": exact.statistic, "df": exact.df, "p": exact.pvalue}.items():
        assert list(ours[column]) == approx(list(values))
    assert list(ours.lower) == approx(list(exact.confidence_interval().low))


def test_on_complete_data_kenward_roger_is_hotellings_test(complete):
    data, a, b = complete
    a, b = np.diff(a), np.diff(b)
    gap, pooled = a.mean(axis=0) - b.mean(axis=0), (4 * np.cov(a.T) + 7 * np.cov(b.T)) / 11
    f = 5 * 8 / 13 * gap @ np.linalg.solve(pooled, gap) * 9 / (11 * 3)
    test = stats.mmrm(data, "y ~ arm * C(visit)", "id", "visit").type3.loc["arm:visit"]
    assert (test.statistic, test.df, test.den_df) == approx((f, 3, 9))


def test_on_complete_data_compound_symmetry_is_the_split_plot_analysis(complete):
    data, a, b = complete
    tests = stats.mmrm(data, "y ~ arm * C(visit)", "id", "visit", "cs").type3
    assert list(tests.den_df) == approx([11, 33, 33])
    assert tests.p["arm"] == approx(scipy_stats.ttest_ind(a.mean(axis=1), b.mean(axis=1)).pvalue)


def test_independent_errors_are_least_squares(complete):
    mixed = stats.mmrm(complete[0], "y ~ arm + visit", "id", "visit", "vc").coefficients
    pd.testing.assert_frame_equal(mixed, stats.linear(complete[0], "y ~ arm + visit").coefficients, check_dtype=False)


def test_two_visits_that_nobody_shares_need_no_covariance(complete):
    data = complete[0][complete[0].visit != np.where(complete[0].id % 2, 0, 3)]
    parameters = stats.mmrm(data, "y ~ C(visit)", "id", "visit").covariance_parameters
    assert (len(parameters), "UN(4,1)" in parameters.index) == (9, False)


def test_the_tea_tasting_table():
    table = cells([3, 1], [1, 3])
    test = stats.fisher(*table, weight="n")
    assert (test.statistic, test.p, test.left, test.right) == approx((16 / 70, 34 / 70, 69 / 70, 17 / 70))
    assert stats.chi_square(*table, weight="n").statistic == approx(2)
    assert stats.cmh(*table, (), weight="n").statistic == approx(2 * 7 / 8)
    ratio = stats.odds_ratio(*table, weight="n")
    assert (ratio.estimate, ratio.upper) == approx((9, 9 * math.exp(1.959964 * math.sqrt(8 / 3))))


def test_two_strata():
    strata = [cells([3, 1], [1, 3])[0].assign(s=1), cells([2, 2], [1, 1])[0].assign(s=2)]
    ratio = stats.mantel_haenszel(pd.concat(strata), "row", "column", "s", weight="n")
    assert ratio.estimate == approx((9 / 8 + 2 / 6) / (1 / 8 + 2 / 6))
    twins = pd.concat([strata[0], strata[0].assign(s=2)])
    assert stats.breslow_day(twins, "row", "column", "s", weight="n").statistic == approx(0)


def test_exact_limits_when_none_or_all_respond():
    none, everyone = (stats.proportion(pd.DataFrame({"y": [y] * 10}), "y") for y in (0, 1))
    assert (none.lower, none.upper, everyone.lower, everyone.upper) == approx((0, 1 - 0.025**0.1, 0.025**0.1, 1))


def test_two_samples():
    sample = (pd.DataFrame({"y": [1, 3, 3, 5, 7, None], "g": list("aabbbb")}), "y", "g")
    t = stats.t_test(*sample)
    assert (t.difference.estimate, t.se, t.df, t.omitted) == approx((-3, 5 / 3, 3, 1))
    assert stats.anova(*sample).statistic == approx(81 / 25)
    ranks = stats.wilcoxon(*sample)
    assert (ranks.rank_sum, ranks.sd**2, ranks.statistic) == approx((3.5, 2.85, -2 / math.sqrt(2.85)))


def test_scores_that_are_equal_on_paper_tie():
    change = [100 / 3 - 0, 100 - 200 / 3, 0, 100]
    assert change[0] != change[1]
    assert stats.wilcoxon(pd.DataFrame({"y": change, "g": list("abab")}), "y", "g").rank_sum == 3.5


def test_percentiles_and_rounding():
    assert stats.quartiles([4, 1, math.nan, 3, 2]) == (1.5, 2.5, 3.5)
    assert stats.quartiles([1, 2, 3, 4, 5]) == (2, 3, 4)
    assert [stats.sas_round(2.5), stats.sas_round(-2.5), stats.sas_round(1.005, 0.01)] == [3, -3, 1.01]


def test_design_arithmetic_gives_the_figures_of_the_plans():
    assert stats.logrank_events(0.65, 0.8, 0.10, allocation=2) == 150
    assert (stats.logrank_events(0.75), stats.logrank_events(0.667)) == (380, 192)
    assert round(stats.logrank_power(0.67, 200), 2) == 0.81
    null, hoped = (stats.two_stage(p, first_n=22, stop_at_most=10, n=50, succeed_at_least=30) for p in (0.5, 0.65))
    assert (null.success, hoped.success) == approx((0.0977, 0.8022), abs=5e-5)


def test_two_stages_of_one_subject():
    design = stats.two_stage(0.3, first_n=1, stop_at_most=0, n=2, succeed_at_least=2)
    assert (design.success, design.early_stop, design.expected_n) == approx((0.09, 0.7, 1.3))


def test_standardized_differences_on_paper():
    data = pd.DataFrame({"arm": [*"AAAABBBB"], "age": [1, 3, 5, 7, 0, 2, 2, 4], "sex": [*"FFFMFMMM"]})
    assert stats.standardized_difference(data, "age", "arm") == pytest.approx(2 / ((20 / 3 + 8 / 3) / 2) ** 0.5)
    assert stats.standardized_difference(data, "sex", "arm") == pytest.approx(0.5 / (0.75 * 0.25) ** 0.5)


@pytest.mark.parametrize("censored", range(1, 12))
def test_an_incidence_is_exactly_1_when_the_last_patient_has_the_only_cause(censored):
    data = pd.DataFrame({"time": range(1, 13), "cause": [int(time != censored) for time in range(1, 13)]})
    last = stats.cumulative_incidence(data, "time", "cause").at(12).iloc[0]
    assert (last.estimate, last.note) == (1, "no limits for an estimate of 1")


def test_a_step_that_carries_the_whole_band_past_the_median():
    """At week 8 the curve is 0.4 (0.30, 0.49). With 2 left at risk, week 24's band holds 0.5 again."""
    counts = [60, 38, 1, 1]
    data = pd.DataFrame({"week": np.repeat([8, 16, 24, 32], counts), "event": np.repeat([1, 0, 1, 0], counts)})
    assert list(stats.kaplan_meier(data, "week", "event").quantiles.loc[0.5, ["estimate", "lower"]]) == [8, 8]
    assert "tied events" in stats.kaplan_meier(data.iloc[:98], "week", "event").quantiles.note[0.5]
