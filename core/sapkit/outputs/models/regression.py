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
from sapkit.exhibit.results import Digits, Entry, Recorder, confidence
from sapkit.outputs.model_data import calculation, estimated, expect_one_each, model_of, own_row, records_frame
from sapkit.outputs.scope import Scope
from sapkit.plan import EVERYONE, Choice, Variable
from sapkit.plan.node import Declaration

if TYPE_CHECKING:
    import pandas as pd

    from sapkit.stats.regression.ls_means import MeansFit

EFFECT_STATISTICS = ("difference", "odds_ratio", "rate_ratio", "p")
# The effect of each family, or of a GEE's distribution, and its name.
_FAMILIES = {
    "linear": ("difference", "linear"),
    "logistic": ("odds_ratio", "logistic"),
    "poisson": ("rate_ratio", "Poisson"),
    "negative_binomial": ("rate_ratio", "negative binomial"),
}
_DISTRIBUTIONS = {"normal": "linear", "binomial": "logistic", "poisson": "poisson"}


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

    Only a "gee" may have several records for a subject. It has a `time` that is also a term, and a `distribution`.
    `working` is its correlation, for which "ar1" needs the `visit` number. A count may have an `exposure`, whose log is
    the offset. A "poisson" model's `scale` is Pearson's estimate, or "fixed" at 1. `digits` are the effect's decimals.
    """

    label: str
    outcome: Variable
    family: Literal["linear", "logistic", "poisson", "negative_binomial", "gee"]
    covariates: Sequence[Variable] = ()
    _: KW_ONLY
    where: Variable = EVERYONE
    time: Variable | None = None
    visit: Variable | None = None
    working: str | Choice[str] = "exchangeable"
    distribution: Literal["normal", "binomial", "poisson"] | None = None
    scale: Literal["pearson", "fixed"] = "pearson"
    exposure: Variable | None = None
    digits: int | None = None

    def __post_init__(self) -> None:
        is_gee = self.family == "gee"
        if self.family not in [*_FAMILIES, "gee"] or is_gee != (self.time is not None):
            raise PlanError(
                f"{self.label}: the family must be one of {', '.join(_FAMILIES)}, gee; gee, and only gee, has a time."
            )
        if self.distribution not in [None, *_DISTRIBUTIONS] or (self.distribution and not is_gee):
            raise PlanError(f"{self.label}: only a gee has a distribution, one of {', '.join(_DISTRIBUTIONS)}.")
        if self.scale not in ("pearson", "fixed") or (self.scale == "fixed" and self.family != "poisson"):
            raise PlanError(f"{self.label}: only a poisson model has a scale to choose, pearson or fixed.")
        if self.exposure is not None and self.statistic != "rate_ratio":
            raise PlanError(f"{self.label}: only a model of a count has an exposure.")
        if self.outcome.kind == "condition" and self.kind == "logistic":
            self.outcome = self.outcome.as_number()
        self.outcome.expect("number")

    @property
    def kind(self) -> str:
        """The family; for a GEE, that of the same model of independent records."""
        return _DISTRIBUTIONS[self.distribution or "poisson"] if self.family == "gee" else self.family

    @property
    def statistic(self) -> str:
        """The name of the effect in results.csv."""
        return _FAMILIES[self.kind][0]

    def heading(self, scope: Scope) -> str:
        return f"{self.statistic.replace('_', ' ').capitalize()}\n({confidence(scope.trial.alpha)})"

    def data(self, scope: Scope, **more: Variable) -> pd.DataFrame:
        extras = {name: it for name, it in {"time": self.time, "visit": self.visit}.items() if it is not None}
        covariates = {f"x{number}": it for number, it in enumerate(self.covariates)}
        extras |= {} if self.exposure is None else {"offset": self.exposure}
        data = records_frame(scope.where(self.where), self.outcome, **extras, **covariates, **more)
        if self.family != "gee":
            expect_one_each(scope, data["subject"].to_numpy(), f"The {self.family} model of {self.label}", "use a gee")
        elif self.distribution is None:
            self._take_for_a_count(scope, data)
        if self.exposure is not None:
            data["offset"] = np.log(data["offset"].where(data["offset"] > 0))
        return data

    def _take_for_a_count(self, scope: Scope, data: pd.DataFrame) -> None:
        mend = 'Give its Regression a distribution: "normal" for a score, "binomial" or "poisson".'
        if ((data["y"] < 0) | (data["y"] % 1 != 0)).any():
            raise PlanError(f"{self.label} is not a count, which is what a GEE is of by default. {mend}")
        warning = f"The GEE of {self.label} takes it for a count, and is Poisson, since the plugin does not say. {mend}"
        scope.exhibit.note(warning)
        if warning not in scope.study.notices:
            scope.study.notices.append(warning)

    def _in_words(self, working: str) -> str:
        name, offset = (
            _FAMILIES[self.kind][1],
            "" if self.exposure is None else f", offset by the log of {self.exposure.label or 'the exposure'}",
        )
        if self.family == "gee":
            return (
                f"{name} GEE with sandwich errors and an {working.replace('ar1', 'AR(1)')} working correlation{offset}"
            )
        scale = {"pearson": " with the Pearson scale", "fixed": " with the scale fixed at 1"}[self.scale]
        return f"{name} regression{scale * (self.family == 'poisson')}{offset}"

    def fit(self, scope: Scope, data: pd.DataFrame, terms: str, name: str) -> FittedModel:
        """`terms` come first, so that a covariate gives way to them. `name` is the model's in footnotes."""
        alpha, working = scope.trial.alpha, chosen(scope.study, self.working)
        formula = " + ".join(
            [f"y ~ {terms}", *["time"] * (self.time is not None), *(f"x{n}" for n in range(len(self.covariates)))]
        )
        if self.kind == "negative_binomial" or (self.family, self.kind) == ("gee", "poisson"):
            data = self._without_empty_classes(scope, data, name)
        scope.exhibit.method(f"Estimates are from {self._in_words(working)}.", *EFFECT_STATISTICS)
        options = {"working": working, **model_of(formula)} | ({"scale": "fixed"} if self.scale == "fixed" else {})
        options |= {"distribution": self.distribution} if self.distribution not in (None, "poisson") else {}
        source = calculation(self.family, data, alpha=alpha, **options)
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
        if self.family == "negative_binomial":
            dispersion: float = fit.dispersion.estimate  # type: ignore[attr-defined]
            scope.recorder(name).put("dispersion", dispersion, 3, evidence=source.gives("dispersion"))
            if not dispersion:
                scope.exhibit.note("the counts vary no more than Poisson's, so the dispersion is 0.", name)
        scope.left_out(fit.omitted, "with a covariate missing", name, fate="left out of the model", noun=self._noun)
        notes = fit.coefficients["note"].to_dict()
        for number, covariate in enumerate(self.covariates):
            dropped = ["collinear" in note for term, note in notes.items() if term.partition("[")[0] == f"x{number}"]
            if any(dropped):
                part = "was" if all(dropped) else "had a level"
                scope.exhibit.note(
                    f"{covariate.label} {part} dropped, since it does not vary or the other terms determine it.", name
                )
        return FittedModel(source, fit)

    @property
    def _noun(self) -> str:
        """What the model's rows are, if not subjects."""
        return "assessments" * (self.time is not None)

    def _without_empty_classes(self, scope: Scope, data: pd.DataFrame, name: str) -> pd.DataFrame:
        """A covariate's class with no event has a rate of 0, which stops the fit and says nothing of the arms."""
        for number, covariate in enumerate(self.covariates):
            if covariate.kind == "category" and data["y"].any():
                empty = data.groupby(f"x{number}")["y"].transform("sum") == 0
                scope.left_out(empty.sum(), f"in a class of {covariate.label} that has no event", name, noun=self._noun)
                data = data[~empty]
        return data

    def _fit(self, data: pd.DataFrame, formula: str, working: str, alpha: float) -> MeansFit:
        offset = None if self.exposure is None else "offset"
        if self.family == "gee":
            visit, family = None if self.visit is None else "visit", self.distribution or "poisson"
            return stats.gee(data, formula, "subject", family, working, alpha, visit=visit, offset=offset)
        if self.family == "poisson":
            return stats.poisson(data, formula, alpha, offset=offset, scale=self.scale)
        if self.family == "negative_binomial":
            return stats.negative_binomial(data, formula, alpha, offset=offset)
        return getattr(stats, self.family)(data, formula, alpha)

    def effect(self, recorder: Recorder, row: Mapping[str, Any], statistic: str = "") -> tuple[Entry, Entry]:
        """An effect on the linear scale, as its interval and its p-value."""
        recorder.take("se" if self.kind == "linear" else "log_se", row, "se", 3)
        if self.kind != "linear":
            with np.errstate(over="ignore"):  # a very wide interval ends at infinity
                row = {**row, **{name: np.exp(row.get(name, math.nan)) for name in ("estimate", "lower", "upper")}}
            row["evidence"] = row["evidence"]._replace(what="ratio")
        usual: Digits = 1 if self.kind == "linear" else "ratio"
        interval = recorder.interval(statistic or self.statistic, row, usual if self.digits is None else self.digits)
        return interval, (recorder.take("p", row, "p", "p"),)
