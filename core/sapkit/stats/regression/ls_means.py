"""Least-squares means and their differences, as in the LSMEANS statement."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from sapkit.errors import DataError, NotEstimable
from sapkit.stats.columns import Array, Names, names
from sapkit.stats.regression.fit import Fit

_EMPTY_CELL = "a cell that this mean needs is empty, or its terms are collinear"


class MeansFit(Fit):
    """A model with a response. Its means are on the scale of the linear predictor.

    An LS-mean weights the levels of other class variables equally, and puts covariates at their mean over the rows
    used. The frames have the columns of `coefficients`.
    """

    def lsmeans(self, *factors: str) -> pd.DataFrame:
        """The LS-mean of each combination of these class variables."""
        if not factors:
            raise DataError("Name at least one class variable.")
        cells = self._cells(list(factors))
        return self._of_cells(np.array([self._row(cell) for cell in cells]), cells)

    def differences(self, factor: str, by: Names = ()) -> pd.DataFrame:
        """Each level of `factor` minus its reference level, within each combination of `by`."""
        reference = self._design.class_factor(factor)[1].reference
        cells = [cell for cell in self._cells([factor, *names(by)]) if cell[factor] != reference]
        if not cells:
            raise NotEstimable(f"only one group: {factor} does not vary")
        rows = [self._row(cell) - self._row({**cell, factor: reference}) for cell in cells]
        return self._of_cells(np.array(rows), cells)

    def difference(self, cell: Mapping[str, Any], minus: Mapping[str, Any]) -> pd.Series:
        """One LS-mean minus another, each given as {class variable: level}."""
        return self._of_cells((self._row(cell) - self._row(minus))[None], [dict(cell)]).iloc[0].rename("difference")

    def _cells(self, factors: list[str]) -> list[dict[str, Any]]:
        levels = [self._design.class_factor(name)[1].levels or [] for name in factors]
        return [dict(zip(factors, cell, strict=True)) for cell in product(*levels)]

    def _row(self, cell: Mapping[str, Any]) -> Array:
        fixed = {}
        for name, level in cell.items():
            key, factor = self._design.class_factor(name)
            if factor.levels is None or level not in factor.levels:
                raise NotEstimable(f"nobody has {name} = {level}")
            fixed[key] = factor.levels.index(level)
        return self._design.mean_row(fixed)

    def _of_cells(self, rows: Array, cells: list[dict[str, Any]]) -> pd.DataFrame:
        index = pd.DataFrame(cells).set_index(list(cells[0])).index
        return self._estimates(rows, index, self._design.estimable(rows), _EMPTY_CELL)
