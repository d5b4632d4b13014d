"""What figures show. The drawing itself is in `sapkit.render`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date, timedelta

import numpy as np

from sapkit.errors import NotEstimable, PlanError
from sapkit.outputs.exhibit import ForestChart, LineChart, Series, StepChart, Steps
from sapkit.outputs.results import Entry, Place, Result
from sapkit.outputs.scope import Block, Group, Scope, build_all, check_blocks
from sapkit.outputs.survival_sample import Sample, SurvivalBlock, contrast, versus
from sapkit.plan import EVERYONE, Variable
from sapkit.plan.study import EPOCH

_MOST_TICKS = 10
_GAP = "\N{NO-BREAK SPACE}" * 6  # SVG shows a run of plain spaces as one
_MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 600)
_DECIMAL_STEPS = tuple(digit * 10**power for power in range(5) for digit in (1, 2, 5))


@dataclass(eq=False)
class KaplanMeierPlot(SurvivalBlock):
    """Each arm's curve with censor marks and numbers at risk, and its hazard ratio against the control.

    `test` adds the log-rank p-value.
    """

    _: KW_ONLY
    test: bool = True

    def build(self, scope: Scope) -> None:
        sample = Sample(self, scope)
        ticks = time_ticks(sample, self.unit)
        curves = [self._curve(scope, sample, group, ticks) for group in scope.shown]
        notes, place = [], scope.place(self.endpoint.name)
        for arm, control in scope.versus_control():
            ratio = sample.arm_ratio(place, sample.everyone, arm, control)
            groups = contrast(arm.members, control.members)
            p = sample.logrank(place.of(versus(arm, control)), sample.everyone, groups)[1] if self.test else None
            notes.append(sample.announce(versus(arm, control), ratio, p))
        scope.exhibit.note("+ marks a censored time. The number at risk counts times at or after the tick.")
        # "Recurrence (%)" would say the opposite of what the curve shows.
        share = self.endpoint.label if "survival" in self.endpoint.label.lower() else "Event-free"
        scope.exhibit.chart = StepChart(curves, ticks, self.unit.capitalize(), f"{share} (%)", 100, notes)

    def _curve(self, scope: Scope, sample: Sample, group: Group, ticks: dict[float, str]) -> Steps:
        place = scope.place(self.endpoint.name).of(group.label)
        n, events = sample.size(place, group.members)
        median = sample.median(place, group.members)
        label: Entry = (f"{group.label}: events ", events, "/", n, f"; median ({sample.ci}) ", *median)
        counts = at_risk(sample, place, group, ticks, self.unit)
        try:
            table = sample.curve(group.members).table
        except NotEstimable:
            return Steps(label, group.label, np.empty(0), np.empty(0), np.empty(0, dtype=int), counts)
        x, y = np.append(0, table.index / sample.days_per_unit), np.append(100, 100 * table["estimate"])
        return Steps(label, group.label, x, y, np.flatnonzero(table["censored"]) + 1, counts)


@dataclass(eq=False)
class AccrualPlot(Block):
    """The cumulative number of subjects by calendar time, all arms pooled."""

    entered: Variable

    def __post_init__(self) -> None:
        if self.entered.expect("date").table is not None:
            raise PlanError(f"{self.entered!r} must have one value for each subject.")

    def build(self, scope: Scope) -> None:
        place, noun = scope.place(self.entered), scope.trial.noun
        days = np.sort(scope.counted.values(self.entered))
        scope.left_out(len(scope.counted) - len(days), f"No value for {self.entered.label}")
        if scope.study.shells:
            curve = Steps(("All arms: ", place.put("n", 0), f" {noun}"), "", days, days, np.empty(0, dtype=int))
            ticks = dict.fromkeys((0.0, 1.0, 2.0), "xxxx-xx")
            scope.exhibit.chart = StepChart([curve], ticks, self.entered.label, f"Cumulative number of {noun}", 100)
            return
        if scope.study.study_days or not len(days):
            reason = "the export has study days and no calendar dates" if len(days) else "no dates"
            line = scope.line("Accrual by calendar time")
            line.cells[scope.column("All arms")] = (place.put("cumulative_n", math.nan, reason=reason),)
            return
        first, last = (EPOCH + timedelta(days=day) for day in (days[0], days[-1]))
        months = range(first.year * 12 + first.month - 1, last.year * 12 + last.month)
        for month in months:
            scope.place(self.entered, f"{_start(month):%Y-%m}").put("cumulative_n", (days < _day(month + 1)).sum())
        step = _step(len(months), _MONTH_STEPS)
        marked = range(months.start // step * step, months.stop + step, step)
        ticks = {_day(month): f"{_start(month):%Y-%m}" for month in marked}
        label = ("All arms: ", place.put("n", len(days)), f" {noun}, {first} to {last}")
        curve = Steps(label, "", np.append(days[0], days), np.arange(len(days) + 1), np.empty(0, dtype=int))
        scope.exhibit.chart = StepChart([curve], ticks, self.entered.label, f"Cumulative number of {noun}", len(days))


@dataclass(eq=False)
class ForestPlot(Block):
    """The table that `rows` make, with the intervals of one `statistic` drawn beside it.

    A statistic whose name ends in "ratio" gets a log scale. `favours` says what each side of the axis means.
    """

    rows: Sequence[Block]
    _: KW_ONLY
    statistic: str = "hazard_ratio"
    favours: tuple[str, str] | None = None

    def __post_init__(self) -> None:
        check_blocks(self.rows)

    def build(self, scope: Scope) -> None:
        build_all(self.rows, scope)
        exhibit = scope.exhibit
        lines, exhibit.lines = exhibit.lines, []
        starts = ((header, entry[0]) for line in lines for header, entry in line.cells.items() if entry)
        plotted = next(
            (header for header, it in starts if isinstance(it, Result) and it.key[-1] == self.statistic), None
        )
        if plotted is None:
            raise PlanError(f"No row of {exhibit.output.name} gives a {self.statistic} to plot.")
        intervals = [tuple(it.value for it in line.cells.get(plotted, ()) if isinstance(it, Result)) for line in lines]
        label = self.statistic.replace("_", " ").capitalize()
        label += f"\n← Favours {self.favours[0]}{_GAP}Favours {self.favours[1]} →" if self.favours else ""
        exhibit.chart = ForestChart(lines, exhibit.headers, plotted, intervals, self.statistic.endswith("ratio"), label)
        exhibit.note("An arrowhead marks a limit beyond the axis.")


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
            n = scope.place(self.value).of(group.label).put("n", len(set(subject[rows])))
            series = Series("", np.insert(x[rows], breaks, np.nan), np.insert(y[rows], breaks, np.nan))
            panels[f"{group.label} (n={'xx' if n.mock else int(n.value)})"] = [series]
        scope.exhibit.method("Each line joins one subject's results in order of time; n counts the lines.", "n")
        scope.exhibit.chart = LineChart(dict(panels), self.day.label, self.value.label)


def time_ticks(sample: Sample, unit: str) -> dict[float, str]:
    """The whole trial's follow-up sets the axis, so that subsets can be compared by eye."""
    longest = np.nanmax(sample.days, initial=1) / sample.days_per_unit if len(sample.days) else 6
    step = _step(longest, _MONTH_STEPS if unit == "months" else _DECIMAL_STEPS)
    return {float(time): str(time) for time in range(0, math.ceil(longest / step) * step + 1, step)}


def at_risk(sample: Sample, place: Place, group: Group, ticks: dict[float, str], unit: str) -> list[Result]:
    days = sample.days[(sample.everyone & group.members).subjects]
    return [
        place.put(f"at_risk_{text}_{unit}", (days >= time * sample.days_per_unit).sum()) for time, text in ticks.items()
    ]


def _step(span: float, steps: tuple[int, ...]) -> int:
    return next((step for step in steps if span / step <= _MOST_TICKS), steps[-1])


def _start(month: int) -> date:
    return date(month // 12, month % 12 + 1, 1)


def _day(month: int) -> float:
    return float((_start(month) - EPOCH).days)
