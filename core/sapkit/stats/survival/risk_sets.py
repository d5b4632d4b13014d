"""Counts at each distinct time, shared by the nonparametric survival methods."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sapkit.errors import NotEstimable
from sapkit.stats.columns import Array, Names, crossed, renumber


@dataclass(frozen=True)
class RiskSets:
    """One row for each distinct time and, when there are groups, one column for each group."""

    times: Array
    at_risk: Array
    events: Array
    competing: Array

    @property
    def survival(self) -> Array:
        """The product-limit estimate of being free of any event, just after each time."""
        return np.cumprod(1 - (self.events + self.competing) / np.maximum(self.at_risk, 1), axis=0)


def just_before(curve: Array, start: float) -> Array:
    """A step function's left limits."""
    return np.concatenate([np.full_like(curve[:1], start), curve[:-1]])


def risk_sets(times: Array, codes: Array, cause: int = 1, groups: Array | None = None, n_groups: int = 1) -> RiskSets:
    if not len(times):
        raise NotEstimable("no subjects")
    distinct, position = np.unique(times, return_inverse=True)
    cells = position if groups is None else position * n_groups + groups
    shape = (len(distinct),) if groups is None else (len(distinct), n_groups)

    def tally(rows: Array) -> Array:
        return np.bincount(cells, rows, len(distinct) * n_groups).reshape(shape)

    at_risk = np.cumsum(tally(np.ones(len(times)))[::-1], axis=0)[::-1]
    return RiskSets(distinct, at_risk, tally(codes == cause), tally((codes != cause) & (codes != 0)))


def by_stratum(
    data: pd.DataFrame, times: Array, codes: Array, cause: int, group: str, strata: Names
) -> tuple[list[RiskSets], int]:
    """The groups' risk sets in each stratum, and the number of rows that have no group or no stratum."""
    groups, stratum = crossed(data, group), crossed(data, strata)
    used = (groups >= 0) & (stratum >= 0)
    times, codes, groups, stratum = times[used], codes[used], renumber(groups[used]), stratum[used]
    if not groups.any():
        raise NotEstimable("only one group" if used.any() else "no subjects")
    if not (codes == cause).any():
        raise NotEstimable("no events")
    order = np.argsort(stratum, kind="stable")
    parts = np.split(order, np.flatnonzero(np.diff(stratum[order])) + 1)
    n_groups = groups.max() + 1
    return [risk_sets(times[rows], codes[rows], cause, groups[rows], n_groups) for rows in parts], int((~used).sum())
