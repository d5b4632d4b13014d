"""A figure that a plugin draws itself."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass

import numpy as np

from sapkit.errors import PlanError
from sapkit.exhibit.charts import OwnChart
from sapkit.outputs.own.frames import OnFrame, in_any
from sapkit.outputs.scope import Scope
from sapkit.outputs.table_and_figure import Figure


@dataclass(eq=False)
class Plot(OnFrame):
    """Your own figure: `function` takes matplotlib axes and a pandas frame, and draws or raises `NotEstimable`.

    The frame, `may_be_missing`, `repeated` and `method` are as for a `Statistic`. `arm` has the `Figure`'s curves as
    its levels, and results.csv their numbers of subjects. `size` is the width and height in inches.
    """

    _: KW_ONLY
    size: tuple[float, float] = (8, 4)

    def build(self, scope: Scope) -> None:
        if not isinstance(scope.exhibit.output, Figure):
            raise PlanError(f"{self.label} is drawn, so it must be the plot of a Figure, and not a row of a Table.")
        groups = [it for it in scope.shown if it.code] or scope.shown
        sizes = [
            (
                f"{it.label}: n=",
                scope.recorder(self.label).of(it.label).count("n", np.unique(self._rows(scope, it.members)[1])),
            )
            for it in groups
        ]
        self._note_left_out(scope)
        scope.exhibit.method(self._method, "n")
        data = self._frame(scope, self._rows(scope, in_any(groups))[0], groups)
        scope.exhibit.chart = OwnChart(self.function, data, self.label, self.size, sizes)
