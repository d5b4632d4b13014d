"""Rows that recompute a trial's design and set it beside the plan's own figures."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass

from sapkit import stats
from sapkit.derive import TimeToEvent
from sapkit.outputs.scope import Block, Scope


def _figure(scope: Scope, label: str, statistic: str, planned: float | None, computed: float, digits: int = 0) -> None:
    line, place = scope.line(label), scope.place("DESIGN", label)
    plan, ours = scope.column("In the plan"), scope.column("Computed")
    line.cells[ours] = (place.put(statistic, computed, digits),)
    if planned is not None:
        line.cells[plan] = (place.put(f"planned_{statistic}", planned, "plain"),)


@dataclass(eq=False)
class LogRankDesign(Block):
    """The events that a log-rank test needs beside the plan's `events`; then the events seen, and their power.

    `allocation` is 2 for 2:1. `alpha` is two-sided, and by default the trial's.
    """

    endpoint: TimeToEvent
    _: KW_ONLY
    hazard_ratio: float
    power: float
    events: int
    allocation: float = 1
    alpha: float | None = None

    def build(self, scope: Scope) -> None:
        alpha, ratio = self.alpha or scope.trial.alpha, self.hazard_ratio
        label = f"{self.endpoint.label}: hazard ratio {ratio:g}, two-sided alpha {alpha:g}, {self.allocation:g}:1"
        scope.heading(label)
        scope = scope.under(label)
        needed = stats.logrank_events(ratio, self.power, alpha, allocation=self.allocation)
        _figure(scope, f"Events needed for {100 * self.power:g}% power", "events", self.events, needed)
        seen = len(scope.counted.where(self.endpoint.had_event))
        _figure(scope, "Events in these data", "observed_events", None, seen)
        for label, events, planned in [("the plan's", self.events, 100 * self.power), ("these", seen, None)]:
            power = stats.logrank_power(ratio, events, alpha, allocation=self.allocation)
            _figure(scope, f"Power with {label} events (%)", "power", planned, 100 * power, 1)
        scope.exhibit.note("Events and power are by Schoenfeld's formula, at the hazard ratio of the design.")
