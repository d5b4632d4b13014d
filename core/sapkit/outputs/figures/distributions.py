"""Plots of how a value is distributed in each arm."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from sapkit import stats
from sapkit.errors import NotEstimable
from sapkit.evaluate.values import Array
from sapkit.exhibit.charts import BarChart, BoxChart, LineChart, Series
from sapkit.exhibit.results import confidence
from sapkit.outputs.descriptive.counts import by_level
from sapkit.outputs.model_data import estimated, sample_of
from sapkit.outputs.scope import Block, Scope
from sapkit.outputs.ticks import visit_ticks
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
                values, source = sample_of(scope.counted.at(self.by, code) & group.members, self.value)
                recorder = scope.recorder(self.value, label).of(group.label)
                rows.append([recorder.put("n", len(values), evidence=source.rows).value])
                for name, point in {"min": 0, "q1": 0.25, "median": 0.5, "q3": 0.75, "max": 1}.items():
                    value = stats.percentile(values, point) if len(values) else math.nan
                    rows[-1].append(recorder.put(name, value, 1, "no values", source.gives(name)).value)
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
                cells = by_level(scope.counted.at(self.by, bar) & group.members, self.variable, levels)
                for position, label in enumerate(levels.values()):
                    recorder = scope.under(name).recorder(self.variable, label).of(group.label)
                    counts[row, position] = recorder.count("n", cells[position]).value
            panels[group.label] = counts
        scope.exhibit.chart = BarChart(panels, list(bars.values()), list(levels.values()), self.by.label)
        scope.exhibit.note("The number above a bar counts those with a value.")


@dataclass(eq=False)
class MeanPlot(Block):
    """Each arm's mean `value` at each `visit`, with its confidence limits."""

    value: Variable
    visit: Variable

    def build(self, scope: Scope) -> None:
        visits, series, entries = declared_levels(self.visit), [], []
        ticks = visit_ticks(scope.exhibit, list(visits.values()))
        for group in scope.shown:
            rows, sizes = [], []
            for code, label in visits.items():
                who = scope.counted.at(self.visit, code) & group.members
                values, source = sample_of(who, self.value, alpha=scope.trial.alpha)
                recorder = scope.recorder(self.value, label).of(group.label)
                row = estimated(partial(_mean, values, scope.trial.alpha), source.gives("mean and limits"))
                sizes.append(n := recorder.put("n", len(values), evidence=source.rows))
                entries.append((f"{group.label}, {label}: n ", n, "; mean ", *recorder.interval("mean", row, 1)))
                rows.append([row.get(name, math.nan) for name in ("estimate", "lower", "upper")])
            mean, lower, upper = np.array(rows).T
            series.append(Series(group.label, np.array(list(ticks)), mean, lower, upper, sizes))
        label = f"{self.value.label}: mean ({confidence(scope.trial.alpha)})"
        scope.exhibit.chart = LineChart({"": series}, self.visit.label, label, ticks, entries)
        scope.exhibit.method("Means are of those with a value at that time, with limits from Student's t.", "mean")


def _mean(values: Array, alpha: float) -> dict[str, float]:
    from scipy import special

    if len(values) < 2:
        raise NotEstimable("fewer than two values")
    margin = special.stdtrit(len(values) - 1, 1 - alpha / 2) * values.std(ddof=1) / math.sqrt(len(values))
    return {"estimate": values.mean(), "lower": values.mean() - margin, "upper": values.mean() + margin}
