"""Rows of weighted and one-sided log-rank tests."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Literal

import numpy as np

from sapkit import stats
from sapkit.errors import PlanError, suggest
from sapkit.outputs.model_data import contrast, stratified_by, tested, versus
from sapkit.outputs.scope import Scope
from sapkit.outputs.sides import tested_side
from sapkit.outputs.survival.sample import Sample, SurvivalBlock

_Weights = str | tuple[float, float]
_NAMES = {
    "logrank": "Log-rank",
    "wilcoxon": "Gehan-Wilcoxon",
    "tarone": "Tarone-Ware",
    "peto": "Peto",
    "modified-peto": "Modified Peto",
}


def _named(weights: _Weights) -> str:
    if not isinstance(weights, str) and len(weights) == 2 and min(weights) >= 0:
        return f"Fleming-Harrington ({weights[0]:g}, {weights[1]:g})"
    if not isinstance(weights, str) or weights not in _NAMES:
        raise PlanError(f"Weights are (rho, gamma), or a name; got {weights!r}. {suggest(str(weights), _NAMES)}")
    return _NAMES[weights]


@dataclass(eq=False)
class _RankTest(SurvivalBlock):
    _: KW_ONLY
    sides: int = 2
    better: Literal["higher", "lower"] = "lower"

    def __post_init__(self) -> None:
        super().__post_init__()
        self._side = tested_side(type(self).__name__, self.sides, None, self.better, of_ratio=True)

    def _lines(self, scope: Scope, label: str, function: str, name: str, weights: object) -> None:
        sample, is_combo = Sample(self, scope), function == "max_combo"
        lines = [
            scope.line(f"{label}, {it}")
            for it in ("most extreme z" if is_combo else "z", f"{'one-sided ' * (self.sides == 1)}p-value")
        ]
        for pair in scope.pairs():
            arm, control = pair.two_arms()
            group = contrast(control.members, arm.members)  # the arm is the first level
            who = sample.everyone.keep(None, ~np.isnan(group))
            options = {"weights": weights, "better": self._side}
            test = partial(
                getattr(stats, function),
                sample.data(who, group=group),
                "days",
                "event",
                "group",
                sample.strata,
                **options,
            )
            row = dict(tested(test, sample.calculation(name, who, {"group": group}, stratified=True, **options)))
            row["z"] = (
                min(row["z"], key=lambda z: abs(abs(z) - abs(row["statistic"])))
                if is_combo and "z" in row
                else row.get("z", np.nan)
            )
            pair.left_out(row.get("omitted", 0), "with no stratum", fate="left out of the log-rank test")
            recorder = scope.recorder(self.endpoint.name, label).of(versus(arm, control))
            lines[0].cells[scope.column_of_comparison(arm)] = (recorder.take(f"{name}_z", row, "z", 2),)
            lines[1].cells[scope.column_of_comparison(arm)] = (recorder.take(f"{name}_p", row, "p", "p"),)
        sides = "two-sided" if self.sides == 2 else f"one-sided, for a {self.better} hazard than the control's"
        scope.exhibit.method(
            f"{label}: {scope.direction}, {stratified_by(sample.factors)}, and {sides}. A z below 0 means fewer "
            "events in "
            "the arm than expected.",
            name,
        )


@dataclass(eq=False)
class WeightedLogRank(_RankTest):
    """Each arm against the control, with `weights` as in `stats.logrank`. With `sides=1`, `better` is the hazard's
    side.
    """

    weights: _Weights = "logrank"

    def __post_init__(self) -> None:
        super().__post_init__()
        _named(self.weights)

    def build(self, scope: Scope) -> None:
        self._lines(scope, f"{_named(self.weights)} test", "logrank", "weighted_logrank", self.weights)


@dataclass(eq=False)
class MaxCombo(_RankTest):
    """Each arm against the control, by the most extreme of several weighted log-rank tests."""

    weights: Sequence[_Weights] = ((0, 0), (1, 0), (0, 1), (1, 1))

    def __post_init__(self) -> None:
        super().__post_init__()
        self._named = ", ".join(map(_named, self.weights)).replace(", Fleming-Harrington", ",")

    def build(self, scope: Scope) -> None:
        self._lines(scope, "Max-combo test", "max_combo", "max_combo", list(self.weights))
        scope.exhibit.note(f"The max-combo test has the weights {self._named}.")
