"""Fisher's exact test and the odds ratio of one table, as in PROC FREQ."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy import special

from sapkit.errors import NotEstimable
from sapkit.stats.columns import Array, one_of
from sapkit.stats.inference import Estimate, Test, check_size
from sapkit.stats.tables.contingency import common_odds_ratio, tabulate, two_by_two

# Tables that are equally likely on paper differ by rounding error.
_EQUAL = 1e-7
_MAX_PATHS = 20_000_000
_TOO_LARGE = "the table is too large for an exact test; use the chi-square test"


@dataclass(frozen=True)
class FisherTest(Test):
    """`statistic` is the probability of the table. `left` and `right` are the one-sided p-values of a 2 x 2 table."""

    left: float = np.nan
    right: float = np.nan


def fisher(data: pd.DataFrame, row: str, column: str, alpha: float = 0.05, *, weight: str | None = None) -> FisherTest:
    """The total probability of all tables with these margins that are no more likely than the observed one."""
    (table,), omitted = tabulate(data, row, column, weight)
    rows, columns = table.sum(axis=1), table.sum(axis=0)
    observed = _log_factorials(rows) + _log_factorials(columns) - _log_factorials(np.append(table, table.sum()))
    left = right = np.nan
    if table.shape == (2, 2):
        from scipy import stats

        sides = ("two-sided", "less", "greater")
        p, left, right = (float(stats.fisher_exact(table.astype(int), side).pvalue) for side in sides)
    else:
        short, long = sorted((np.sort(rows).astype(int), np.sort(columns).astype(int)), key=len)
        p = min(_network(short, long, observed + _EQUAL), 1.0)
    return FisherTest(float(np.exp(observed)), np.nan, p, check_size(alpha), omitted, left, right)


def odds_ratio(
    data: pd.DataFrame, row: str, column: str, alpha: float = 0.05, *, weight: str | None = None, limits: str = "wald"
) -> Estimate:
    """The sample odds ratio of the first column, first row against second. `limits` may be "exact"."""
    one_of("limits", limits, ("wald", "exact"))
    tables, _ = tabulate(data, row, column, weight)
    wald = common_odds_ratio(two_by_two(tables), alpha)
    if limits == "wald":
        return wald
    from scipy.stats import contingency

    exact = contingency.odds_ratio(tables[0].astype(int)).confidence_interval(1 - alpha)
    return Estimate(wald.estimate, float(exact.low), float(exact.high))


def _log_factorials(counts: Array) -> float:
    return float(special.gammaln(counts + 1).sum())


def _log_choose(n: Array | float, k: Array | float) -> Array:
    return np.asarray(special.gammaln(n + 1) - special.gammaln(k + 1) - special.gammaln(n - k + 1))


@dataclass(frozen=True)
class _Stage:
    """The ways to fill one column. A node is the row totals still to be placed; `edges[i]` belongs to node i."""

    edges: list[slice]
    starts: Array
    child: Array
    log_p: Array
    children: Array


def _stage(nodes: Array, total: int) -> _Stage:
    parent, left, rest = np.arange(len(nodes)), np.full(len(nodes), total), nodes.copy()
    for row in range(nodes.shape[1]):
        least = (left - rest[:, row + 1 :].sum(axis=1)).clip(0)
        origin, taken = _ranges(least, np.minimum(left, rest[:, row]) + 1, _MAX_PATHS // nodes.shape[1])
        parent, left, rest = parent[origin], left[origin] - taken, rest[origin]
        rest[:, row] -= taken
    log_p = _log_choose(nodes[parent], rest).sum(axis=1) - _log_choose(nodes[0].sum(), total)
    rest.sort(axis=1)
    key = np.zeros(len(rest), dtype=np.int64)
    for remaining in rest.T:
        key = pd.factorize(key * (remaining.max() + 1) + remaining)[0]
    bounds = np.searchsorted(parent, np.arange(len(nodes) + 1))
    edges = [slice(start, end) for start, end in pairwise(bounds)]
    return _Stage(edges, bounds[:-1], key, log_p, rest[np.unique(key, return_index=True)[1]])


def _ranges(starts: Array, ends: Array, limit: int) -> tuple[Array, Array]:
    """All of the ranges end to end: which range each number is from, and the numbers."""
    sizes = ends - starts
    if sizes.sum() > limit:
        raise NotEstimable(_TOO_LARGE)
    origin = np.repeat(np.arange(len(sizes)), sizes)
    return origin, np.arange(len(origin)) + (ends - np.cumsum(sizes))[origin]


def _network(rows: Array, columns: Array, threshold: float) -> float:
    """Mehta and Patel's (1983) network: a partial table is settled once all its completions fall on one side."""
    stages, nodes = [], rows[None]
    for total in columns[:-1]:
        stages.append(_stage(nodes, total))
        nodes = stages[-1].children
    reach, least, most = [], np.zeros(len(nodes)), np.zeros(len(nodes))
    for stage in reversed(stages):
        reach.append((stage.log_p + least[stage.child], stage.log_p + most[stage.child]))
        least, most = np.minimum.reduceat(reach[-1][0], stage.starts), np.maximum.reduceat(reach[-1][1], stage.starts)

    p, node, past, mass = 0.0, np.zeros(1, dtype=int), np.zeros(1), np.ones(1)
    for stage, (least, most) in zip(stages, reversed(reach), strict=True):
        carried, room = [], _MAX_PATHS
        for number, start, size in zip(*np.unique(node, return_index=True, return_counts=True), strict=True):
            edges, own = stage.edges[number], slice(start, start + size)
            log_p = stage.log_p[edges]
            settled = np.searchsorted(past[own], threshold - most[edges], side="right")
            p += float(np.append(0, np.cumsum(mass[own]))[settled] @ np.exp(log_p))
            edge, path = _ranges(settled, np.searchsorted(past[own], threshold - least[edges], side="right"), room)
            room -= len(path)
            carried.append(
                (stage.child[edges][edge], past[own][path] + log_p[edge], mass[own][path] * np.exp(log_p[edge]))
            )
        node, past, mass = (np.concatenate(parts) for parts in zip(*carried, strict=True))
        if not len(node):
            break
        order = np.lexsort((past, node))
        node, past = node[order], past[order]
        distinct = np.flatnonzero(np.append(True, (np.diff(node) != 0) | (np.diff(past) > 1e-11)))
        node, past, mass = node[distinct], past[distinct], np.add.reduceat(mass[order], distinct)
    return p
