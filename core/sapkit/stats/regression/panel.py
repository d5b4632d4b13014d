"""Lays repeated measures out as subjects by visits."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sapkit.errors import DataError
from sapkit.stats.columns import Array, classes, column, renumber


@dataclass(frozen=True)
class Panel:
    """Each row's subject and visit, as numbers from 0. A missed visit leaves a gap."""

    subject: Array
    visit: Array
    visits: list[Any]

    def spread(self, values: Array) -> Array:
        """`values` by subject and visit, with 0 in the gaps."""
        grid = np.zeros((self.subject.max() + 1, len(self.visits), *values.shape[1:]), dtype=values.dtype)
        grid[self.subject, self.visit] = values
        return grid

    def patterns(self) -> tuple[Array, Array]:
        """The distinct sets of visits attended, and each subject's number among them."""
        attended, number = np.unique(self.spread(np.ones(len(self.visit), dtype=bool)), axis=0, return_inverse=True)
        return attended, number.ravel()

    @property
    def lags(self) -> Array:
        position = np.arange(len(self.visits))
        return np.asarray(np.abs(position[:, None] - position))


def panel(data: pd.DataFrame, rows: Array, subject: str, visit: str | None, *, ordered: bool = False) -> Panel:
    """The panel of `rows`. Without `visit`, a subject's rows are numbered as they come."""
    subjects = renumber(classes(column(data, subject))[0][rows])
    if visit is None:
        position = pd.Series(subjects).groupby(subjects).cumcount().to_numpy()
        return Panel(subjects, position, list(range(position.max() + 1)))

    codes, visits = classes(column(data, visit))
    repeated = pd.Series(subjects * len(visits) + codes[rows]).duplicated().to_numpy()
    if repeated.any():
        first = data[rows][repeated].iloc[0]
        raise DataError(f"Subject {first[subject]} has more than one row for {visit} = {first[visit]}.")
    if ordered and not isinstance(data[visit].dtype, pd.CategoricalDtype) and isinstance(visits[0], str):
        _check_text_order(visit, visits)
    return Panel(subjects, codes[rows], visits)


def _check_text_order(visit: str, visits: list[str]) -> None:
    """Sorted text puts "Week 10" before "Week 2", and AR(1) would take them for neighbours."""
    numbers = [[int(digits) for digits in re.findall(r"\d+", name)] for name in visits]
    units = {re.sub(r"\d+", "", name) for name in visits}
    if numbers != sorted(numbers) or len(units) > 1:
        raise DataError(
            f"AR(1) needs the visits in time order, and as text they sort as {', '.join(visits)}. "
            f"Make {visit!r} a number or a pandas Categorical."
        )


def padded_inverse(matrices: Array, present: Array) -> tuple[Array, Array]:
    """The inverse and log determinant of each matrix over its `present` rows; elsewhere the inverse is 0.

    Raises LinAlgError unless all are positive definite.
    """
    both = present[:, :, None] & present[:, None, :]
    filled = np.where(both, matrices, np.eye(present.shape[1]))
    pivots = np.diagonal(np.linalg.cholesky(filled), axis1=1, axis2=2)
    return np.linalg.inv(filled) * both, 2 * np.log(pivots).sum(axis=1)
