"""The design matrix of a formula, and the linear functions of its coefficients that tests and LS-means need."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations, product
from typing import Any

import numpy as np
import pandas as pd

from sapkit.errors import DataError, NotEstimable, suggest
from sapkit.stats.columns import Array
from sapkit.stats.regression.formula import Factor, Term, evaluate, parse

INTERCEPT = "Intercept"


class Design:
    """The complete rows of `data` under a formula.

    `x` holds every column and `kept` marks those that do not repeat earlier ones. A survival model has no response
    and no intercept column, because its baseline hazard takes that place.

    In `x` each covariate runs from 0 to 1, so that no fit depends on its unit or origin. Coefficients and contrasts
    are on that working scale, and `as_given` turns them into those of the covariates as they were given.
    """

    def __init__(self, data: pd.DataFrame, formula: str, *, survival: bool = False, usable: Array | None = None):
        response, terms = parse(formula)
        if survival != (response is None):
            shape = "no left side, as in 'arm + age'" if survival else "a response, as in 'y ~ arm + age'"
            raise DataError(f"The formula must have {shape}; got {formula!r}.")
        self._terms = [(), *(term for term in terms if term)] if survival else list(terms)
        self._first_column = int(survival)
        if len(self._terms) == self._first_column:
            raise DataError(f"The formula {formula!r} has no terms.")

        factors = {name: evaluate(data, name) for name in dict.fromkeys(name for term in terms for name in term)}
        outcome = None if response is None else evaluate(data, response)
        if outcome is not None and outcome.levels is not None:
            raise DataError(f"The response {response!r} must be numeric.")
        self.rows = np.ones(len(data), dtype=bool) if usable is None else usable.copy()
        for factor in [*factors.values(), *([] if outcome is None else [outcome])]:
            self.rows &= ~np.isnan(factor.values)
        self.n = int(self.rows.sum())
        self.omitted = len(data) - self.n
        if not self.n:
            raise NotEstimable("no subjects with complete data")

        self.response = response or ""
        self.y = np.empty(0) if outcome is None else outcome.values[self.rows]
        self.factors = {name: _on_rows(factor, self.rows) for name, factor in factors.items()}
        self.names: list[str] = []
        self.columns_of: dict[str, Array] = {}
        for term in self._terms[self._first_column :]:
            labels = [":".join(parts) or INTERCEPT for parts in product(*(self._labels(term, name) for name in term))]
            self.columns_of[self._term_name(term)] = np.arange(len(self.names), len(self.names) + len(labels))
            self.names += labels
        covariates = {key: it.values for key, it in self.factors.items() if it.levels is None}
        self._origins = {key: float(it.min()) * self._has_lower_terms(key) for key, it in covariates.items()}
        self._units = {key: float(np.abs(it - self._origins[key]).max()) or 1.0 for key, it in covariates.items()}
        self._whole = self._matrix(self._observed)
        self.x = self._whole[:, self._first_column :]
        self.kept = independent_columns(self.x)

    def _has_lower_terms(self, key: str) -> bool:
        """Whether the model is the same wherever this covariate has its 0."""
        terms = [set(term) for term in self._terms]
        return all(term - {key} in terms for term in terms if key in term)

    @property
    def units(self) -> Array:
        """What one unit of each working column is, as given."""
        sizes = [np.prod([self._units.get(key, 1.0) for key in term]) for term in self._terms[self._first_column :]]
        return np.repeat(sizes, [len(columns) for columns in self.columns_of.values()])

    @property
    def from_given(self) -> Array:
        """The matrix by which the kept columns of `x` give those of the covariates as given. It is triangular."""
        return self._expansion(centred=False)[np.ix_(self.kept, self.kept)]

    @cached_property
    def as_given(self) -> Array:
        """For each column, the contrast that gives its coefficient. Read it only once `kept` is final."""
        return self._inverse(self._expansion(centred=False))

    def _inverse(self, expansion: Array) -> Array:
        inverse, kept = np.zeros_like(expansion), np.ix_(self.kept, self.kept)
        diagonal = np.diag(expansion[kept])
        inverse[kept] = np.linalg.inv(expansion[kept] / diagonal) / diagonal[:, None]
        return inverse

    def _expansion(self, *, centred: bool) -> Array:
        """A covariate as given is origin + unit x working value, so its terms expand into the lower ones."""
        expansion, start = np.eye(self._whole.shape[1]), 0
        for term in self._terms:
            own = [key for key in term if key in self._units]
            width = len(self.columns_of.get(self._term_name(term), [0]))
            columns = slice(start, start + width)
            expansion[columns, columns] *= np.prod([self._units[key] for key in own])
            shifted = [key for key in own if self._origins[key]]
            for dropped in (it for size in range(len(shifted)) for it in combinations(shifted, size + 1)):
                earlier = (self._centred if centred else self._whole)[:, :start]
                usable = np.flatnonzero(independent_columns(earlier))
                lower = self._block(term, self._observed, centred=centred, without=dropped)
                weights = np.linalg.lstsq(earlier[:, usable], lower, rcond=None)[0].round(10)
                size = np.prod([(self._origins if key in dropped else self._units)[key] for key in own])
                expansion[usable, columns] += size * weights
            start += width
        return expansion[self._first_column :, self._first_column :]

    @property
    def references(self) -> dict[str, Any]:
        return {factor.name: factor.reference for factor in self.factors.values() if factor.levels is not None}

    def hypothesis(self, term_name: str) -> Array:
        """The type 3 contrasts of a term: each level against the reference, averaged over what it interacts with."""
        term = next(term for term in self._terms if self._term_name(term) == term_name)
        columns = self.columns_of[term_name]
        containing = [self._term_name(other) for other in self._terms if set(term) < set(other)]
        if not containing:
            return np.eye(len(self.names))[columns[self.kept[columns]]]
        if not all(self.kept[self.columns_of[name]].all() for name in [term_name, *containing]):
            raise NotEstimable("an interaction with this term has an empty cell")
        return self._inverse(self._expansion(centred=True))[columns] @ self._to_centred

    def class_factor(self, name: str) -> tuple[str, Factor]:
        """A class variable and its key, by column name."""
        found = {factor.name: (key, factor) for key, factor in self.factors.items() if factor.levels is not None}
        if name not in found:
            raise DataError(f"{name!r} is not a class variable of the model; write C({name}). {suggest(name, found)}")
        return found[name]

    def mean_row(self, fixed: Mapping[str, int]) -> Array:
        """The row of an LS-mean: `fixed` levels, equal weights on other class levels, covariates at their mean.

        As in SAS, a product of covariates is at its own mean.
        """
        point = {}
        for key, factor in self.factors.items():
            if factor.levels is not None:
                unit = np.eye(len(factor.levels))
                point[key] = unit[[fixed[key]]] if key in fixed else unit.mean(axis=0, keepdims=True)
        row = []
        for term in self._terms:
            own = [key for key in term if key in self._units]
            mean = np.prod([self._observed[key] for key in own], axis=0).mean()
            row.append(mean * self._block(term, point, without=own, n=1)[0])
        return np.concatenate(row)

    @cached_property
    def aliases(self) -> Array:
        """Each column that was not kept, in terms of those that were."""
        return np.linalg.lstsq(self.x[:, self.kept], self.x[:, ~self.kept], rcond=None)[0]

    def estimable(self, contrasts: Array) -> Array:
        """Which rows have one value, however the repeated columns are resolved."""
        if self.kept.all():
            return np.ones(len(contrasts), dtype=bool)
        agrees = np.isclose(contrasts[:, self.kept] @ self.aliases, contrasts[:, ~self.kept], atol=1e-7)
        return np.asarray(agrees.all(axis=1))

    @cached_property
    def _observed(self) -> dict[str, Array]:
        return {
            key: ((factor.values - self._origins[key]) / self._units[key])[:, None]
            if factor.levels is None
            else np.eye(len(factor.levels))[factor.values]
            for key, factor in self.factors.items()
        }

    @cached_property
    def _centred(self) -> Array:
        return self._matrix(self._observed, centred=True)

    @cached_property
    def _to_centred(self) -> Array:
        """Maps the coefficients to those of centred indicators, where a main effect is an average over levels."""
        kept = np.append(np.ones(self._first_column, dtype=bool), self.kept)
        mapping = np.zeros((len(kept), len(self.names)))
        mapping[kept] = np.linalg.lstsq(self._centred[:, kept], self.x * self.kept, rcond=None)[0]
        return mapping[self._first_column :]

    def _matrix(self, values: Mapping[str, Array], *, centred: bool = False) -> Array:
        return np.hstack([self._block(term, values, centred=centred) for term in self._terms])

    def _block(
        self, term: Term, values: Mapping[str, Array], *, centred: bool = False, without: Sequence[str] = (), n: int = 0
    ) -> Array:
        block = np.ones((n or self.n, 1))
        for key in (it for it in term if it not in without):
            part, coded = values[key], self._coded_levels(term, key)
            if coded is not None:
                shift = 1 / part.shape[1] if centred and len(coded) < part.shape[1] else 0
                part = part[:, coded] - shift
            block = (block[:, :, None] * part[:, None, :]).reshape(len(block), -1)
        return block

    def _coded_levels(self, term: Term, key: str) -> list[int] | None:
        """The levels that get a column. The reference has none if the rest of the term is in the model already."""
        factor = self.factors[key]
        if factor.levels is None:
            return None
        rest = set(term) - {key}
        earlier = self._terms[: self._terms.index(term)]
        spanned = any(set(other) == rest for other in self._terms) or (
            not rest and any(self.factors[other[0]].levels is not None for other in earlier)
        )
        # A lone level keeps its column, so that the term is reported as not estimable instead of vanishing.
        if not spanned or len(factor.levels) == 1:
            return list(range(len(factor.levels)))
        return [number for number, level in enumerate(factor.levels) if level != factor.reference]

    def _labels(self, term: Term, key: str) -> list[str]:
        factor, coded = self.factors[key], self._coded_levels(term, key)
        if factor.levels is None or coded is None:
            return [factor.name]
        return [f"{factor.name}[{factor.levels[number]}]" for number in coded]

    def _term_name(self, term: Term) -> str:
        return ":".join(self.factors[key].name for key in term) or INTERCEPT


def _on_rows(factor: Factor, rows: Array) -> Factor:
    """The factor on the rows used, without levels that nobody has. The default reference is the last, as in SAS."""
    if factor.levels is None:
        values = factor.values[rows]
        is_constant = (
            np.ptp(values) <= 1e-14 * np.abs(values).max()
        )  # but for rounding error, which scaling would swell
        return replace(factor, values=np.full(len(values), values[0]) if is_constant else values)
    present, codes = np.unique(factor.values[rows].astype(int), return_inverse=True)
    levels = [factor.levels[number] for number in present]
    if factor.reference is not None and factor.reference not in levels:
        raise NotEstimable(f"nobody has {factor.name} = {factor.reference}, the reference level")
    return Factor(factor.name, codes, levels, levels[-1] if factor.reference is None else factor.reference)


def independent_columns(x: Array) -> Array:
    """Marks the columns that are not combinations of earlier ones."""
    gram = x.T @ x
    return independent(gram, np.diag(gram))


def independent(gram: Array, scale: Array) -> Array:
    """Sweeps a cross-product matrix in order, as SAS does, and marks the pivots that are not rounding error."""
    rest = gram.copy()
    kept = np.zeros(len(gram), dtype=bool)
    for j in range(len(gram)):
        kept[j] = rest[j, j] > 1e-11 * scale[j] > 0
        if kept[j]:
            rest -= np.outer(rest[:, j], rest[j] / rest[j, j])
    return kept
