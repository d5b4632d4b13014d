"""A model's terms as columns of numbers, for the libraries and for the programs in R and SAS."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from sapkit.evaluate.values import Array


class Design:
    """`x` has a column for each number and for each level of a class but its first, and `kept` marks those that are not
    aliased with earlier ones. A covariate that enters no product is centred and scaled, which changes no arm's effect.
    """

    def __init__(self, rows: pd.DataFrame, options: Mapping[str, Any], *, intercept: bool) -> None:
        self._rows, terms = rows, options["terms"]
        names = dict.fromkeys(name for term in terms for name in term.split(":"))
        classes = [it for it in names if it in options.get("classes", ()) or rows[it].dtype.kind != "f"]
        self._levels = {name: sorted(rows[name].unique()) for name in classes}
        self._columns: list[tuple[str, tuple[tuple[str, Any], ...]]] = [("", ())] * intercept
        for term in terms:
            parts = ([(name, level) for level in self._levels.get(name, [None] * 2)[1:]] for name in term.split(":"))
            self._columns += [(term, own) for own in product(*parts)]
        self.x = np.ones((len(rows), len(self._columns)))
        for number, (_, parts_of_column) in enumerate(self._columns):
            for name, level in parts_of_column:
                self.x[:, number] *= self._number(name) if level is None else rows[name] == level
        self.keep_independent(self.x.T @ self.x)

    def _number(self, name: str) -> pd.Series:
        values = self._rows[name]
        return (values - values.mean()) / (values.std(ddof=0) or 1) if name.startswith("x") else values

    def keep_independent(self, products: Array) -> None:
        """`products` are the columns' cross-products, or their information."""
        self._products, self.kept = products, np.zeros(len(products), bool)
        sizes = np.maximum(np.einsum("ij,ij->j", self.x, self.x), 1e-300)
        for number in range(len(products)):
            known = products[np.ix_(self.kept, self.kept)]
            explained = products[number, self.kept] @ np.linalg.solve(known, products[self.kept, number])
            self.kept[number] = products[number, number] - explained > 1e-9 * sizes[number]

    def columns_of(self, term: str) -> Array:
        """Their places among those kept."""
        return np.flatnonzero(np.array([own == term for own, _ in self._columns], bool)[self.kept])

    def contrast(self, what: str, at: Any) -> Array | None:
        """The weights of the kept columns that give an estimate; None if the data cannot give it."""
        if isinstance(at, str):
            places = np.flatnonzero([own == at for own, _ in self._columns])
            return self._if_estimable(np.eye(len(self._columns))[places[0]]) if len(places) else None
        if what in ("lsmean", "difference"):
            at = [{"arm": at[0], "visit": at[1]}, *[{"arm": 0, "visit": at[1]}] * (what == "difference")]
        if any(value not in self._levels.get(name, [value]) for cell in at for name, value in cell.items()):
            return None
        return self._if_estimable(self._row(at[0]) - sum(self._row(cell) for cell in at[1:]))

    def _if_estimable(self, weights: Array) -> Array | None:
        aliases = np.linalg.solve(self._products[np.ix_(self.kept, self.kept)], self._products[self.kept])
        return weights[self.kept] if np.allclose(weights[self.kept] @ aliases, weights, atol=1e-6) else None

    def _row(self, cell: Mapping[str, Any]) -> Array:
        """What the cell leaves open is at its mean, and a class's levels have equal weights."""

        def value(name: str, level: Any) -> float:
            if name in cell:
                return cell[name] if level is None else cell[name] == level
            return self._number(name).mean() if level is None else 1 / len(self._levels[name])

        return np.array([np.prod([value(*part) for part in parts]) for _, parts in self._columns], float)
