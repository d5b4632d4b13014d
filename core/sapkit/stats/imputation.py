"""Multiple imputation of numbers, and Rubin's rules, as in PROC MI and PROC MIANALYZE."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sapkit.errors import DataError, NotEstimable
from sapkit.stats.columns import Array, Names, classes, column, names, numbers
from sapkit.stats.inference import Estimate, critical, two_sided
from sapkit.stats.regression.design_matrix import independent_columns

_BURN_IN = 20  # rounds, as in PROC MI's FCS statement


@dataclass(frozen=True)
class Pooled(Estimate):
    """An estimate over the imputations, with its t test. `fmi` is the fraction of information that is missing."""

    se: float
    df: float
    statistic: float
    p: float
    within: float
    between: float
    relative_increase: float
    fmi: float


def pool(estimates: Iterable[float], errors: Iterable[float], alpha: float = 0.05, *, df: float = math.inf) -> Pooled:
    """Rubin's (1987) rules for each imputation's estimate and standard error.

    With the `df` that complete data would have, the degrees of freedom are those of Barnard and Rubin (1999).
    """
    values, variances = np.fromiter(estimates, float), np.fromiter(errors, float) ** 2
    if (m := len(values)) < 2 or len(variances) != m or not df > 0:
        raise DataError("Give two or more estimates, a standard error for each, and df above 0.")
    if not (np.isfinite(values).all() and (variances > 0).all()):
        raise NotEstimable("an imputation has no estimate or no standard error")
    within, between = float(variances.mean()), float(values.var(ddof=1)) if np.ptp(values) else 0.0
    total = within + (1 + 1 / m) * between
    increase, large_sample = total / within - 1, (1 - within / total) ** 2 / (m - 1)  # 1 over Rubin's df
    inverse = large_sample + ((df + 3) * total / (df * (df + 1) * within) if math.isfinite(df) else 0)
    own = df if not between else 1 / inverse if inverse else math.inf
    fmi = (increase + 2 * large_sample / (1 + 3 * large_sample)) / (increase + 1)
    estimate, se, t_df = float(values.mean()), math.sqrt(total), own if math.isfinite(own) else None
    reach, p = float(critical(alpha, t_df)) * se, float(two_sided(estimate / se, t_df))
    return Pooled(
        estimate, estimate - reach, estimate + reach, se, own, estimate / se, p, within, between, increase, fmi
    )


def impute(
    data: pd.DataFrame,
    columns: Names,
    predictors: Names = (),
    *,
    seed: int,
    imputations: int = 100,
    delta: float | str = 0,
) -> Iterator[pd.DataFrame]:
    """Copies of `data` in which the missing numbers of `columns` are drawn from Bayesian linear regressions.

    List the columns in order of time. Each is drawn from the `predictors`, of which text and categoricals are classes,
    and from those before it; where someone has a value after a missing one, from all the others in turn. `delta`, a
    number or a column, is then added to the values imputed in the last column. A row that lacks a predictor is left
    as it is. The same seed and order of rows give the same draws.
    """
    if imputations < 2:
        raise DataError(f"There must be at least 2 imputations; got {imputations}.")
    x = np.column_stack([np.ones(len(data)), *(_coded(data, name) for name in names(predictors))])
    rows = ~np.isnan(x).any(axis=1)
    given = np.column_stack([numbers(data, name) for name in names(columns)])
    shift = np.isnan(given[:, -1]) * rows * (numbers(data, delta) if isinstance(delta, str) else delta)
    chance = np.random.default_rng(seed)
    for _ in range(imputations):
        filled = given.copy()
        filled[rows] = _completed(given[rows], x[rows], chance)
        filled[:, -1] += shift
        yield data.assign(**dict(zip(names(columns), filled.T, strict=True)))


def _coded(data: pd.DataFrame, name: str) -> Array:
    if column(data, name).dtype.kind in "biufmM":
        values = numbers(data, name)
        return values - (values[~np.isnan(values)][:1].sum())  # a far origin would cost digits
    codes, levels = classes(data[name])
    return np.where(codes[:, None] < 0, np.nan, codes[:, None] == np.arange(len(levels)))


def _completed(given: Array, x: Array, chance: np.random.Generator) -> Array:
    missing, filled = np.isnan(given), given.copy()
    is_monotone = not (missing[:, :-1] & ~missing[:, 1:]).any()
    for turn in range(1 if is_monotone else 1 + _BURN_IN):
        for number in np.flatnonzero(missing.any(axis=0)):
            others = np.delete(filled, number, axis=1) if turn else filled[:, :number]
            filled[missing[:, number], number] = _drawn(given[:, number], np.hstack([x, others]), chance)
    return filled


def _drawn(y: Array, x: Array, chance: np.random.Generator) -> Array:
    """From the predictive distribution under a flat prior (Rubin 1987, section 5.3)."""
    seen = ~np.isnan(y)
    x = x[:, independent_columns(x)]
    df = int(seen.sum()) - x.shape[1]
    if df < 1 or not independent_columns(x[seen]).all():
        raise NotEstimable("too few values to impute from, in all or in one class")
    basis, root = np.linalg.qr(x[seen])
    signs = np.sign(np.diag(root))  # so that the draws are the same with any linear algebra library
    projection = basis.T @ y[seen]
    sd = math.sqrt(((y[seen] - basis @ projection) ** 2).sum() / chance.chisquare(df))
    beta = np.linalg.solve(root, projection + sd * signs * chance.standard_normal(len(root)))
    return x[~seen] @ beta + sd * chance.standard_normal(int((~seen).sum()))
