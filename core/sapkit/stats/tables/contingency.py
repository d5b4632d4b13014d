"""Proportions and contingency tables, as in PROC FREQ. `weight` names a column of counts."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from sapkit.errors import DataError, NotEstimable
from sapkit.stats.columns import Array, Names, crossed, numbers, one_of, renumber, require
from sapkit.stats.inference import Estimate, Test, check_alpha, chi_square_test, score_test

ZERO_CELL = "a cell of the table is empty, so the odds ratio is 0 or infinite"


def counts_of(data: pd.DataFrame, weight: str | None) -> Array:
    if weight is None:
        return np.ones(len(data))
    counts = numbers(data, weight)
    require(weight, counts, (counts >= 0) & (counts == np.floor(counts)), "a count")
    return counts


def tabulate(data: pd.DataFrame, row: str, column: str, weight: str | None, strata: Names = ()) -> tuple[Array, int]:
    """Counts by stratum, row and column, without empty levels; and how many were omitted for a missing value."""
    counts, codes = counts_of(data, weight), np.array([crossed(data, names) for names in (strata, row, column)])
    complete = (codes >= 0).all(axis=0)
    used = complete & (counts > 0)
    if not used.any():
        raise NotEstimable("no subjects")
    cells = tuple(renumber(numbers_) for numbers_ in codes[:, used])
    table = np.zeros([cell.max() + 1 for cell in cells])
    np.add.at(table, cells, counts[used])
    if min(table.shape[1:]) == 1:
        raise NotEstimable("only one group" if table.shape[1] == 1 else "everyone is in one category")
    return table, int(counts[~complete].sum())


def two_by_two(table: Array) -> Array:
    """The cells a, b, c, d, each with a value for every stratum."""
    if table.shape[1:] != (2, 2):
        raise DataError(f"An odds ratio needs a 2 x 2 table; this one is {table.shape[1]} x {table.shape[2]}.")
    return table.reshape(-1, 4).T


def proportion(
    data: pd.DataFrame, event: str, alpha: float = 0.05, *, weight: str | None = None, limits: str = "exact"
) -> Estimate:
    """The share of rows where `event` is 1, with the limits of Clopper and Pearson (1934), or "wilson"."""
    one_of("limits", limits, ("exact", "wilson"))
    flags, counts = numbers(data, event), counts_of(data, weight)
    require(event, flags, (flags == 0) | (flags == 1), "0 or 1 (1 is an event)")
    x, n, tail = float(counts @ flags), float(counts.sum()), check_alpha(alpha) / 2
    if not n:
        raise NotEstimable("no subjects")
    if limits == "exact":
        lower, upper = special.betaincinv(x, n - x + 1, tail), special.betaincinv(x + 1, n - x, 1 - tail)
    else:
        from statsmodels.stats.proportion import proportion_confint

        lower, upper = proportion_confint(x, n, alpha, "wilson")
    return Estimate(x / n, float(lower) if x else 0.0, float(upper) if x < n else 1.0)


def chi_square(
    data: pd.DataFrame, row: str, column: str, alpha: float = 0.05, *, weight: str | None = None, kind: str = "pearson"
) -> Test:
    """Pearson's test, with no continuity correction. `kind` may be "likelihood-ratio" or, for 2 x 2, "continuity"."""
    from scipy import stats

    one_of("kind", kind, ("pearson", "likelihood-ratio", "continuity"))
    (table,), omitted = tabulate(data, row, column, weight)
    if kind == "continuity" and table.size > 4:
        raise DataError("The continuity correction needs a 2 x 2 table.")
    found = stats.chi2_contingency(
        table, kind == "continuity", "log-likelihood" if kind == "likelihood-ratio" else None
    )
    return chi_square_test(found.statistic, found.dof, alpha, omitted)


def cmh(
    data: pd.DataFrame, row: str, column: str, strata: Names, alpha: float = 0.05, *, weight: str | None = None
) -> Test:
    """The Cochran-Mantel-Haenszel test of general association, with no continuity correction."""
    tables, omitted = tabulate(data, row, column, weight, strata)
    score, variance = np.zeros(tables[0].size), np.zeros((tables[0].size,) * 2)
    for table in tables[tables.sum(axis=(1, 2)) > 1]:
        n = table.sum()
        rows, columns = table.sum(axis=1) / n, table.sum(axis=0) / n
        score += (table - n * np.outer(rows, columns)).ravel()
        variance += n**2 / (n - 1) * np.kron(*(np.diag(share) - np.outer(share, share) for share in (rows, columns)))
    return score_test(score, variance, alpha, omitted, "no stratum has two groups and two outcomes")


def mantel_haenszel(
    data: pd.DataFrame, row: str, column: str, strata: Names, alpha: float = 0.05, *, weight: str | None = None
) -> Estimate:
    """The common odds ratio of the first column, first row against second, with Robins-Breslow-Greenland limits."""
    return common_odds_ratio(two_by_two(tabulate(data, row, column, weight, strata)[0]), alpha)


def common_odds_ratio(cells: Array, alpha: float) -> Estimate:
    """With one stratum this is the sample odds ratio with Woolf's limits."""
    tables = _stratified(cells)
    return Estimate(float(tables.oddsratio_pooled), *map(float, tables.oddsratio_pooled_confint(check_alpha(alpha))))


def _stratified(cells: Array) -> Any:
    from statsmodels.stats.contingency_tables import StratifiedTable

    a, b, c, d = cells
    if not (a @ d and b @ c):
        raise NotEstimable(ZERO_CELL)
    return StratifiedTable(cells.reshape(2, 2, -1))


def breslow_day(
    data: pd.DataFrame, row: str, column: str, strata: Names, alpha: float = 0.05, *, weight: str | None = None
) -> Test:
    """The test that the strata share one odds ratio, without Tarone's correction."""
    tables, omitted = tabulate(data, row, column, weight, strata)
    cells = two_by_two(tables)[:, tables.sum(axis=1).all(axis=1) & tables.sum(axis=2).all(axis=1)]
    if cells.shape[1] < 2:
        raise NotEstimable("fewer than two strata have two groups and two outcomes")
    tables, (a, b, c, d) = _stratified(cells), cells
    if abs(tables.oddsratio_pooled - 1) < 1e-8:  # statsmodels divides by 1 less the ratio
        n = cells.sum(axis=0)
        return chi_square_test(
            (n * (a * d - b * c) ** 2) @ (1 / ((a + b) * (c + d) * (a + c) * (b + d))), len(a) - 1, alpha, omitted
        )
    return chi_square_test(tables.test_equal_odds().statistic, len(a) - 1, alpha, omitted)
