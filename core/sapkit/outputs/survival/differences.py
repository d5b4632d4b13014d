"""Rows that compare the arms' curves with no assumption of proportional hazards."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any, Literal

from sapkit import stats
from sapkit.errors import PlanError
from sapkit.outputs.own.statistic import INTERVAL, PERCENT_INTERVAL, CoreStatistic
from sapkit.outputs.scope import Scope
from sapkit.outputs.sides import hypothesis, p_label, tested_side
from sapkit.outputs.survival.sample import UNITS, Sample, SurvivalBlock
from sapkit.outputs.table_and_figure import Figure
from sapkit.plan import Variable

if TYPE_CHECKING:
    from collections.abc import Sequence

    import pandas as pd


@dataclass(eq=False)
class _Difference(SurvivalBlock):
    time: float
    _: KW_ONLY
    sides: int = 2
    better: Literal["higher", "lower"] = "higher"
    margin: float | None = None
    by: Sequence[Variable] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.strata or not self.time > 0:
            raise PlanError(f"{type(self).__name__} needs a time above 0, and cannot be stratified.")
        self._side = tested_side(type(self).__name__, self.sides, self.margin, self.better, of_ratio=False)
        self._when = f"{self.time:g} {self.unit.removesuffix('s' * (self.time == 1))}"

    def _has_arm_line(self, scope: Scope) -> bool:
        return not (self.by or isinstance(scope.exhibit.output, Figure))

    def _statistic(self, scope: Scope, label: str, function: Any, engine: str, **details: Any) -> None:
        times = (self.endpoint.days / UNITS[self.unit]).named(self.endpoint.name)
        columns, options = (
            {"time": times, "event": self.endpoint.had_event},
            {"time": self.time, "better": self._side, "margin": self.margin},
        )
        CoreStatistic(
            label, function, columns, alpha=self.alpha, name=engine, engine=engine, options=options, **details
        ).build(scope)

    def _compare(self, scope: Scope, label: str, engine: str, interval: str, method: str) -> None:
        def difference(data: pd.DataFrame, alpha: float) -> Any:
            options = {"margin": self.margin, "better": self._side}
            return getattr(stats, engine)(data, "time", "event", "arm", self.time, alpha, **options)

        shows = {f"{label} ({{ci}})": interval, p_label(self._side, self.margin): "{p}"}
        if scope.versus_control() or not self._has_arm_line(scope):
            self._statistic(scope, label, difference, engine, compare=True, shows=shows, by=self.by, method=method)


@dataclass(eq=False)
class RestrictedMean(_Difference):
    """Each arm's mean event-free time up to `time`, in `unit`, and its difference from the control's.

    `sides`, `better`, `margin` (in `unit`) and `by` are as in `RiskDifference`.
    """

    def build(self, scope: Scope) -> None:
        def mean(data: pd.DataFrame, alpha: float) -> Any:
            return stats.restricted_mean(data, "time", "event", self.time, alpha)

        method = "A restricted mean is the area under the Kaplan-Meier curve, with normal limits."
        if self._has_arm_line(scope):
            self._statistic(scope, f"Restricted mean to {self._when}", mean, "restricted_mean", method=method)
        test = hypothesis("difference", self._side, self.margin, of_ratio=False, unit=self.unit)
        label = f"Difference of restricted means to {self._when}"
        self._compare(
            scope,
            label,
            "restricted_mean_difference",
            INTERVAL,
            test if self._has_arm_line(scope) else f"{method} {test}",
        )


@dataclass(eq=False)
class LandmarkDifference(_Difference):
    """Each arm's percentage free of the event at `time`, in `unit`, and its difference from the control's.

    `sides`, `better`, `margin` and `by` are as in `RiskDifference`.
    """

    def build(self, scope: Scope) -> None:
        if self._has_arm_line(scope):
            sample, label = Sample(self, scope), f"Event-free at {self._when}"
            recorder = scope.recorder(self.endpoint.name, label)
            rates = [sample.rate(recorder.of(it.label), it.members, self.time) for it in scope.shown]
            scope.fill(scope.line(f"{label}, % ({sample.ci})"), rates)
        points = None if self.margin is None else round(100 * self.margin, 9)
        method = "A difference of Kaplan-Meier rates has normal limits, from the sum of their Greenwood variances. "
        method += hypothesis("difference", self._side, points, of_ratio=False, unit="percentage points")
        self._compare(scope, f"Difference at {self._when}, %", "landmark_difference", PERCENT_INTERVAL, method)
