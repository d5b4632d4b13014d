"""The difference and the ratio of two proportions, as in PROC FREQ with RISKDIFF, COMMONRISKDIFF and RELRISK."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from sapkit.errors import DataError, NotEstimable
from sapkit.stats.columns import Array, Names, crossed, first_and_last, numbers, one_of, renumber, require
from sapkit.stats.inference import Contrast, Estimate, check_alpha, critical, normal_p, null_value, ratio_limits
from sapkit.stats.tables.contingency import counts_of

_STRATIFIED = ("wald", "newcombe", "mn")
_METHODS = (*_STRATIFIED, "mee", "farrington-manning", "agresti-caffo")
_NO_SPREAD = "in each group all or none have the event, so the standard error is 0"


@dataclass(frozen=True)
class _Tables:
    """The events `x` and subjects `n`: a row for each group, and a column for each stratum that has both groups."""

    x: Array
    n: Array
    omitted: int

    @property
    def p(self) -> Array:
        return self.x / self.n

    @property
    def weights(self) -> Array:
        """Mantel and Haenszel's, scaled to sum to 1."""
        raw = self.n.prod(axis=0) / self.n.sum(axis=0)
        return raw / raw.sum()

    @property
    def difference(self) -> float:
        return float(self.weights @ (self.p[0] - self.p[1]))

    @property
    def counts(self) -> tuple[float, ...]:
        """Of one stratum, in statsmodels' order."""
        return self.x[0, 0], self.n[0, 0], self.x[1, 0], self.n[1, 0]


def _tables(data: pd.DataFrame, event: str, group: str, strata: Names, weight: str | None) -> _Tables:
    flags, counts, stratum = numbers(data, event), counts_of(data, weight), crossed(data, strata)
    require(event, flags, (flags == 0) | (flags == 1) | np.isnan(flags), "0 or 1 (1 is an event)")
    *groups, groupless = first_and_last(data, group)
    lacking, stratum = groupless | (np.isnan(flags) | (stratum < 0)) & (groups[0] | groups[1]), renumber(stratum)
    x, n = (
        np.array([np.bincount(stratum, counts * (own & ~lacking) * part) for own in groups]) for part in (flags == 1, 1)
    )
    if not (both := n.all(axis=0)).any():
        raise NotEstimable("no stratum has both groups" if n.any(axis=1).all() else "only one group")
    return _Tables(x[:, both], n[:, both], int(counts[lacking].sum()))


def risk_difference(
    data: pd.DataFrame,
    event: str,
    group: str,
    strata: Names = (),
    alpha: float = 0.05,
    *,
    method: str = "wald",
    weight: str | None = None,
    margin: float | None = None,
    better: str | None = None,
) -> Contrast:
    """The proportion with the event in the group's first level, less that in its last.

    `method` is "wald", "newcombe" or "mn" (Miettinen and Nurminen 1985); without strata also "mee",
    "farrington-manning" or "agresti-caffo". Strata have Mantel-Haenszel weights, and "wald" then has Sato's variance.
    The test is Wald's for "wald" and "agresti-caffo", and otherwise the score test. It is one-sided if `better` says
    which is, "higher" or "lower", and of non-inferiority if a `margin` gives the loss that is allowed, such as 0.1.
    """
    one_of("method", method, _STRATIFIED if len(strata) else _METHODS)
    null, tables = null_value(margin, better, of_ratio=False), _tables(data, event, group, strata, weight)
    if abs(null) >= 1:
        raise DataError(f"The margin is a proportion, such as 0.1 for 10 percentage points; got {margin:g}.")
    centre = estimate = tables.difference
    is_corrected, z = method in ("mn", "newcombe"), critical(alpha)
    se = _score_se(tables, null, corrected=is_corrected)
    if method in ("mn", "mee"):
        limits = _invert(
            lambda value: abs(estimate - value) - z * _score_se(tables, value, corrected=is_corrected), estimate
        )
    elif method == "farrington-manning":
        limits = estimate - z * se, estimate + z * se
    elif tables.n.shape[1] == 1:
        from statsmodels.stats.proportion import confint_proportions_2indep

        name = method.removesuffix("e" * (method == "newcombe"))
        limits = confint_proportions_2indep(*tables.counts, method=name, alpha=alpha)
    elif method == "newcombe":
        limits = _stratified_newcombe(tables, z)
    else:
        limits = estimate - z * _sato_se(tables), estimate + z * _sato_se(tables)
    if method in ("wald", "agresti-caffo"):
        centre, se = (limits[0] + limits[1]) / 2, float(limits[1] - limits[0]) / (2 * z)
    lower, upper = np.clip(limits, -1, 1).tolist() if limits[1] - limits[0] > 1e-9 else (np.nan, np.nan)
    statistic = float(centre - null) / se if se > 1e-9 else np.nan
    note = _NO_SPREAD * bool(np.isnan(statistic))
    return Contrast(estimate, lower, upper, se, statistic, normal_p(statistic, better), tables.omitted, note)


def _invert(excess: Callable[[float], float], estimate: float) -> tuple[float, float]:
    """The differences on each side of the estimate at which a test just rejects."""
    lower, upper = (
        end if abs(estimate - end) < 1e-9 else brentq(excess, estimate + end * 1e-10, end, xtol=1e-13)
        for end in (-1.0, 1.0)
    )
    return lower, upper


