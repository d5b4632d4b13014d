"""Tests, estimates and the distributions behind them. scipy.special is used because scipy.stats is slow to import."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from sapkit.errors import DataError, NotEstimable
from sapkit.stats.columns import Array
from sapkit.stats.newton import Maximum


@dataclass(frozen=True)
class Test:
    """A test's statistic, degrees of freedom and two-sided p-value. `omitted` counts rows with a missing value."""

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


def check_alpha(alpha: float) -> float:
    if not 0 < alpha < 1:
        raise DataError(f"alpha must lie between 0 and 1; got {alpha}.")
    return alpha


def critical(alpha: float, df: Any = None) -> Any:
    """The two-sided critical value of the normal distribution, or of t where `df` is given."""
    upper = 1 - check_alpha(alpha) / 2
    return special.ndtri(upper) if df is None else special.stdtrit(df, upper)


def two_sided(statistic: Any, df: Any = None) -> Any:
    return 2 * (special.ndtr(-np.abs(statistic)) if df is None else special.stdtr(df, -np.abs(statistic)))


def chi_square_test(statistic: float, df: int, alpha: float = 0.05, omitted: int = 0) -> Test:
    statistic = max(float(statistic), 0.0)
    return Test(statistic, int(df), float(special.chdtrc(df, statistic)), check_alpha(alpha), int(omitted))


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
