"""A model of an outcome on the arm and covariates, fitted for the blocks that show treatment effects."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from sapkit import stats
from sapkit.errors import NotEstimable, PlanError
from sapkit.evaluate.study import chosen
from sapkit.exhibit.evidence import Calculation, Estimate
from sapkit.exhibit.results import Entry, Recorder, confidence
from sapkit.outputs.model_data import calculation, estimated, model_of, own_row, records_frame
from sapkit.outputs.scope import Scope
from sapkit.plan import EVERYONE, Choice, Variable
from sapkit.plan.node import Declaration

if TYPE_CHECKING:
    import pandas as pd

    from sapkit.stats.regression.ls_means import MeansFit

EFFECT_STATISTICS = ("difference", "odds_ratio", "rate_ratio", "p")
# Each family's effect, and its method in words.
_FAMILIES = {
    "linear": ("difference", "linear regression"),
    "logistic": ("odds_ratio", "logistic regression"),
    "poisson": ("rate_ratio", "Poisson regression with the Pearson scale"),
    "gee": ("rate_ratio", "Poisson GEE with sandwich errors"),
}


@dataclass(frozen=True)
class FittedModel:
    """Gives rows of estimates or, with no `fit`, the `reason` for that."""

    source: Calculation
    fit: MeansFit | None
    reason: str = ""

    def coefficient(self, term: str) -> Mapping[str, Any]:
        return self._row(lambda fit: own_row(fit, fit.coefficients, term), self.source.gives("effect", term))

    def difference(self, first: dict[str, Any], second: dict[str, Any]) -> Mapping[str, Any]:
        return self._row(lambda fit: fit.difference(first, second), self.source.gives("effect", [first, second]))

    def test(self, term: str) -> Mapping[str, Any]:
        return self._row(lambda fit: fit.type3.loc[term], self.source.gives("test", term))

    def _row(self, read: Callable[[MeansFit], Any], evidence: Estimate) -> Mapping[str, Any]:
        fit = self.fit
        return {"note": self.reason, "evidence": evidence} if fit is None else estimated(lambda: read(fit), evidence)


@dataclass(eq=False)
class Regression(Declaration):
    """`outcome`, on the records `where` a condition holds, against the arm and the `covariates`.

    A "gee" has several records for a subject, with a `time` that is also a term. `working` is its correlation, for
    which "ar1" needs the `visit` number.
    """

    label: str
    outcome: Variable
    family: Literal["linear", "logistic", "poisson", "gee"]
    covariates: Sequence[Variable] = ()
    _: KW_ONLY
    where: Variable = EVERYONE
    time: Variable | None = None
    visit: Variable | None = None
    working: str | Choice[str] = "exchangeable"

    def __post_init__(self) -> None:
        if self.family not in _FAMILIES or (self.family == "gee") != (self.time is not None):
            raise PlanError(
                f"{self.label}: the family must be one of {', '.join(_FAMILIES)}; gee, and only gee, has a time."
            )
        self.outcome.expect("number")

    @property
    def statistic(self) -> str:
        return _FAMILIES[self.family][0]

    def heading(self, scope: Scope) -> str:
        return f"{self.statistic.replace('_', ' ').capitalize()}\n({confidence(scope.trial.alpha)})"

    def data(self, scope: Scope, **more: Variable) -> pd.DataFrame:
        extras = {name: it for name, it in {"time": self.time, "visit": self.visit}.items() if it is not None}
        covariates = {f"x{number}": it for number, it in enumerate(self.covariates)}
        return records_frame(scope.where(self.where), self.outcome, **extras, **covariates, **more)

    def fit(self, scope: Scope, data: pd.DataFrame, terms: str, name: str) -> FittedModel:
        """`terms` come first, so that a covariate gives way to them. `name` is the model's in footnotes."""
        alpha, method = scope.trial.alpha, _FAMILIES[self.family][1]
        formula = " + ".join(
            [f"y ~ {terms}", *["time"] * (self.time is not None), *(f"x{n}" for n in range(len(self.covariates)))]
        )
        working = chosen(scope.study, self.working)
        if self.family == "gee":
            method += f" and an {working.replace('ar1', 'AR(1)')} working correlation"
            data = self._without_empty_classes(scope, data, name)
        scope.exhibit.method(f"Estimates are from {method}.", *EFFECT_STATISTICS)
        source = calculation(self.family, data, alpha=alpha, working=working, **model_of(formula))
        if data["arm"].nunique() < 2:
            return FittedModel(source, None, "only one group")
        try:
            fit = self._fit(data, formula, working, alpha)
        except NotEstimable as reason:
            return FittedModel(
                source, None, re.sub(r"\bx(\d+)\b", lambda it: self.covariates[int(it[1])].label, str(reason))
            )
        if self.family == "gee":
            correlation: float = fit.correlation  # type: ignore[attr-defined]
            scope.recorder(name).put("working_correlation", correlation, 3, evidence=source.gives("correlation"))
        scope.left_out(fit.omitted, "records left out of the model, with a term missing", name)
        notes = fit.coefficients["note"].to_dict()
        for number, covariate in enumerate(self.covariates):
            dropped = ["collinear" in note for term, note in notes.items() if term.partition("[")[0] == f"x{number}"]
            if any(dropped):
                part = "was" if all(dropped) else "had a level"
                scope.exhibit.note(f"{covariate.label} {part} dropped, being constant or aliased.", name)
        return FittedModel(source, fit)

    def _without_empty_classes(self, scope: Scope, data: pd.DataFrame, name: str) -> pd.DataFrame:
        """A covariate's class with no event has a rate of 0, which stops a GEE and says nothing of the arms."""
        for number, covariate in enumerate(self.covariates):
            if covariate.kind == "category" and data["y"].any():
                empty = data.groupby(f"x{number}")["y"].transform("sum") == 0
                scope.left_out(empty.sum(), f"records left out, in a class of {covariate.label} with no event", name)
                data = data[~empty]
        return data

    def _fit(self, data: pd.DataFrame, formula: str, working: str, alpha: float) -> MeansFit:
        if self.family == "gee":
            visit = None if self.visit is None else "visit"
            return stats.gee(data, formula, "subject", "poisson", working, alpha, visit=visit)
        if self.family == "poisson":
            return stats.poisson(data, formula, alpha, scale="pearson")
        return getattr(stats, self.family)(data, formula, alpha)

    def effect(self, recorder: Recorder, row: Mapping[str, Any], statistic: str = "") -> tuple[Entry, Entry]:
        """An effect on the linear scale, as its interval and its p-value."""
        recorder.take("se" if self.family == "linear" else "log_se", row, "se", 3)
        if self.family != "linear":
            with np.errstate(over="ignore"):  # a very wide interval ends at infinity
                row = {**row, **{name: np.exp(row.get(name, math.nan)) for name in ("estimate", "lower", "upper")}}
            row["evidence"] = row["evidence"]._replace(what="ratio")
        interval = recorder.interval(statistic or self.statistic, row, 1 if self.family == "linear" else "ratio")
        return interval, (recorder.take("p", row, "p", "p"),)
