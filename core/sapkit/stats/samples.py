"""Comparisons of a value between groups, as in PROC TTEST, ANOVA and NPAR1WAY."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from sapkit.errors import DataError, NotEstimable
from sapkit.stats.columns import Array, classes, column, crossed, numbers, one_of, renumber
from sapkit.stats.inference import Estimate, Test, check_alpha, chi_square_test, critical, two_sided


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


def t_test(data: pd.DataFrame, value: str, group: str, alpha: float = 0.05, *, variance: str = "pooled") -> TTest:
    """The two-sample t-test. `variance="satterthwaite"` lets the groups' variances differ."""
    one_of("variance", variance, ("pooled", "satterthwaite"))
    values, groups, omitted = _samples(data, value, group, two=True)
    n, means, squares = _moments(values, groups)
    if variance == "pooled":
        df = n.sum() - 2
        se = np.sqrt(squares.sum() / df * (1 / n).sum())
    elif n.min() < 2:
        raise NotEstimable("a group has only one value")
    else:
        parts = squares / (n - 1) / n
        df, se = parts.sum() ** 2 / (parts**2 / (n - 1)).sum(), np.sqrt(parts.sum())
    gap, margin = float(means[0] - means[1]), float(critical(alpha, df) * se)
    difference, t = Estimate(gap, gap - margin, gap + margin), float(gap / se)
    return TTest(t, float(df), float(two_sided(t, df)), alpha, omitted, difference=difference, se=float(se))


def anova(data: pd.DataFrame, value: str, group: str, alpha: float = 0.05) -> FTest:
    """The F test of one-way analysis of variance."""
    values, groups, omitted = _samples(data, value, group)
    n, means, squares = _moments(values, groups)
    df, den_df = len(n) - 1, len(values) - len(n)
    f = float(n @ (means - values.mean()) ** 2 / df / (squares.sum() / den_df))
    return FTest(f, df, float(special.fdtrc(df, den_df, f)), check_alpha(alpha), omitted, den_df=den_df)


def _centred_ranks(values: Array) -> Array:
    """Mid-ranks less their mean. Scores that are equal on paper tie, though their last binary digits may differ."""
    distinct, position = np.unique(values, return_inverse=True)
    apart = np.diff(distinct) > 1e-12 * np.maximum(np.abs(distinct[1:]), np.median(np.abs(distinct)))
    if not apart.any():
        raise NotEstimable("all values are equal")
    tie = np.append(0, np.cumsum(apart))[position]
    sizes = np.bincount(tie)
    return np.asarray((np.cumsum(sizes) - (sizes + len(values)) / 2)[tie])


def wilcoxon(data: pd.DataFrame, value: str, group: str, alpha: float = 0.05, *, correct: bool = True) -> WilcoxonTest:
    """The rank-sum test by the normal approximation, corrected for ties and, unless told not to, for continuity."""
    values, groups, omitted = _samples(data, value, group, two=True)
    ranks, n, total = _centred_ranks(values), np.bincount(groups), len(values)
    excess = ranks[groups == n.argmin()].sum()
    sd = float(np.sqrt(n[0] / total * n[1] / (total - 1) * (ranks @ ranks)))
    z = float((excess - 0.5 * correct * np.sign(excess)) / sd)
    return WilcoxonTest(
        z,
        np.nan,
        float(two_sided(z)),
        check_alpha(alpha),
        omitted,
        rank_sum=float(excess + n.min() * (total + 1) / 2),
        sd=sd,
        p_t=float(two_sided(z, total - 1)),
    )


def kruskal_wallis(data: pd.DataFrame, value: str, group: str, alpha: float = 0.05) -> Test:
    """The k-sample rank test, corrected for ties."""
    values, groups, omitted = _samples(data, value, group)
    ranks = _centred_ranks(values)
    between = (np.bincount(groups, ranks) ** 2 / np.bincount(groups)).sum()
    return chi_square_test((len(values) - 1) * between / (ranks @ ranks), groups.max(), alpha, omitted)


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
