"""The number of subjects who had entered, by calendar time."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from sapkit.errors import PlanError
from sapkit.evaluate.values import EPOCH
from sapkit.exhibit.charts import StepChart, Steps
from sapkit.outputs.scope import Block, Scope
from sapkit.outputs.ticks import MONTH_STEPS, tick_step
from sapkit.plan import Variable


@dataclass(eq=False)
class AccrualPlot(Block):
    """The cumulative number of subjects by calendar time, all arms pooled."""

    entered: Variable

    def __post_init__(self) -> None:
        if self.entered.expect("date").table is not None:
            raise PlanError(f"{self.entered!r} must have one value for each subject.")

    def build(self, scope: Scope) -> None:
        recorder, noun = scope.recorder(self.entered), scope.trial.noun
        subjects, unsorted = scope.counted.having(self.entered), scope.counted.values(self.entered)
        days = np.sort(unsorted)
        scope.left_out(len(scope.counted) - len(days), "with no date", self.entered.label)
        if scope.study.shells:
            curve = Steps(("All arms: ", recorder.put("n", 0), f" {noun}"), "", days, days, np.empty(0, dtype=int))
            ticks = dict.fromkeys((0.0, 1.0, 2.0), "xxxx-xx")
            scope.exhibit.chart = StepChart([curve], ticks, self.entered.label, f"Cumulative number of {noun}", 100)
            return
        if scope.study.study_days or not len(days):
            reason = "the export has study days and no calendar dates" if len(days) else "no dates"
            line = scope.line("Accrual by calendar time")
            line.cells[scope.column("All arms")] = (recorder.put("cumulative_n", math.nan, reason=reason),)
            return
        first, last = (EPOCH + timedelta(days=day) for day in (days[0], days[-1]))
        months = range(first.year * 12 + first.month - 1, last.year * 12 + last.month)
        for month in months:
            scope.recorder(self.entered, f"{_start(month):%Y-%m}").count(
                "cumulative_n", subjects[unsorted < _day(month + 1)]
            )
        step = tick_step(len(months), MONTH_STEPS)
        marked = range(months.start // step * step, months.stop + step, step)
        ticks = {_day(month): f"{_start(month):%Y-%m}" for month in marked}
        label = ("All arms: ", recorder.count("n", subjects), f" {noun}, {first} to {last}")
        curve = Steps(label, "", np.append(days[0], days), np.arange(len(days) + 1), np.empty(0, dtype=int))
        scope.exhibit.chart = StepChart([curve], ticks, self.entered.label, f"Cumulative number of {noun}", len(days))


def _start(month: int) -> date:
    return date(month // 12, month % 12 + 1, 1)


def _day(month: int) -> float:
    return float((_start(month) - EPOCH).days)
