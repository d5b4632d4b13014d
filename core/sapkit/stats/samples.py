"""Comparisons of a value between groups, as in PROC TTEST, ANOVA and NPAR1WAY."""

from __future__ import annotations

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sapkit.errors import DataError, NotEstimable
from sapkit.stats.columns import Array, classes, column, crossed, numbers, one_of, renumber
from sapkit.stats.inference import Estimate, Test, check_alpha, check_size, chi_square_test, critical, two_sided


@dataclass(frozen=True, kw_only=True)
class TTest(Test):
    """`difference` is the first group's mean minus the second's, and `se` its standard error."""

    difference: Estimate
    se: float


@dataclass(frozen=True, kw_only=True)
class FTest(Test):
    den_df: float


@dataclass(frozen=True, kw_only=True)
class WilcoxonTest(Test):
    """`statistic` is z. `rank_sum` is the smaller group's and `sd` its standard deviation; `p_t` takes z for a t."""

    rank_sum: float
    sd: float
    p_t: float


def _samples(data: pd.DataFrame, value: str, group: str, *, two: bool = False) -> tuple[Array, Array, int]:
    values, groups = numbers(data, value), crossed(data, group)
    used = ~np.isnan(values) & (groups >= 0)
    values, groups = values[used], renumber(groups[used])
    if not groups.any():
        raise NotEstimable("only one group" if used.any() else "no subjects")
    if two and groups.max() > 1:
        raise DataError(f"This test compares two groups; {group!r} has {groups.max() + 1}.")
    return values, groups, int((~used).sum())


def _moments(values: Array, groups: Array) -> tuple[Array, Array, Array]:
    """Each group's size, mean and sum of squares about its mean."""
    n = np.bincount(groups)
    means = np.bincount(groups, values) / n
    squares = np.bincount(groups, (values - means[groups]) ** 2)
    if squares.sum() <= 1e-26 * (values @ values):
        raise NotEstimable("the values do not vary within the groups")
    return n, means, squares


def _split(values: Array, groups: Array) -> list[Array]:
    """Each group's values in rising order, so that no sum depends on the order of the rows."""
    return [np.sort(values[groups == it]) for it in range(groups.max() + 1)]


def t_test(data: pd.DataFrame, value: str, group: str, alpha: float = 0.05, *, variance: str = "pooled") -> TTest:
    """The two-sample t-test. `variance="satterthwaite"` lets the groups' variances differ."""
    from scipy import stats

    is_pooled = one_of("variance", variance, ("pooled", "satterthwaite")) == "pooled"
    values, groups, omitted = _samples(data, value, group, two=True)
    n, means, _ = _moments(values, groups)
    if not is_pooled and n.min() < 2:
        raise NotEstimable("a group has only one value")
    with warnings.catch_warnings(action="ignore"):  # that one group is constant, which does no harm
        found = stats.ttest_ind(*_split(values, groups), equal_var=is_pooled)
    lower, upper = map(float, found.confidence_interval(1 - check_alpha(alpha)))
    difference, se = Estimate(float(means[0] - means[1]), lower, upper), (upper - lower) / 2 / critical(alpha, found.df)
    return TTest(
        float(found.statistic),
        float(found.df),
        float(found.pvalue),
        alpha,
        omitted,
        difference=difference,
        se=float(se),
    )


def anova(data: pd.DataFrame, value: str, group: str, alpha: float = 0.05) -> FTest:
    """The F test of one-way analysis of variance."""
    from scipy import stats

    values, groups, omitted = _samples(data, value, group)
    size = len(_moments(values, groups)[0])
    f, p = map(float, stats.f_oneway(*_split(values, groups)))
    return FTest(f, size - 1, p, check_size(alpha), omitted, den_df=len(values) - size)


def _tied(values: Array) -> Array:
    """Each value's place among the distinct ones. Scores that are equal on paper tie, though their last binary digits
    may differ.
    """
    distinct, position = np.unique(values, return_inverse=True)
    apart = np.diff(distinct) > 1e-12 * np.maximum(np.abs(distinct[1:]), np.median(np.abs(distinct)))
    if not apart.any():
        raise NotEstimable("all values are equal")
    return np.asarray(np.append(0, np.cumsum(apart))[position])


def wilcoxon(data: pd.DataFrame, value: str, group: str, alpha: float = 0.05, *, correct: bool = True) -> WilcoxonTest:
    """The rank-sum test by its normal approximation, corrected for ties and, with `correct`, for continuity."""
    from scipy import stats

    values, groups, omitted = _samples(data, value, group, two=True)
    places = _tied(values)
    smaller, larger = sorted(_split(places, groups), key=len)
    u, p = map(float, stats.mannwhitneyu(smaller, larger, use_continuity=correct, method="asymptotic"))
    pairs, total = len(smaller) * len(larger), len(values)
    sd = float(np.sqrt(stats.tiecorrect(places) * pairs * (total + 1) / 12))
    z = float((u - pairs / 2 - 0.5 * correct * np.sign(u - pairs / 2)) / sd)
    rank_sum = u + len(smaller) * (len(smaller) + 1) / 2
    return WilcoxonTest(
        z, np.nan, p, check_size(alpha), omitted, rank_sum=rank_sum, sd=sd, p_t=float(two_sided(z, total - 1))
    )


def kruskal_wallis(data: pd.DataFrame, value: str, group: str, alpha: float = 0.05) -> Test:
    """The k-sample rank test, corrected for ties."""
    from scipy import stats

    values, groups, omitted = _samples(data, value, group)
    return chi_square_test(stats.kruskal(*_split(_tied(values), groups)).statistic, groups.max(), alpha, omitted)


def standardized_difference(data: pd.DataFrame, value: str, group: str) -> float:
    """The first group's mean less the second's, over the root of their mean variance.

    For a class variable it is the Mahalanobis distance between the groups' proportions (Yang and Dalton 2012).
    """
    values = column(data, value)
    if values.dtype.kind in "iuf":
        n, means, squares = _moments(*_samples(data, value, group, two=True)[:2])
        if n.min() < 2:
            raise NotEstimable("a group has only one value")
        return float((means[0] - means[1]) / np.sqrt((squares / (n - 1)).mean()))
    codes, levels = classes(values)
    codes, groups, _ = _samples(data.assign(**{value: np.where(codes < 0, np.nan, codes)}), value, group, two=True)
    shares = [
        np.bincount(codes[groups == it].astype(int), minlength=len(levels)) / (groups == it).sum() for it in (0, 1)
    ]
    if not shares[0] @ shares[1]:
        raise NotEstimable("the groups share no category")
    gap, spread = shares[0] - shares[1], sum(np.diag(share) - np.outer(share, share) for share in shares) / 2
    return float(np.sqrt(max(gap @ np.linalg.pinv(spread, 1e-10) @ gap, 0)))
