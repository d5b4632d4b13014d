"""Rows that compare the arms' proportions, by their difference or their ratio."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any, Literal

from sapkit import stats
from sapkit.errors import NotEstimable, PlanError, suggest
from sapkit.evaluate.values import Values
from sapkit.outputs.model_data import check_subject_level, note_missing_as_no, stratified_by, with_outcome
from sapkit.outputs.own.statistic import INTERVAL, PERCENT_INTERVAL, CoreStatistic
from sapkit.outputs.scope import Block, Scope
from sapkit.outputs.sides import hypothesis, p_label, tested_side
from sapkit.plan import Reading, Variable
from sapkit.plan.declarations import check_alphas
from sapkit.plan.variable import as_condition

if TYPE_CHECKING:
    import pandas as pd

_DIFFERENCES = {
    "wald": "Wald limits and test",
    "newcombe": "Newcombe's limits and the Miettinen-Nurminen score test",
    "mn": "Miettinen-Nurminen limits and score test",
    "mee": "Mee's limits and score test",
    "farrington-manning": "the Farrington-Manning test, and limits from its standard error",
    "agresti-caffo": "Agresti-Caffo limits and test",
}
_RATIOS = {
    "wald": "Wald limits and test on the log scale",
    "score": "score limits and a Wald test",
    "koopman": "Koopman's limits and a Wald test",
}


@dataclass(eq=False)
class _OfProportions(Block):
    where: Variable
    _: KW_ONLY
    strata: Sequence[Variable] = ()
    method: str = "wald"
    sides: int = 2
    better: Literal["higher", "lower"] | None = None
    margin: float | None = None
    alpha: float | None = None
    by: Sequence[Variable] = ()
    label: str = ""
    readings: Sequence[Reading] = ()

    def _check(self, methods: Sequence[str], *, of_ratio: bool) -> None:
        name = type(self).__name__
        check_subject_level([*self.strata, *self.by])
        check_alphas(name, self.alpha)
        if self.method not in methods:
            raise PlanError(
                f"{name} has no method {self.method!r}{' with strata' * bool(self.strata)}. "
                f"{suggest(self.method, methods)}"
            )
        self._side = tested_side(name, self.sides, self.margin, self.better, of_ratio=of_ratio)
        self._strata = {f"stratum{number}": it for number, it in enumerate(self.strata)}
        as_condition(self.where)

    def _compare(self, function: str, data: pd.DataFrame, alpha: float) -> Any:
        options = {"method": self.method, "margin": self.margin, "better": self._side}
        return getattr(stats, function)(data, "y", "arm", list(self._strata), alpha, **options)

    def _build(self, scope: Scope, name: str, function: Any, shows: Mapping[str, str], method: str) -> None:
        what = name.replace("_", " ")
        weights = f", {stratified_by(self.strata)} with Mantel-Haenszel weights," * bool(self.strata)
        scope = with_outcome(scope, self.where)
        note_missing_as_no(scope, self.where)
        who = scope.where(self.where).counted.subjects  # a condition on records must hold on one that is in scope
        had = Variable("condition", None, (), lambda _: Values(who), name=self.where.name, label=self.where.label)
        CoreStatistic(
            self.label or what.capitalize(),
            function,
            {"y": had, **self._strata},
            compare=True,
            shows={**shows, p_label(self._side, self.margin): "{p}"},
            by=self.by,
            name=name,
            alpha=self.alpha,
            method=f"The {what}{weights} has {method}",
            engine=name,
            options={"strata": list(self._strata), "method": self.method, "better": self._side},
        ).build(scope.counting(scope.base))


@dataclass(eq=False)
class RiskDifference(_OfProportions):
    """Each arm's percentage `where` a condition holds, less the control's, with its limits and test.

    `method` is as in `stats.risk_difference`. With `sides=1` the test is one-sided, and `better` says which proportion
    favours the arm. With a `margin`, such as 0.1, it is of non-inferiority. `nnt` adds the number needed to treat. `by`
    gives a line for each level of each factor. `label` replaces "Risk difference", where a table has several.
    """

    _: KW_ONLY
    nnt: bool = False

    def __post_init__(self) -> None:
        self._check(list(_DIFFERENCES)[: 3 if self.strata else None], of_ratio=False)
        if (self.margin or 0) >= 1:
            raise PlanError(f"The margin is a proportion, such as 0.1 for 10 percentage points; got {self.margin:g}.")
        if self.nnt and self.better is None:
            raise PlanError(
                'A number needed to treat needs better="higher" or "lower": the proportion that is a benefit.'
            )

    def build(self, scope: Scope) -> None:
        shows = {f"{self.label or 'Risk difference'}, % ({{ci}})": PERCENT_INTERVAL}
        points = None if self.margin is None else round(100 * self.margin, 9)
        limits = "Sato's variance" if self.strata and self.method == "wald" else _DIFFERENCES[self.method]
        method = f"{limits}. {hypothesis('difference', self._side, points, of_ratio=False, unit='percentage points')}"
        if self.nnt:
            shows["Number needed to treat ({ci})"] = "{nnt:.1f} ({nnt_lower:.1f}, {nnt_upper:.1f})"
            method += (
                " The number needed to treat is 1 over the difference, and is below 0 for harm. Where its limits have "
                "different signs, the interval runs from the first through infinity to the second."
            )
        self._build(scope, "risk_difference", self._difference, shows, method)

    def _difference(self, data: pd.DataFrame, alpha: float) -> dict[str, Any]:
        found = self._compare("risk_difference", data, alpha)
        row = vars(found) | dict.fromkeys(["nnt", "nnt_lower", "nnt_upper"])
        try:
            needed = stats.number_needed_to_treat(found)
        except NotEstimable as reason:
            return row | {"note": found.note or str(reason)}
        if self.better == "lower":
            return row | {"nnt": -needed.estimate, "nnt_lower": -needed.upper, "nnt_upper": -needed.lower}
        return row | {"nnt": needed.estimate, "nnt_lower": needed.lower, "nnt_upper": needed.upper}


@dataclass(eq=False)
class RelativeRisk(_OfProportions):
    """Each arm's proportion `where` a condition holds, over the control's. The options are those of `RiskDifference`.

    `method` is as in `stats.relative_risk`. The `margin` is the ratio at which an arm is inferior, such as 0.8.
    """

    def __post_init__(self) -> None:
        self._check(list(_RATIOS)[: 1 if self.strata else None], of_ratio=True)

    def build(self, scope: Scope) -> None:
        limits = "Greenland and Robins's variance" if self.strata else _RATIOS[self.method]
        method = f"{limits}. {hypothesis('ratio', self._side, self.margin, of_ratio=True)}"
        shows = {f"{self.label or 'Relative risk'} ({{ci}})": INTERVAL}
        self._build(scope, "relative_risk", self._ratio, shows, method)

    def _ratio(self, data: pd.DataFrame, alpha: float) -> Any:
        return self._compare("relative_risk", data, alpha)
