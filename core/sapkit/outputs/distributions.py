"""Plots of how a value is distributed in each arm."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from sapkit import stats
from sapkit.outputs.exhibit import BarChart, BoxChart
from sapkit.outputs.scope import Block, Scope
from sapkit.plan import Variable
from sapkit.plan.declarations import declared_levels


@dataclass(eq=False)
class BoxPlot(Block):
    """For each level of `by` and each arm: the quartiles and range of `value`."""

    value: Variable
    by: Variable

    def build(self, scope: Scope) -> None:
        levels, boxes = scope.visible.levels(self.by), {}
        for group in scope.shown:
            rows = []
            for code, label in levels.items():
                values = (scope.counted.at(self.by, code) & group.members).values(self.value)
                place = scope.place(self.value, label).of(group.label)
                points = {"min": 0, "q1": 0.25, "median": 0.5, "q3": 0.75, "max": 1}
                five = [stats.percentile(values, p) if len(values) else math.nan for p in points.values()]
                rows.append(
                    [
                        place.put("n", len(values)).value,
                        *(place.put(*it, 1, "no values").value for it in zip(points, five, strict=True)),
                    ]
                )
            boxes[group.label] = np.array(rows).reshape(-1, 6)
        scope.exhibit.chart = BoxChart(boxes, list(levels.values()), self.value.label)
        scope.exhibit.note("Boxes show the quartiles and median, and whiskers the range. The numbers below them are n.")


@dataclass(eq=False)
class StackedBars(Block):
    """A panel for each arm, with the shares of a category's levels at each level of `by`."""

    variable: Variable
    by: Variable

    def build(self, scope: Scope) -> None:
        levels, bars, panels = declared_levels(self.variable), scope.visible.levels(self.by), {}
        for group in scope.shown:
            counts = np.zeros((len(bars), len(levels)))
            for row, (bar, name) in enumerate(bars.items()):
                values = (scope.counted.at(self.by, bar) & group.members).values(self.variable)
                for position, (code, label) in enumerate(levels.items()):
                    place = scope.under(name).place(self.variable, label).of(group.label)
                    counts[row, position] = place.put("n", (values == code).sum()).value
            panels[group.label] = counts
        scope.exhibit.chart = BarChart(panels, list(bars.values()), list(levels.values()), self.by.label)
        scope.exhibit.note("The number above a bar is that of those with a value.")
