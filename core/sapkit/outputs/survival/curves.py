"""Kaplan-Meier curves, and the axis of time that curves share."""

from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass

import numpy as np

from sapkit.errors import NotEstimable
from sapkit.exhibit.charts import StepChart, Steps
from sapkit.exhibit.results import Entry, Recorder, Result
from sapkit.outputs.model_data import contrast, versus
from sapkit.outputs.scope import Group, Scope
from sapkit.outputs.survival.sample import Sample, SurvivalBlock
from sapkit.outputs.ticks import DECIMAL_STEPS, MONTH_STEPS, tick_step


@dataclass(eq=False)
class KaplanMeierPlot(SurvivalBlock):
    """Each arm's curve with censor marks and numbers at risk, and its hazard ratio against the control.

    `test` adds the log-rank p-value.
    """

    _: KW_ONLY
    test: bool = True

    def build(self, scope: Scope) -> None:
        sample = Sample(self, scope)
        ticks, end = time_ticks(sample, self.unit)
        curves = [self._curve(scope, sample, group, ticks) for group in scope.shown]
        notes, recorder = [], scope.recorder(self.endpoint.name)
        for arm, control in scope.versus_control():
            ratio = sample.arm_ratio(recorder, sample.everyone, arm, control)
            groups = contrast(arm.members, control.members)
            p = sample.logrank(recorder.of(versus(arm, control)), sample.everyone, groups)[1] if self.test else None
            notes.append(sample.announce(versus(arm, control), ratio, p))
        scope.exhibit.note(
            "+ marks a censored time. The number at risk is of those still followed and free of the event at that time."
        )
        # "Recurrence (%)" would say the opposite of what the curve shows.
        share = self.endpoint.label if "survival" in self.endpoint.label.lower() else "Event-free"
        scope.exhibit.chart = StepChart(curves, ticks, self.unit.capitalize(), f"{share} (%)", 100, notes, end)

    def _curve(self, scope: Scope, sample: Sample, group: Group, ticks: dict[float, str]) -> Steps:
        recorder = scope.recorder(self.endpoint.name).of(group.label)
        n, events = sample.size(recorder, group.members)
        median = sample.median(recorder, group.members)
        label: Entry = (f"{group.label}: events ", events, "/", n, f"; median ({sample.ci}) ", *median)
        counts = at_risk(sample, recorder, group, ticks, self.unit)
        try:
            table = sample.curve(group.members).table
        except NotEstimable:
            return Steps(label, group.label, np.empty(0), np.empty(0), np.empty(0, dtype=int), counts)
        x, y = np.append(0, table.index / sample.days_per_unit), np.append(100, 100 * table["estimate"])
        return Steps(label, group.label, x, y, np.flatnonzero(table["censored"]) + 1, counts)


def time_ticks(sample: Sample, unit: str) -> tuple[dict[float, str], float]:
    """The ticks, at each of which someone is at risk; and the longest time, at which the axis ends."""
    own = sample.days[sample.everyone.subjects]
    longest = own.max(initial=1) / sample.days_per_unit if len(sample.days) else 6
    return {time: text for time, text in _ticks(longest, unit).items() if time <= longest}, longest


def _ticks(longest: float, unit: str) -> dict[float, str]:
    step = tick_step(longest, MONTH_STEPS if unit == "months" else DECIMAL_STEPS)
    return {float(time): str(time) for time in range(0, math.ceil(longest / step) * step + 1, step)}


def at_risk(sample: Sample, recorder: Recorder, group: Group, ticks: dict[float, str], unit: str) -> list[Result]:
    """At the `ticks`. results.csv also has them at the whole trial's, so that its subsets can be compared."""
    who, longest = (sample.everyone & group.members).subjects, np.nanmax(sample.days, initial=1) / sample.days_per_unit
    counts = {
        time: recorder.count(f"at_risk_{text}_{unit}", who & (sample.days >= time * sample.days_per_unit))
        for time, text in sorted((_ticks(longest, unit) | ticks).items())
    }
    return [counts[time] for time in ticks]
