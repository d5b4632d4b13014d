"""Rows that compare the arms' scores over time by a mixed model."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from sapkit import stats
from sapkit.errors import NotEstimable
from sapkit.evaluate.study import chosen
from sapkit.exhibit.charts import LineChart, Series
from sapkit.exhibit.evidence import Calculation
from sapkit.exhibit.lines import Line
from sapkit.exhibit.results import Digits, Recorder, confidence
from sapkit.outputs.model_data import arm_numbers, calculation, listed, model_of, records_frame, versus
from sapkit.outputs.scope import Block, Scope, for_each_pair
from sapkit.outputs.table_and_figure import Figure
from sapkit.outputs.ticks import visit_ticks
from sapkit.plan import Choice, Reading, Variable
from sapkit.plan.declarations import declared_levels

if TYPE_CHECKING:
    import pandas as pd


@dataclass(eq=False)
class RandomSlopes(Block):
    """The fixed effects of arm, time and their product on `value`, with a random intercept and slope.

    `covariance` is "un" or "vc".
    """

    value: Variable
    time: Variable
    _: KW_ONLY
    covariance: str | Choice[str] = "un"
    readings: Sequence[Reading] = ()

    @for_each_pair
    def build(self, scope: Scope) -> None:
        covariance, data = chosen(scope.study, self.covariance), records_frame(scope, self.value, time=self.time)
        comparison = versus(*scope.two_arms())
        terms = {"arm": "Treatment", "time": self.time.label, "arm:time": f"Treatment × {self.time.label}"}
        rows: Mapping[str, Mapping[str, Any]]
        variances = []
        try:
            fit = stats.random_slopes(data, "y ~ arm * time", "subject", "time", covariance)
            rows = {term: fit.coefficients.loc[term].to_dict() for term in terms}
            variances = fit.covariance_parameters["estimate"].tolist()
            if not fit.positive_definite:
                told = "the random effects' estimated covariance is not positive definite."
                scope.exhibit.note(told if scope.path else told.capitalize(), ", ".join(scope.path))
        except NotEstimable as reason:
            rows = {term: {"note": str(reason)} for term in terms}

        sizes, subject = scope.recorder(self.value).of(comparison), data["subject"].to_numpy()
        source = calculation(
            "random_slopes",
            data,
            covariance=covariance,
            start=variances,
            alpha=scope.trial.alpha,
            **model_of("arm * time"),
        )
        n, records = sizes.count("n", np.unique(subject)), sizes.count("records", subject)
        for term, label in terms.items():
            line, recorder = scope.line(label), scope.recorder(self.value, label).of(comparison)
            row = {**rows[term], "evidence": source.gives("effect", term)}
            line.cells[scope.column(f"{scope.trial.noun.capitalize()}\n(assessments)")] = (
                (n, " (", records, ")") if term == "arm" else ()
            )
            for name, (heading, digits) in _EFFECT_COLUMNS.items():
                line.cells[scope.column(heading)] = (recorder.take(name, row, name, digits),)
        kind = "correlated" if covariance == "un" else "independent"
        scope.exhibit.method(
            f"Linear mixed models by REML, with {kind} random intercepts and slopes, and containment degrees of "
            f"freedom (DF). Treatment is {scope.direction}.",
            "estimate",
            "se",
            "df",
            "p",
        )


_EFFECT_COLUMNS: Mapping[str, tuple[str, Any]] = {
    "estimate": ("Estimate", 4),
    "se": ("Standard error", 4),
    "df": ("DF", 0),
    "p": ("P-value", "p"),
}


@dataclass(eq=False)
class RepeatedMeasures(Block):
    """At each visit, each arm's LS-mean of `value` and its difference from the control's, with Kenward-Roger df.

    One MMRM of all the arms has arm, visit, their product and the `covariates`. The `covariances` are tried in turn
    until one converges. In a `Figure`, the LS-means are drawn.
    """

    value: Variable
    visit: Variable
    _: KW_ONLY
    covariates: Sequence[Variable] = ()
    covariances: Sequence[str] = ("un",)
    digits: int = 2
    readings: Sequence[Reading] = ()

    def build(self, scope: Scope) -> None:
        visits, arms = declared_levels(self.visit), arm_numbers(scope)
        others = {f"x{number}": covariate for number, covariate in enumerate(self.covariates)}
        data = records_frame(scope, self.value, visit=self.visit, **others)
        data["visit"] = data["visit"].map({code: number for number, code in enumerate(visits)}).astype(float)
        means, differences = self._estimates(scope, data, list(others))
        subject, arm, visit = (data[name].to_numpy() for name in ("subject", "arm", "visit"))
        ci, series = confidence(scope.trial.alpha), {it.label: [] for it in arms.values()}  # type: ignore[var-annotated]
        for number, label in enumerate(visits.values()):
            line, recorder = scope.line(label), scope.recorder(self.value, label)
            for code, group in arms.items():
                n = recorder.of(group.label).count("n", subject[(arm == code) & (visit == number)])
                row, own = means(code, number), recorder.of(group.label)
                line.cells[scope.column_of(group, "N")] = (n,)
                line.cells[scope.column_of(group, f"LS-mean ({ci})")] = own.interval("lsmean", row, self.digits)
                own.take("lsmean_se", row, "se", self.digits)
                series[group.label].append([row.get(name, math.nan) for name in ("estimate", "lower", "upper")])
            for code, group in list(arms.items())[:-1]:
                above = [versus(group, arms[0])] * (len(arms) > 2)
                self._difference(scope, line, recorder.of(versus(group, arms[0])), differences(code, number), above)
        if isinstance(scope.exhibit.output, Figure):
            ticks, drawn = visit_ticks(scope.exhibit, list(visits.values())), []
            for group in arms.values():
                estimate, lower, upper = np.array(series[group.label]).T
                sizes: Any = [line.cells[scope.column_of(group, "N")][0] for line in scope.exhibit.lines]
                drawn.append(Series(group.label, np.array(list(ticks)), estimate, lower, upper, sizes))
            entries = [
                (f"{group.label}, {line.label}: ", *line.cells[scope.column_of(group, f"LS-mean ({ci})")])
                for group in arms.values()
                for line in scope.exhibit.lines
            ]
            scope.exhibit.chart = LineChart(
                {"": drawn}, self.visit.label, f"{self.value.label}: LS-mean ({ci})", ticks, entries
            )
            scope.exhibit.lines.clear()

    def _difference(
        self, scope: Scope, line: Line, recorder: Recorder, row: Mapping[str, Any], above: list[str]
    ) -> None:
        interval = recorder.interval("difference", row, self.digits)
        line.cells[scope.column(*above, f"Difference ({confidence(scope.trial.alpha)})")] = interval
        columns: dict[str, tuple[str, Digits]] = {"se": ("SE", self.digits), "df": ("DF", 1), "p": ("P-value", "p")}
        for name, (heading, digits) in columns.items():
            result = recorder.take(name, row, name, digits)
            if name == "p" or not above:  # several comparisons leave no room
                line.cells[scope.column(*above, heading)] = (result,)

    def _estimates(self, scope: Scope, data: pd.DataFrame, covariates: list[str]) -> tuple[_Lookup, _Lookup]:
        """The LS-means and the differences, each by arm and visit."""
        formula, failed = " + ".join(["y ~ C(arm, ref=0) * C(visit)", *covariates]), []
        terms = listed(["arm", "visit", "arm by visit", *(it.label for it in self.covariates)])
        scope.exhibit.method(
            "A mixed model for repeated measures by REML, with Kenward-Roger errors and degrees of freedom (DF). Its "
            f"terms are {terms}.",
            "lsmean",
            "difference",
            "se",
            "df",
            "p",
        )
        for covariance in self.covariances:
            source = calculation(
                "mmrm", data, covariance=covariance, alpha=scope.trial.alpha, **model_of(formula, len(scope.compared))
            )
            try:
                if data["arm"].nunique() < 2:
                    raise NotEstimable("only one group")
                fit = stats.mmrm(data, formula, "subject", "visit", covariance, scope.trial.alpha)
            except NotEstimable as reason:
                failed.append((_COVARIANCES[covariance], str(reason)))
                continue
            tried = "".join(f" The one tried before, {name}, failed: {reason}." for name, reason in failed)
            scope.exhibit.note(f"Covariance structure: {_COVARIANCES[covariance]}.{tried}")
            scope.recorder(self.value).put(
                "minus2_loglik", fit.minus2_loglik, 2, evidence=source.gives("minus2_loglik")
            )
            means, differences = (it("arm", "visit").to_dict("index") for it in (fit.lsmeans, fit.differences))
            return _lookup(source, "lsmean", means), _lookup(source, "difference", differences)
        return _lookup(source, "lsmean", {}, failed[-1][1]), _lookup(source, "difference", {}, failed[-1][1])


_Lookup = Callable[[int, int], Mapping[str, Any]]
_COVARIANCES = {
    "un": "unstructured (UN)",
    "ar1": "autoregressive (AR(1))",
    "cs": "compound symmetry (CS)",
    "vc": "variance components (VC)",
}


def _lookup(
    source: Calculation,
    what: str,
    rows: Mapping[Any, Mapping[str, Any]],
    reason: str = "nobody has a value at this visit",
) -> _Lookup:
    return lambda arm, visit: {**rows.get((arm, visit), {"note": reason}), "evidence": source.gives(what, [arm, visit])}
