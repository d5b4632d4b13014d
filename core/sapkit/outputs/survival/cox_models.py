"""Rows of a Cox model with any covariates, and of the check that its hazards are proportional."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from sapkit import stats
from sapkit.errors import NotEstimable, PlanError, suggest
from sapkit.evaluate.values import Array
from sapkit.outputs.model_data import contrast, note_missing_as_no, stratified_by, versus
from sapkit.outputs.scope import Scope
from sapkit.outputs.sides import hypothesis, p_label, tested_side
from sapkit.outputs.survival.sample import Sample, SurvivalBlock
from sapkit.plan import Variable

_CLOCKS = {"rank": "the rank of time", "km": "the Kaplan-Meier estimate", "identity": "time", "log": "the log of time"}


class _Term(NamedTuple):
    """One column of the model. The arm's have no `name`."""

    name: str
    heading: str
    label: str
    values: Array


@dataclass(eq=False)
class _Model(SurvivalBlock):
    covariates: Sequence[Variable] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        for it in self.covariates:
            if it.expect("number", "category", "condition").table is not None or not it.label:
                raise PlanError(f"{it!r} must have one value for each subject, and a label: add .named(...).")

    def _terms(self, scope: Scope, sample: Sample) -> list[_Term]:
        """The arms against the control, and each class against its first level that anyone in the model has."""
        pairs, in_an_arm = scope.versus_control(), np.any([it.members.subjects for it in scope.compared], axis=0)
        terms = [
            _Term("", "Treatment arm", versus(*it), np.where(in_an_arm, it[0].members.subjects, np.nan)) for it in pairs
        ]
        known = [scope.study[it].known for it in [*self.covariates, *sample.factors] if it.kind != "condition"]
        complete = sample.everyone.keep(None, np.all([sample.everyone.subjects, *known], axis=0))
        for it in self.covariates:
            name = it.name or it.label
            if it.kind == "number":
                terms.append(_Term(name, it.label, "For each unit", scope.study[it].data))
                continue
            note_missing_as_no(scope, it)
            factor = it.yes_no().only("N", "Y") if it.kind == "condition" else it
            levels = complete.levels(factor)
            first = next((code for code in levels if complete.at(factor, code)), next(iter(levels), ""))
            has_value = sample.everyone.where(factor.is_known())
            terms += [
                _Term(
                    name, it.label, f"{label} vs {levels[first]}", contrast(sample.everyone.at(factor, code), has_value)
                )
                for code, label in levels.items()
                if code != first
            ]
        if not terms:
            raise PlanError(f"{type(self).__name__} needs two arms or more as its columns, or a covariate.")
        return terms


@dataclass(eq=False)
class CoxModel(_Model):
    """One Cox model of all the arms and the `covariates`: a hazard ratio and a Wald test for each term.

    A number's ratio is for one unit, and a class's is against its first level. With `sides=1` the arms' tests are
    one-sided, and with a `margin`, such as 1.3, of non-inferiority. `better` is the side of the hazard.
    """

    _: KW_ONLY
    sides: int = 2
    better: Literal["higher", "lower"] = "lower"
    margin: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._side = tested_side("CoxModel", self.sides, self.margin, self.better, of_ratio=True)

    def build(self, scope: Scope) -> None:
        sample = Sample(self, scope)
        terms, heading, prefix = self._terms(scope, sample), "", "adjusted_" * bool(self.covariates)
        rows = sample.hazard_ratios(sample.everyone, [it.values for it in terms])
        used = np.zeros_like(sample.event)
        used[rows[0]["evidence"].calculation.complete_rows()["subject"]] = True
        n, events = sample.size(
            scope.recorder(self.endpoint.name, "In the Cox model"), sample.everyone.keep(None, used)
        )
        scope.heading(self.endpoint.label).cells[scope.column("Events/N")] = (events, "/", n)
        for term, row in zip(terms, rows, strict=True):
            if term.heading != heading:
                scope.indented().heading(heading := term.heading)
            if term.label != "For each unit" and not (term.values[used] == 1).any():
                row = {**row, "note": "nobody in the model is in this group"}
            line = scope.indented(2).line(term.label)
            recorder = scope.under(term.name).recorder(self.endpoint.name, "Cox model").of(term.label)
            ratio = recorder.interval(f"{prefix}hazard_ratio", row, "ratio")
            line.cells[scope.column(f"Hazard ratio ({sample.ci})")] = ratio
            line.cells[scope.column("P-value")] = (p := recorder.take(f"{prefix}p", row, "p", "p"),)
            if not term.name and self._side:
                p = recorder.take("one_sided_p", self._one_sided(row), "p", "p")
                line.cells[scope.column(p_label(self._side, self.margin).replace(" for", "\nfor"))] = (p,)
            if not term.name:
                lead = f"{self.endpoint.label}, {term.label}: {prefix.replace('_', ' ')}hazard ratio ({sample.ci}) "
                scope.exhibit.headline.append((lead, *ratio, f"; {p_label(self._side, self.margin).lower()} ", p))
        scope.exhibit.method("One model holds all the terms shown, and p-values are Wald's.", "p")
        if self._side:
            told = hypothesis("hazard ratio", self._side, self.margin, of_ratio=True)
            scope.exhibit.method(told.replace("The p-value is one-sided,", "The one-sided test is"), "one_sided")

    def _one_sided(self, row: Mapping[str, Any]) -> Mapping[str, Any]:
        evidence = row["evidence"]._replace(what="one-sided", at=[row["evidence"].at, self.margin or 1, self._side])
        if math.isnan(row.get("p", math.nan)):
            return {"note": row["note"], "evidence": evidence}
        return {
            "p": row["fit"].test_ratio(row["evidence"].at, better=self._side, margin=self.margin).p,
            "evidence": evidence,
        }


