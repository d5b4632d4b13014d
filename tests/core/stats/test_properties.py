"""What must not change a result."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from sapkit import stats

SEEDS = st.integers(0, 10_000)
TIES = ("breslow", "efron", "exact", "discrete")


def trial(seed, n=80):
    rng = np.random.default_rng(seed)
    cause = rng.choice(3, n, p=[0.25, 0.55, 0.2])
    return pd.DataFrame(
        {
            "time": rng.integers(1, 25, n),
            "cause": cause,
            "event": cause == 1,
            "age": rng.normal(60, 9, n).round(),
            "arm": np.resize(["a", "b"], n),
            "site": rng.choice(["x", "y", "z"], n),
            "count": rng.poisson(2, n),
        }
    )


def visits(seed, n=40):
    rng = np.random.default_rng(seed)
    subject, time = np.repeat(np.arange(n), 4), np.tile([0, 1, 2, 3], n)
    y = rng.normal(0, 2, n)[subject] + rng.normal(size=n)[subject] * time + rng.normal(size=4 * n)
    data = pd.DataFrame({"site": subject, "arm": np.array(["a", "b"])[subject % 2], "time": time, "y": y})
    return data.assign(count=rng.poisson(2, 4 * n))[rng.random(4 * n) < 0.85]


def survival_results(data):
    fits = [stats.cox(data, "time", "event", "arm + age", "site", ties) for ties in TIES]
    fits += [stats.fine_gray(data, "time", "cause", "arm + age"), stats.logistic(data, "event ~ arm + age")]
    fits += [stats.poisson(data, "count ~ arm + site", scale="pearson"), stats.linear(data, "age ~ arm + site")]
    tests = [
        stats.logrank(data, "time", "event", "site", "arm"),
        stats.gray_test(data, "time", "cause", "site"),
        stats.fisher(data, "arm", "site"),
        stats.chi_square(data, "arm", "site"),
        stats.cmh(data, "arm", "cause", "site"),
        stats.wilcoxon(data, "time", "arm"),
        stats.t_test(data, "time", "arm"),
        stats.anova(data, "time", "site"),
    ]
    curves = [stats.kaplan_meier(data, "time", "event"), stats.cumulative_incidence(data, "time", "cause")]
    return [
        *(p for fit in fits for p in fit.type3.p),
        *(test.p for test in tests),
        *(upper for curve in curves for upper in curve.table.upper),
    ]


def longitudinal_results(data):
    fits = [stats.mmrm(data, "y ~ arm * C(time)", "site", "time", kind) for kind in ("un", "ar1", "cs", "vc")]
    fits += [stats.random_slopes(data, "y ~ arm + time", "site", "time", kind) for kind in ("un", "vc")]
    fits += [stats.gee(data, "count ~ arm", "site", "poisson", "ar1", visit="time", converge=1e-10)]
    return [p for fit in fits for p in fit.type3.p]


def shuffled(data):
    return data.sample(frac=1, random_state=0)


def relabelled(data):
    reverse = dict(zip(sorted(set(data.site)), range(99, 0, -1), strict=False))
    return data.assign(arm=data.arm.map({"a": "treated", "b": "control"}), site=data.site.map(reverse).astype(str))


def in_other_units(data):
    return data.assign(time=data.time * 30.4375)


@pytest.mark.parametrize("change", [shuffled, relabelled, in_other_units])
@pytest.mark.parametrize(("make", "results"), [(trial, survival_results), (visits, longitudinal_results)])
@settings(max_examples=6)
@given(seed=SEEDS)
def test_a_change_of_form_changes_no_result(make, results, change, seed):
    data = make(seed)
    assert results(change(data)) == approx(results(data), rel=1e-6, nan_ok=True)


@given(SEEDS)
def test_without_ties_the_four_cox_methods_agree(seed):
    data = trial(seed).assign(time=np.random.default_rng(seed).permutation(80))
    fits = [stats.cox(data, "time", "event", "arm + age", "site", ties) for ties in TIES]
    first, *others = ([*fit.coefficients.estimate, *fit.coefficients.se, fit.minus2_loglik] for fit in fits)
    assert others == [approx(first)] * 3


@given(SEEDS)
def test_the_incidences_and_survival_sum_to_one(seed):
    data = trial(seed, n=12)
    free = stats.kaplan_meier(data.assign(event=data.cause > 0), "time", "event").table.estimate
    first, second = (stats.cumulative_incidence(data, "time", "cause", cause).table.estimate for cause in (1, 2))
    assert list(free + first + second) == approx([1] * len(free))


@given(SEEDS)
def test_without_competing_events_fine_gray_estimates_as_cox(seed):
    fits = [method(trial(seed), "time", "event", "arm + age") for method in (stats.cox, stats.fine_gray)]
    assert list(fits[0].ratios.estimate) == approx(list(fits[1].ratios.estimate))
