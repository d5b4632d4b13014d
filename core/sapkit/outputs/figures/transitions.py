"""Each subject's values over time."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass

import numpy as np

from sapkit.exhibit.charts import LineChart, Series
from sapkit.outputs.scope import Block, Scope
from sapkit.plan import EVERYONE, Variable


@dataclass(eq=False)
class TransitionPlot(Block):
    """A panel for each arm, with a line for each subject's `value` over `day`."""

    value: Variable
    day: Variable
    _: KW_ONLY
    where: Variable = EVERYONE

    def build(self, scope: Scope) -> None:
        study, table, panels = scope.study, self.value.table, {}
        x, y, subject = study.on(table, self.day).data, study[self.value].data, study.subject_of(table)
        for group in scope.shown:
            rows = np.flatnonzero((scope.where(self.where).counted & group.members).rows(table) & ~np.isnan(x + y))
            rows = rows[np.lexsort([y[rows], x[rows], subject[rows]])]
            breaks = np.flatnonzero(np.diff(subject[rows])) + 1
            n = scope.recorder(self.value).of(group.label).count("n", np.unique(subject[rows]))
            series = Series("", np.insert(x[rows], breaks, np.nan), np.insert(y[rows], breaks, np.nan))
            panels[f"{group.label} (n={'xx' if n.mock else int(n.value)})"] = [series]
        scope.exhibit.method("Each line joins one subject's results in order of time; n counts the lines.", "n")
        scope.exhibit.chart = LineChart(dict(panels), self.day.label, self.value.label)
