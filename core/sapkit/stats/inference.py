"""Tests, estimates and the distributions behind them. scipy.special is used because scipy.stats is slow to import."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from sapkit.errors import DataError, NotEstimable, alpha_fault, margin_fault
from sapkit.stats.columns import Array
from sapkit.stats.newton import Maximum


@dataclass(frozen=True)
class Test:
    """A test's statistic, degrees of freedom and p-value. `omitted` counts rows with a missing value."""

    __test__ = False  # not a pytest class

    statistic: float
    df: float
    p: float
    alpha: float = 0.05
    omitted: int = 0

    @property
    def significant(self) -> bool:
        return self.p < self.alpha


@dataclass(frozen=True)
class Estimate:
    """A value with its two-sided confidence limits."""

    estimate: float
    lower: float
    upper: float


@dataclass(frozen=True)
class Contrast(Estimate):
    """An estimate with its two-sided limits, its standard error (for a ratio, that of its log) and its z test.

    `omitted` counts rows with a missing value. `note` says why a part is NaN.
    """

    se: float
    statistic: float
    p: float
    omitted: int = 0
    note: str = ""


def check_size(alpha: float) -> float:
    """The level of a test that has no limits."""
    return alpha if 0 < alpha < 1 else check_alpha(alpha)


def check_alpha(alpha: float) -> float:
    if fault := alpha_fault(alpha):
        raise DataError(f"alpha {fault}")
    return alpha


def critical(alpha: float, df: Any = None) -> Any:
    """The two-sided critical value of the normal distribution, or of t where `df` is given."""
    upper = 1 - check_alpha(alpha) / 2
    return special.ndtri(upper) if df is None else special.stdtrit(df, upper)


def two_sided(statistic: Any, df: Any = None) -> Any:
    return 2 * (special.ndtr(-np.abs(statistic)) if df is None else special.stdtr(df, -np.abs(statistic)))


def normal_p(z: float, better: str | None) -> float:
    """Two-sided; or one-sided, against the alternative that the value is "higher" or "lower"."""
    return float(two_sided(z) if better is None else special.ndtr(-z if better == "higher" else z))


def null_value(margin: float | None, better: str | None, *, of_ratio: bool) -> float:
    """The difference or ratio under the null hypothesis."""
    if fault := margin_fault(margin, better, of_ratio=of_ratio):
        raise DataError(fault)
    if margin is None:
        return float(of_ratio)
    return margin if of_ratio or better == "lower" else -margin


def normal_contrast(estimate: float, se: float, alpha: float, null: float, better: str | None) -> Contrast:
    reach = critical(alpha) * se
    if not se > 0:
        return Contrast(estimate, np.nan, np.nan, se, np.nan, np.nan, note="the standard error is 0")
    z = (estimate - null) / se
    return Contrast(estimate, float(estimate - reach), float(estimate + reach), se, z, normal_p(z, better))


def chi_square_test(statistic: float, df: int, alpha: float = 0.05, omitted: int = 0) -> Test:
    statistic = max(float(statistic), 0.0)
    return Test(statistic, int(df), float(special.chdtrc(df, statistic)), check_size(alpha), int(omitted))


def score_test(score: Array, variance: Array, alpha: float, omitted: int, reason: str) -> Test:
    """score' variance^- score on as many df as the variance has rank; `reason` says why the rank could be 0."""
    values, vectors = np.linalg.eigh(variance)
    kept = values > max(1e-10 * values.max(), 1e-12)
    if not kept.any():
        raise NotEstimable(reason)
    return chi_square_test(((score @ vectors)[kept] ** 2 / values[kept]).sum(), kept.sum(), alpha, omitted)


def sandwich(influence: Array, best: Maximum) -> Array:
    """The empirical covariance from each subject's influence. A handful of subjects can cancel to a variance of 0."""
    covariance = influence.T @ influence
    if (np.diag(covariance) < 1e-6 * np.diag(best.covariance))[~best.infinite].any():
        raise NotEstimable("too few data for a sandwich standard error")
    return np.asarray(covariance)


def ratio_limits(ratio: float, log_se: float, alpha: float) -> Estimate:
    margin = np.exp(critical(alpha) * log_se)
    return Estimate(float(ratio), float(ratio / margin), float(ratio * margin))
