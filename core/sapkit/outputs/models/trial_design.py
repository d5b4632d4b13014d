"""Rows that recompute a trial's design and set it beside the plan's own figures."""

from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass

import numpy as np

from sapkit import stats
from sapkit.derive import TimeToEvent
from sapkit.evaluate.values import Array
from sapkit.outputs.scope import Block, Scope
from sapkit.outputs.selection import Selection
from sapkit.plan import Variable
from sapkit.plan.declarations import check_alphas, declared_levels


def _figure(
    scope: Scope,
    label: str,
    statistic: str,
    planned: float | None,
    computed: float | Array,
    digits: int = 0,
    reason: str = "",
) -> None:
    """`computed` is a number, or the subjects to count."""
    line, recorder = scope.line(label), scope.recorder("DESIGN", label)
    plan, ours = scope.column("In the plan"), scope.column("Computed")
    line.cells[ours] = (
        recorder.count(statistic, computed)
        if isinstance(computed, np.ndarray)
        else recorder.put(statistic, computed, digits, reason),
    )
    if planned is not None:
        line.cells[plan] = (recorder.put(f"planned_{statistic}", planned, "plain"),)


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

    def __post_init__(self) -> None:
        check_alphas("LogRankDesign", self.alpha)

    def build(self, scope: Scope) -> None:
        alpha, ratio = self.alpha or scope.trial.alpha, self.hazard_ratio
        label = f"{self.endpoint.label}: hazard ratio {ratio:g}, two-sided alpha {alpha:g}, {self.allocation:g}:1"
        scope.heading(label)
        scope = scope.under(label)
        needed = stats.logrank_events(ratio, self.power, alpha, allocation=self.allocation)
        _figure(scope, f"Events needed for {100 * self.power:g}% power", "events", self.events, needed)
        comparisons = self._events_seen(scope)
        for pair, seen in comparisons.items():
            _figure(scope, f"Events in these data{pair}", "observed_events", None, seen.subjects)
        powers: list[tuple[str, int, float | None]] = [("the plan's events", self.events, 100 * self.power)]
        powers += [(f"these events{pair}", len(seen), None) for pair, seen in comparisons.items()]
        for label, events, planned in powers:
            power = stats.logrank_power(ratio, events, alpha, allocation=self.allocation)
            _figure(scope, f"Power with {label} (%)", "power", planned, 100 * power, 1)
        scope.exhibit.method(
            "Events and power are by Schoenfeld's formula, at the hazard ratio of the design.", "events", "power"
        )

    def _events_seen(self, scope: Scope) -> dict[str, Selection]:
        """With more than two arms, each comparison has only the events of its own two."""
        trial, seen = scope.trial, scope.counted.where(self.endpoint.had_event)
        arms = declared_levels(trial.arm)
        if len(arms) < 3 or trial.control not in arms:
            return {"": seen}
        return {
            f", {label} vs {arms[trial.control]}": seen.where(trial.arm.is_in(code, trial.control))
            for code, label in arms.items()
            if code != trial.control
        }


@dataclass(eq=False)
class TwoStageDesign(Block):
    """A two-stage design's error rates, as planned and at the size attained, and its rules beside the `success`es.

    The first stage is the first subjects by the date `entered`. `rates` are those of the null and the alternative,
    and `claimed` the plan's type I error and power.
    """

    success: Variable
    entered: Variable
    _: KW_ONLY
    first_n: int
    stop_at_most: int
    n: int
    succeed_at_least: int
    rates: tuple[float, float]
    claimed: tuple[float, float]

    def build(self, scope: Scope) -> None:
        attained, rule = len(scope.counted), {"first_n": self.first_n, "stop_at_most": self.stop_at_most}
        for title, n, claimed in [
            ("As planned", self.n, self.claimed),
            ("At the size attained", attained, (None, None)),
        ]:
            scope.heading(title)
            inner = scope.under(title)
            _figure(
                inner,
                "Evaluable patients",
                "n",
                self.n if claimed[0] else None,
                n if claimed[0] else scope.counted.subjects,
            )
            for name, rate, stated in zip(("type_1_error", "power"), self.rates, claimed, strict=True):
                possible = n >= max(self.first_n, self.succeed_at_least)
                chance = (
                    stats.two_stage(rate, n=n, succeed_at_least=self.succeed_at_least, **rule).success
                    if possible
                    else math.nan
                )
                label = f"{name.capitalize().replace('_1_', ' I ')} at a rate of {100 * rate:g}%"
                _figure(inner, label, name, stated, chance, 4, "too few patients for the rule")

        scope.exhibit.method("Error rates are exact binomial sums over both stages.", "type_1_error", "power")
        scope.heading("The rules and these data")
        inner, study = scope.under("Observed"), scope.study
        evaluable = np.flatnonzero(scope.counted.subjects)
        evaluable = evaluable[np.argsort(study[self.entered].data[evaluable], kind="stable")]
        first, successes = (who[study[self.success].data[who]] for who in (evaluable[: self.first_n], evaluable))
        _figure(
            inner,
            f"Successes in the first {self.first_n}; the trial stops at no more than",
            "n",
            self.stop_at_most,
            first,
        )
        _figure(inner, "Successes in all; promising at no fewer than", "n", self.succeed_at_least, successes)
        scope.exhibit.finding(self._verdict(len(first), len(successes), len(evaluable), study.whole is not None))

    def _verdict(self, first: int, successes: int, size: int, is_interim: bool) -> str:
        if size < self.first_n:
            return "The first stage is not complete, so the plan's rules give no verdict."
        if first > self.stop_at_most and successes >= self.succeed_at_least:
            return "By the plan's rules, these data are promising."
        if first > self.stop_at_most and is_interim and size < self.n:
            return "The first stage is passed. The second is not complete, so the plan's rules give no verdict."
        return "By the plan's rules, these data are not promising."
