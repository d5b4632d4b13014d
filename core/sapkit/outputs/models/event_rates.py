"""Rows of events for each amount of time at risk."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

from sapkit import stats
from sapkit.errors import PlanError
from sapkit.outputs.own.statistic import INTERVAL, CoreStatistic
from sapkit.outputs.scope import Block, Scope
from sapkit.plan import YEAR, Reading, Variable

if TYPE_CHECKING:
    import pandas as pd


@dataclass(eq=False)
class EventRate(Block):
    """Each arm's `events` for `per` years at risk, with exact Poisson limits. Each subject was at risk for so many
    `days`.

    For the incidence of a first event, give an endpoint's `had_event` and `days`. To compare the arms, add the `Effect`
    of a `Regression` that has an `exposure`.
    """

    label: str
    events: Variable
    days: Variable
    _: KW_ONLY
    per: float = 100
    digits: int = 1
    readings: Sequence[Reading] = ()

    def __post_init__(self) -> None:
        if self.events.expect("number", "condition").table is not None or self.days.expect("number").table is not None:
            raise PlanError(f"The events and days of {self.label} must have one value for each subject. Use .count().")

    def build(self, scope: Scope) -> None:
        if scope.counted.records:
            raise PlanError(f"The events of {self.label} are already counted. Put the condition in their own count.")
        years = f"{scope.trial.noun.removesuffix('s')}-years"
        shows = {"Events": "{events:.0f}", years.capitalize(): "{years:.1f}"}
        shows[f"Rate for {self.per:g} {years} ({{ci}})"] = INTERVAL
        scope.heading(self.label)
        CoreStatistic(
            self.label,
            self._rate,
            {"events": self.events, "years": (self.days / YEAR).where(self.days >= 0)},
            shows=shows,
            digits=self.digits,
            name="event_rate",
            method="A rate is all the events over all the time at risk. Its exact Poisson limits take events as "
            "independent.",
            engine="event_rate",
            options={"per": self.per},
        ).build(scope.indented())

    def _rate(self, data: pd.DataFrame, alpha: float) -> dict[str, Any]:
        totals = {name: data[name].sum() for name in ("events", "years")}
        if not totals["years"]:
            return totals | dict.fromkeys(["estimate", "lower", "upper"]) | {"note": "no time at risk"}
        return totals | {
            name: self.per * it for name, it in vars(stats.event_rate(data, "events", "years", alpha)).items()
        }
