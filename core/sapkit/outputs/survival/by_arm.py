"""Rows that describe a time-to-event endpoint by arm."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from sapkit import stats
from sapkit.exhibit.evidence import Calculation
from sapkit.exhibit.results import Entry, Recorder
from sapkit.outputs.descriptive.counts import count_entry
from sapkit.outputs.model_data import contrast, estimated, versus
from sapkit.outputs.scope import PAIRWISE, Group, Scope
from sapkit.outputs.survival.sample import Sample, SurvivalBlock


@dataclass(eq=False)
class FollowUp(SurvivalBlock):
    """The median follow-up by reverse Kaplan-Meier, and the range of the observed times; `limits` adds the median's."""

    _: KW_ONLY
    limits: bool = False

    def build(self, scope: Scope) -> None:
        sample, recorder = Sample(self, scope), scope.recorder(self.endpoint.name, "Follow-up")
        scope.heading(f"Follow-up ({self.unit})")
        cells = [self._cells(sample, recorder.of(group.label), group) for group in scope.shown]
        for position, label in enumerate([f"Median ({sample.ci})" if self.limits else "Median", "Minimum – maximum"]):
            scope.fill(scope.indented().line(label), [cell[position] for cell in cells])
        scope.exhibit.method(
            "Median follow-up is the Kaplan-Meier estimate with the events censored. The range is of everyone's "
            "observed time.",
            "median",
            variable=self.endpoint.name,
        )

    def _cells(self, sample: Sample, recorder: Recorder, group: Group) -> tuple[Entry, Entry]:
        data = sample.data(group.members)
        source = sample.calculation("kaplan_meier", group.members, {"event": ~sample.event}, limits="loglog")
        row = estimated(
            lambda: stats.reverse_kaplan_meier(data, "days", "event", sample.alpha).quantiles.loc[0.5],
            source.gives("median"),
        )
        median = recorder.interval("median", row, 1, scale=1 / sample.days_per_unit)
        days, times = np.sort(data["days"].to_numpy()), Calculation("summary", source.rows, {"y": sample.days})
        low, high = (
            recorder.put(
                name,
                days[end] / sample.days_per_unit if len(days) else np.nan,
                1,
                "no subjects",
                times.gives(name, scale=1 / sample.days_per_unit),
            )
            for name, end in {"min": 0, "max": -1}.items()
        )
        return median if self.limits else median[:1], (low, " – ", high)


@dataclass(eq=False)
class Survival(SurvivalBlock):
    """Each arm's events, median and rates at `landmarks`, or `every` so many units; then each against the control."""

    _: KW_ONLY
    landmarks: Sequence[float] = ()
    every: float | None = None

    def build(self, scope: Scope) -> None:
        sample, recorder = Sample(self, scope), scope.recorder(self.endpoint.name)
        scope.heading(self.endpoint.label)
        scope = scope.indented()
        columns = [(recorder.of(group.label), group.members) for group in scope.shown]
        sizes = [sample.size(*column) for column in columns]
        counts = scope.recorder(self.endpoint.name, "Events")
        analysed = [(sample.everyone & group.members).subjects for group in scope.shown]
        scope.fill(scope.line("Analysed"), [(n,) for n, _ in sizes])
        scope.fill(
            scope.line("With an event (%)"),
            [
                count_entry(scope, counts.of(group.label), who & sample.event, who)
                for group, who in zip(scope.shown, analysed, strict=True)
            ],
        )
        scope.exhibit.stub = " "
        scope.fill(scope.line(f"Median, {self.unit} ({sample.ci})"), [sample.median(*column) for column in columns])
        for time in sample.landmarks(self.landmarks, self.every):
            line = scope.line(f"Event-free at {time:g} {self.unit.removesuffix('s' * (time == 1))}, % ({sample.ci})")
            scope.fill(line, [sample.rate(*column, time) for column in columns])
        self._compare(scope, sample, recorder)

    def _compare(self, scope: Scope, sample: Sample, recorder: Recorder) -> None:
        pairs = [(arm, control) for arm, control in scope.versus_control() if arm.shown]
        if not pairs:
            return
        labels = [f"Hazard ratio vs {pairs[0][1].label} ({sample.ci})", "Log-rank chi-square", "Log-rank p-value"]
        lines = [scope.line(label) for label in labels]
        for arm, control in pairs:
            ratio = sample.arm_ratio(recorder, sample.everyone, arm, control)
            groups = contrast(arm.members, control.members)
            statistic, p = sample.logrank(recorder.of(versus(arm, control)), sample.everyone, groups)
            for line, entry in zip(lines, [ratio, (statistic,), (p,)], strict=True):
                line.cells[scope.column_of_comparison(arm)] = entry
            sample.announce(versus(arm, control), ratio, p)
        if len(pairs) > 1:
            scope.exhibit.note(PAIRWISE)
            arms = np.select([it.members.subjects for it in scope.compared], range(len(scope.compared)), np.nan)
            statistic, p = sample.logrank(recorder.of("All arms"), sample.everyone, arms)
            lines[1].cells[scope.column("All arms")], lines[2].cells[scope.column("All arms")] = (statistic,), (p,)


@dataclass(eq=False)
class Median(SurvivalBlock):
    """One line: each arm's number, events and median, and with `test` the log-rank p-value.

    With an `alpha` of its own, the line and not the column states the confidence level.
    """

    label: str = ""
    _: KW_ONLY
    test: bool = True

    def build(self, scope: Scope) -> None:
        sample = Sample(self, scope)
        label = (self.label or self.endpoint.label) + (f" ({sample.ci})" if self.alpha else "")
        recorder, line = scope.recorder(self.endpoint.name, label), scope.line(label)
        sizes = [sample.size(recorder.of(group.label), group.members) for group in scope.shown]
        scope.fill(line, [(n,) for n, _ in sizes], "N")
        scope.fill(line, [(events,) for _, events in sizes], "Events")
        medians = [sample.median(recorder.of(group.label), group.members) for group in scope.shown]
        scope.fill(line, medians, f"Median, {self.unit}" + ("" if self.alpha else f" ({sample.ci})"))
        for pair in scope.pairs() if self.test else ():
            arm, control = pair.two_arms()
            groups = contrast(arm.members, control.members)
            _, p = sample.logrank(recorder.of(versus(arm, control)), sample.everyone, groups)
            line.cells[scope.column_for(pair, "Log-rank p-value")] = (p,)


@dataclass(eq=False)
class Landmark(SurvivalBlock):
    """One line: the percentage free of the event at `time` or, with `complement`, the percentage who have had it."""

    time: float
    label: str
    _: KW_ONLY
    complement: bool = False

    def build(self, scope: Scope) -> None:
        sample, recorder = Sample(self, scope), scope.recorder(self.endpoint.name, self.label)
        rates = [
            sample.rate(recorder.of(it.label), it.members, self.time, complement=self.complement) for it in scope.shown
        ]
        scope.fill(scope.line(f"{self.label}, % ({sample.ci})"), rates)
