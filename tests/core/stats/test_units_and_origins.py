"""A covariate as a date in milliseconds, or as YYYYMMDD, gives what it gives in days."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from sapkit import stats

_CHANCE = np.random.default_rng(3)
DATA = pd.DataFrame({"id": np.repeat(range(40), 3), "visit": [1, 2, 3] * 40, "x": _CHANCE.integers(1, 29, 120)})
DATA["arm"], DATA["site"] = np.where(DATA.id % 2, "A", "B"), (DATA.id % 3).astype(str)
DATA["y"] = _CHANCE.normal(DATA.x / 9 + DATA.id % 4 * DATA.visit)
DATA["count"], DATA["time"] = _CHANCE.poisson(np.exp(DATA.x / 20)), _CHANCE.exponential(30 / DATA.x)
DATA["event"], DATA["cause"] = (DATA["count"] > 1).astype(int), DATA["count"].clip(upper=2)
FITS = {
    "linear": lambda data, terms: stats.linear(data, f"y ~ {terms}"),
    "logistic": lambda data, terms: stats.logistic(data, f"event ~ {terms}"),
    "poisson": lambda data, terms: stats.poisson(data, f"count ~ {terms}"),
    "gee": lambda data, terms: stats.gee(data, f"count ~ {terms}", "id", "poisson"),
    "mmrm": lambda data, terms: stats.mmrm(data, f"y ~ {terms}", "id", "visit"),
    "slopes": lambda data, terms: stats.random_slopes(data, f"y ~ {terms}", "id", "visit"),
    "cox": lambda data, terms: stats.cox(data, "time", "event", terms),
    "fine_gray": lambda data, terms: stats.fine_gray(data, "time", "cause", terms),
}
SCALES = pytest.mark.parametrize(("origin", "unit"), [(1.7e12, 86_400_000.0), (20240100, 1), (0, 1e-9), (5e6, -1)])


@SCALES
@pytest.mark.parametrize("model", FITS)
@pytest.mark.parametrize("terms", ["arm * site + x", "site + arm * x"])
def test_tests_slopes_and_means(model, terms, origin, unit):
    plain, moved = FITS[model](DATA, terms), FITS[model](DATA.assign(x=origin + unit * DATA.x), terms)
    # Beside its interaction with x, the arm's effect is by definition that at x = 0.
    free = [it for it in plain.type3.index if it != "arm" or "arm * x" not in terms]
    assert list(moved.type3.p[free]) == approx(list(plain.type3.p[free]), rel=1e-6)
    assert moved.coefficients.estimate["x"] * unit == approx(plain.coefficients.estimate["x"], rel=1e-6)
    if hasattr(plain, "lsmeans"):
        for column in ("estimate", "se"):
            assert list(moved.lsmeans("arm")[column]) == approx(list(plain.lsmeans("arm")[column]), rel=1e-6)


@SCALES
def test_the_time_of_random_slopes(origin, unit):
    plain, moved = (
        stats.random_slopes(DATA.assign(t=start + size * DATA.visit), "y ~ arm + t", "id", "t")
        for start, size in [(0, 1), (origin, unit)]
    )
    assert list(moved.type3.p) == approx(list(plain.type3.p), rel=1e-5)
    variances = [fit.covariance_parameters.estimate["UN(2,2)"] for fit in (plain, moved)]
    assert variances[1] * unit**2 == approx(variances[0], rel=1e-5)


def test_coefficients_are_those_of_the_covariates_as_given():
    data = DATA.assign(z=100 + DATA.id % 7, a=1.0 * (DATA.arm == "A"))
    x = np.column_stack([np.ones(120), data.a, data.x, data.z, data.a * data.x, data.a * data.z, data.x * data.z])
    expected = np.linalg.lstsq(np.column_stack([x, data.a * data.x * data.z]), data.y, rcond=None)[0]
    assert list(stats.linear(data, "y ~ arm * x * z").coefficients.estimate) == approx(list(expected), rel=1e-6)


def test_a_constant_with_rounding_error_is_still_constant():
    fit = stats.linear(DATA.assign(z=np.where(DATA.id % 5, 0.3, 0.1 + 0.2)), "y ~ arm + z")
    assert "constant" in fit.coefficients.note["z"]


def test_lsmeans_put_a_product_at_its_own_mean():
    """With the same covariates in both arms, they are the arms' plain means."""
    data = pd.DataFrame({"arm": list("AAAABBBB"), "x": [1, 2, 4, 7] * 2, "z": [2, 1, 5, 6] * 2})
    data["y"] = [1, 4, 9, 30, 3, 5, 14, 38]
    assert list(stats.linear(data, "y ~ arm + x * z").lsmeans("arm").estimate) == approx([11, 15])