@dataclass(eq=False)
class ProportionalHazards(_Model):
    """For the arm, each covariate and all together: the test that a Cox model's hazard ratios are constant over time.

    `over` is the scale of time: "rank", "km", "identity" or "log".
    """

    _: KW_ONLY
    over: str = "rank"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.over not in _CLOCKS or self.ties not in ("breslow", "efron"):
            raise PlanError(
                f"This test takes Breslow's or Efron's ties, and a scale of time. {suggest(self.over, _CLOCKS)}"
            )

    def build(self, scope: Scope) -> None:
        sample = Sample(self, scope)
        terms = self._terms(scope, sample)
        headings = list(dict.fromkeys(it.heading for it in terms))
        columns = {
            f"x{number}": self._column([it for it in terms if it.heading == own]) for number, own in enumerate(headings)
        }
        classes = {it.heading for it in terms if it.label != "For each unit"}
        formula = " + ".join(
            f"C({name})" if own in classes else name for name, own in zip(columns, headings, strict=True)
        )
        data = sample.data(sample.everyone, **columns)
        source = sample.calculation("proportional_hazards", sample.everyone, columns, stratified=True)
        try:
            tests = stats.proportional_hazards(
                data, "days", "event", formula, sample.strata, self.ties, transform=self.over
            )
            rows, note = tests.to_dict("index"), "the term is constant, or collinear with others"
        except NotEstimable as reason:
            rows, note = {}, "no comparison is possible within the risk sets" if "x0" in str(reason) else str(reason)
        scope.left_out(
            data.isna().any(axis=1).sum(), "with a covariate or stratum missing", fate="left out of the test"
        )
        scope.heading(f"{self.endpoint.label}: proportional hazards")
        for name, label in [*zip(columns, headings, strict=True), *[("GLOBAL", "All terms")] * (len(headings) > 1)]:
            line, recorder = scope.indented().line(label), scope.recorder(self.endpoint.name, label)
            row = {**rows.get(name, {}), "note": note, "evidence": source.gives("test", name)}
            line.cells[scope.column("Chi-square")] = (recorder.take("ph_chi_square", row, "statistic", 2),)
            line.cells[scope.column("DF")] = (recorder.take("ph_df", row, "df", 0),)
            line.cells[scope.column("P-value")] = (recorder.take("ph_p", row, "p", "p"),)
        scope.exhibit.method(
            f"Grambsch and Therneau's score tests of a trend in the log hazard ratio with {_CLOCKS[self.over]}, "
            "in a Cox "
            f"model that is {stratified_by(sample.factors)}. A small p-value tells against proportional hazards.",
            "ph",
        )

    @staticmethod
    def _column(terms: Sequence[_Term]) -> Array:
        """A number as it is, and a class's indicators as the number of its level."""
        return np.asarray(np.arange(1, len(terms) + 1) @ np.array([it.values for it in terms]))
