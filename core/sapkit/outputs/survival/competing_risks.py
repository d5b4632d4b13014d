"""An endpoint with competing risks: its cumulative incidence, as rows and as a plot."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from sapkit import stats
from sapkit.errors import NotEstimable
from sapkit.exhibit.charts import StepChart, Steps
from sapkit.exhibit.results import Entry, Result
from sapkit.outputs.model_data import contrast, estimated, stratified_by, versus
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
        """The subdistribution hazard ratio, and Gray's p-value, in a scope of two arms."""
        (arm, control), strata = scope.two_arms(), sample.strata
        cause, term = scope.study[self.endpoint.cause].data, contrast(arm.members, control.members)
        who, columns = sample.everyone.keep(None, ~np.isnan(term)), {"event": cause, "arm": term}
        data, recorder = sample.data(who, **columns), scope.recorder(self.endpoint.name).of(versus(arm, control))
        source = sample.calculation("fine_gray", who, columns, terms=["arm"]).gives("ratio", "arm")
        row = estimated(
            lambda: stats.fine_gray(data, "days", "event", "arm", alpha=sample.alpha).ratios.iloc[0], source
        )
        scope.exhibit.method(
            f"The hazard ratio is from {'an unstratified' if strata else 'a'} Fine-Gray model, with Breslow ties and "
            f"sandwich limits. The p-value is Gray's{f', {stratified_by(sample.factors)}' * bool(strata)}.",
            "hazard_ratio",
            "gray",
        )
        scope.left_out(data[strata].isna().any(axis=1).sum(), "with no stratum", fate="left out of Gray's test")
        test = partial(stats.gray_test, data, "days", "event", "arm", strata=strata)
        p = p_value(recorder, "gray", test, sample.calculation("gray", who, columns, stratified=True))
        return recorder.interval("hazard_ratio", row, "ratio"), p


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
                row = estimated(lambda: self._curve(scope, sample, group).row_at(day), source.gives("rate", day))  # noqa: B023
                entries.append(recorder.of(group.label).interval(f"incidence_{time:g}_{self.unit}", row, 1, scale=100))
            scope.fill(scope.line(f"Incidence at {time:g} {self.unit}, % ({sample.ci})"), entries)
        if not scope.versus_control():
            return
        ratios = scope.line(f"Hazard ratio vs {scope.comparisons()[0][1].label} ({sample.ci})")
        tests = scope.line("Gray's test, p-value")
        for pair in scope.pairs():
            column, (ratio, p) = scope.column_of_comparison(pair.two_arms()[0]), self._comparison(pair, sample)
            ratios.cells[column], tests.cells[column] = ratio, (p,)


@dataclass(eq=False)
class IncidencePlot(_Incidence):
    """Each arm's cumulative incidence with numbers at risk, the Fine-Gray hazard ratio and Gray's test."""

    def build(self, scope: Scope) -> None:
        sample, curves = Sample(self, scope), []
        ticks, end = time_ticks(sample, self.unit)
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
        notes = []
        for pair in scope.pairs() if scope.versus_control() else ():
            ratio, p = self._comparison(pair, sample)
            notes.append(
                (f"{versus(*pair.two_arms())}: hazard ratio ({sample.ci}) ", *ratio, "; Gray's test p-value ", p)
            )
        top = 20 * max(1, math.ceil(max(curve.y.max(initial=0) for curve in curves) / 20))
        scope.exhibit.note("+ marks a censored time. The number at risk counts those with no event of either kind.")
        scope.exhibit.chart = StepChart(
            curves, ticks, self.unit.capitalize(), "Cumulative incidence (%)", top, notes, end
        )
