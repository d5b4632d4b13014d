"""An endpoint with competing risks: its cumulative incidence, as rows and as a plot."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING

import numpy as np

from sapkit import stats
from sapkit.errors import NotEstimable
from sapkit.exhibit.charts import StepChart, Steps
from sapkit.exhibit.results import Entry, Result
from sapkit.outputs.model_data import contrast, estimated, versus
from sapkit.outputs.p_values import p_value
from sapkit.outputs.scope import Group, Scope
from sapkit.outputs.survival.curves import at_risk, time_ticks
from sapkit.outputs.survival.sample import Sample, SurvivalBlock

if TYPE_CHECKING:
    from sapkit.stats.survival.curve import Curve


@dataclass(eq=False)
class _Incidence(SurvivalBlock):
    def _curve(self, scope: Scope, sample: Sample, group: Group) -> Curve:
        scope.exhibit.method("Cumulative incidence has Aalen's variance and log-log limits.", "incidence")
        data = sample.data(group.members, cause=scope.study[self.endpoint.cause].data)
        return stats.cumulative_incidence(data, "days", "cause", alpha=sample.alpha)

    def _comparison(self, scope: Scope, sample: Sample) -> tuple[Entry, Result]:
        """The subdistribution hazard ratio, and Gray's p-value."""
        arm, control = scope.two_arms()
        cause, term = scope.study[self.endpoint.cause].data, contrast(arm.members, control.members)
        data, recorder = (
            sample.data(sample.everyone, cause=cause, arm=term),
            scope.recorder(self.endpoint.name).of(versus(arm, control)),
        )
        columns = {"event": cause, "arm": term}
        source = sample.calculation("fine_gray", sample.everyone, columns, terms=["arm"]).gives("ratio", "arm")
        row = estimated(
            lambda: stats.fine_gray(data, "days", "cause", "arm", alpha=sample.alpha).ratios.iloc[0], source
        )
        scope.exhibit.method(
            "The hazard ratio is from a Fine-Gray model, with Breslow ties and sandwich limits. The p-value is Gray's.",
            "hazard_ratio",
            "gray",
        )
        return recorder.interval("hazard_ratio", row, "ratio"), p_value(
            recorder,
            "gray",
            lambda: stats.gray_test(data, "days", "cause", "arm"),
            sample.calculation("gray", sample.everyone, columns),
        )


@dataclass(eq=False)
class CumulativeIncidence(_Incidence):
    """Each arm's outcomes and incidence at `landmarks`, or `every` so many units; then Gray's test and Fine-Gray."""

    _: KW_ONLY
    landmarks: Sequence[float] = ()
    every: float | None = None

    def build(self, scope: Scope) -> None:
        sample, recorder = Sample(self, scope), scope.recorder(self.endpoint.name)
        scope.heading(self.endpoint.label)
        scope, cause = scope.indented(), scope.study[self.endpoint.cause].data
        members = {group.label: (sample.everyone & group.members).subjects for group in scope.shown}
        sources = [sample.calculation("cumulative_incidence", it.members, {"event": cause}) for it in scope.shown]
        outcomes = {
            "Analysed": ("n", (0, 1, 2)),
            "Events": ("events", (1,)),
            "Competing events": ("competing", (2,)),
            "Censored": ("censored", (0,)),
        }
        for label, (name, codes) in outcomes.items():
            scope.fill(
                scope.line(label),
                [(recorder.of(group).count(name, who & np.isin(cause, codes)),) for group, who in members.items()],
            )
        for time in sample.landmarks(self.landmarks, self.every):
            entries, day = [], time * sample.days_per_unit
            for group, source in zip(scope.shown, sources, strict=True):
                row = estimated(lambda: self._curve(scope, sample, group).at(day).iloc[0], source.gives("rate", day))  # noqa: B023
                entries.append(recorder.of(group.label).interval(f"incidence_{time:g}_{self.unit}", row, 1, scale=100))
            scope.fill(scope.line(f"Incidence at {time:g} {self.unit}, % ({sample.ci})"), entries)
        (arm, control), (ratio, p) = scope.two_arms(), self._comparison(scope, sample)
        scope.line(f"Hazard ratio vs {control.label} ({sample.ci})").cells[scope.column_of(arm)] = ratio
        scope.line("Gray's test, p-value").cells[scope.column_of(arm)] = (p,)


@dataclass(eq=False)
class IncidencePlot(_Incidence):
    """Each arm's cumulative incidence with numbers at risk, the Fine-Gray hazard ratio and Gray's test."""

    def build(self, scope: Scope) -> None:
        sample, curves = Sample(self, scope), []
        ticks = time_ticks(sample, self.unit)
        for group in scope.shown:
            recorder = scope.recorder(self.endpoint.name).of(group.label)
            n, events = sample.size(recorder, group.members)
            try:
                table = self._curve(scope, sample, group).table
                x, y = np.append(0, table.index / sample.days_per_unit), np.append(0, 100 * table["estimate"])
                marks = np.flatnonzero(table["censored"]) + 1
            except NotEstimable:
                x = y = marks = np.empty(0, dtype=int)
            label = (f"{group.label}: events ", events, "/", n)
            curves.append(Steps(label, group.label, x, y, marks, at_risk(sample, recorder, group, ticks, self.unit)))
        ratio, p = self._comparison(scope, sample)
        note = (f"{versus(*scope.two_arms())}: hazard ratio ({sample.ci}) ", *ratio, "; Gray's test p-value ", p)
        top = 20 * max(1, math.ceil(max(curve.y.max(initial=0) for curve in curves) / 20))
        scope.exhibit.note("+ marks a censored time. The number at risk counts those with no event of either kind.")
        scope.exhibit.chart = StepChart(curves, ticks, self.unit.capitalize(), "Cumulative incidence (%)", top, [note])