def _score_se(tables: _Tables, difference: float, *, corrected: bool) -> float:
    """At the most likely proportions that have this difference: the root of a cubic (Miettinen and Nurminen 1985)."""
    (_, x0), (n1, n0), total, events = tables.x, tables.n, tables.n.sum(axis=0), tables.x.sum(axis=0)
    b = ((n1 + 2 * n0) * difference - total - events) / total
    c = ((n0 * difference - total - 2 * x0) * difference + events) / total
    q = b**3 / 27 - b * c / 6 + x0 * difference * (1 - difference) / (2 * total)
    radius = np.where(q < 0, -1, 1) * np.sqrt(np.maximum(b**2 / 9 - c / 3, 1e-40))
    second = 2 * radius * np.cos((np.pi + np.arccos(np.clip(q / radius**3, -1, 1))) / 3) - b / 3
    second = np.clip(second, max(0, -difference), min(1, 1 - difference))
    if not difference:
        second = events / total
    likely = np.array([second + difference, second])
    variance = (likely * (1 - likely) / tables.n).sum(axis=0) * (total / (total - 1) if corrected else 1)
    return float(np.sqrt(max(tables.weights**2 @ variance, 0)))


def _sato_se(tables: _Tables) -> float:
    """Sato (1989)."""
    (x1, x0), (n1, n0), total = tables.x, tables.n, tables.n.sum(axis=0)
    p = (n1**2 * x0 - n0**2 * x1 + n1 * n0 * (n0 - n1) / 2) / total**2
    q = (x1 * (n0 - x0) + x0 * (n1 - x1)) / (2 * total)
    return float(np.sqrt(max(tables.difference * p.sum() + q.sum(), 0)) / (n1 * n0 / total).sum())


def _stratified_newcombe(tables: _Tables, z: float) -> tuple[float, float]:
    """Yan and Su (2010). In a group with no variance, their critical value takes the variance of any one proportion."""
    from scipy import special
    from statsmodels.stats.proportion import proportion_confint

    weights, spreads = tables.weights, []
    for x, n, p in zip(tables.x, tables.n, tables.p, strict=True):
        variance = (p * (1 - p) if (p * (1 - p)).any() else 1) / n
        own = z * np.sqrt(weights**2 @ variance) / (weights @ np.sqrt(variance))
        limits = np.clip(np.array(proportion_confint(x, n, 2 * special.ndtr(-own), "wilson")) @ weights, 0, 1)
        spreads.append((weights**2 / n).sum() * limits * (1 - limits))
    below, above = np.sqrt(spreads[0] + spreads[1][::-1])
    return tables.difference - z * below, tables.difference + z * above


def relative_risk(
    data: pd.DataFrame,
    event: str,
    group: str,
    strata: Names = (),
    alpha: float = 0.05,
    *,
    method: str = "wald",
    weight: str | None = None,
    margin: float | None = None,
    better: str | None = None,
) -> Contrast:
    """The proportion with the event in the group's first level, over that in its last.

    With strata it is the Mantel-Haenszel ratio, with the variance of Greenland and Robins (1985). Without, `method` may
    be "score" or "koopman", for those limits. The test is Wald's; `better` makes it one-sided, and `margin` is the
    ratio under the null hypothesis of inferiority.
    """
    from statsmodels.stats.proportion import confint_proportions_2indep

    one_of("method", method, ("wald",) if len(strata) else ("wald", "score", "koopman"))
    null, tables = null_value(margin, better, of_ratio=True), _tables(data, event, group, strata, weight)
    (x1, x0), (n1, n0), total = tables.x, tables.n, tables.n.sum(axis=0)
    above, below = (x1 * n0 / total).sum(), (x0 * n1 / total).sum()
    if not (above and below):
        raise NotEstimable("a group has no events, so the ratio is 0 or infinite" if above or below else "no events")
    ratio, se = (
        float(above / below),
        float(np.sqrt(((n1 * n0 * (x1 + x0) / total - x1 * x0) / total).sum() / (above * below))),
    )
    if not se > 1e-7:
        return Contrast(ratio, np.nan, np.nan, 0, np.nan, np.nan, tables.omitted, _NO_SPREAD)
    z = float(np.log(ratio / null) / se)
    found = Contrast(
        **vars(ratio_limits(ratio, se, alpha)), se=se, statistic=z, p=normal_p(z, better), omitted=tables.omitted
    )
    if len(total) > 1:
        return found
    options = {"method": "log"} if method == "wald" else {"method": "score", "correction": method == "score"}
    lower, upper = confint_proportions_2indep(*tables.counts, compare="ratio", alpha=check_alpha(alpha), **options)
    return replace(found, lower=float(lower), upper=float(upper))


def number_needed_to_treat(difference: Estimate) -> Estimate:
    """The reciprocals of a difference of proportions and of its limits (Altman 1998).

    Where the difference's interval holds 0, this one runs from `lower` through infinity to `upper`, of the other sign.
    """
    if abs(difference.estimate) < 1e-12:
        raise NotEstimable("the proportions are equal, so the number is infinite")
    estimate, lower, upper = (
        1 / it if it else np.inf for it in (difference.estimate, difference.upper, difference.lower)
    )
    return Estimate(estimate, lower, upper)
