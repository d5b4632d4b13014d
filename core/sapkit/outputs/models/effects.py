"""Rows that show a regression's treatment effect: overall, in subgroups, and with further covariates."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from sapkit.exhibit.evidence import Calculation, Counted
from sapkit.exhibit.lines import Line
from sapkit.exhibit.results import Recorder
from sapkit.outputs.descriptive.balance import standardized_difference
from sapkit.outputs.descriptive.counts import count_entry
from sapkit.outputs.model_data import listed, versus
from sapkit.outputs.models.regression import EFFECT_STATISTICS, Regression
from sapkit.outputs.scope import Block, Scope, for_each_pair
from sapkit.plan import Reading, Variable
from sapkit.plan.declarations import declared_levels

if TYPE_CHECKING:
    import pandas as pd

_ARM = "C(arm, ref=0)"


@dataclass(eq=False)
class Effect(Block):
    """One line: each arm's outcome, and the effect of the arm against the control."""

    model: Regression

    @for_each_pair
    def build(self, scope: Scope) -> None:
        data = self.model.data(scope)
        self._explain(scope)
        self._overall(scope, data)
        lacking = len(scope.where(self.model.where).counted) - data["subject"].nunique()
        scope.left_out(lacking, "with no value", self.model.label)

    def _explain(self, scope: Scope) -> None:
        terms = [it.label for it in [*([] if self.model.time is None else [self.model.time]), *self.model.covariates]]
        adjusted = f"adjusted for {listed(terms)}" if terms else "unadjusted"
        scope.exhibit.method(f"Effects are {scope.direction}, {adjusted}.", *EFFECT_STATISTICS)

    def _overall(self, scope: Scope, data: pd.DataFrame) -> Mapping[str, Any]:
        row = self._arm_effect(scope, self.model, data, self.model.label)
        self._line(scope, self.model.label, scope.recorder(self.model.label), data, row)
        return row

    def _arm_effect(self, scope: Scope, model: Regression, data: pd.DataFrame, name: str) -> Mapping[str, Any]:
        return model.fit(scope, data, "arm", name).coefficient("arm")

    def _line(self, scope: Scope, label: str, recorder: Recorder, data: pd.DataFrame, row: Mapping[str, Any]) -> Line:
        line, (arm, control) = scope.line(label), scope.two_arms()
        for group, own in ((arm, data[data["arm"] == 1]), (control, data[data["arm"] == 0])):
            own = own.sort_values("y", kind="stable")  # so that sums do not depend on the export's row order
            cell, y, subject = recorder.of(group.label), own["y"].to_numpy(float), own["subject"].to_numpy()
            if self.model.kind == "logistic":
                line.cells[scope.column_of(group, "n/N (%)")] = count_entry(
                    scope, cell, subject[y == 1], subject, "n/N (%)"
                )
                if self.model.time is not None:
                    scope.exhibit.note("n and N count records, of which a subject may have several.")
                continue
            digits = 2 if self.model.kind != "linear" else 1 if self.model.digits is None else self.model.digits
            source = Calculation("summary", Counted.of(subject), {"y": y})
            values = {"mean": y.mean() if len(y) else math.nan, "sd": y.std(ddof=1) if len(y) > 1 else math.nan}
            mean, sd = (cell.put(name, it, digits, "too few values", source.gives(name)) for name, it in values.items())
            n = cell.count("n", np.unique(subject))
            if self.model.time is None:
                line.cells[scope.column_of(group, "N")] = (n,)
            else:
                line.cells[scope.column_of(group, "N (records)")] = (n, " (", cell.count("records", subject), ")")
                scope.exhibit.note("Means are over the records, and are not adjusted.")
            line.cells[scope.column_of(group, "Mean (SD)")] = (mean, " (", sd, ")")
        self._effect(scope, line, recorder, row)
        scope.exhibit.stub = "Outcome"
        return line

    def _effect(self, scope: Scope, line: Line, recorder: Recorder, row: Mapping[str, Any]) -> None:
        interval, p = self.model.effect(recorder.of(versus(*scope.two_arms())), row)
        line.cells |= {scope.column(self.model.heading(scope)): interval, scope.column("P-value"): p}
        if not scope.exhibit.headline:
            effect = self.model.heading(scope).replace("\n", " ")
            lead = f"{line.label}, {versus(*scope.two_arms())}: {effect[0].lower()}{effect[1:]} "
            scope.exhibit.headline.append((lead, *interval, "; p-value ", *p))


def _p_cell(scope: Scope, line: Line, recorder: Recorder, heading: str, row: Mapping[str, Any]) -> None:
    line.cells[scope.column(heading)] = (recorder.take("interaction_p", row, "p", "p"),)


@dataclass(eq=False)
class EffectBySubset(Effect):
    """The overall effect, and that within each level of each factor, from a model with their cross-product terms."""

    factors: Sequence[Variable]

    @for_each_pair
    def build(self, scope: Scope) -> None:
        self._overall(scope, self.model.data(scope))
        for factor in self.factors:
            self._by(scope.under(self.model.label), factor)
        self._explain(scope)
        scope.exhibit.method(
            "Each factor leaves the covariates, and enters with its product with the arm.", "interaction_p"
        )

    def _by(self, scope: Scope, factor: Variable) -> None:
        model = replace(self.model, covariates=[it for it in self.model.covariates if it is not factor])
        data, heading, name = model.data(scope, factor=factor), scope.heading(factor.label), factor.name or factor.label
        fit = model.fit(scope, data, f"{_ARM} * C(factor)", f"{model.label} by {factor.label}")
        for code, label in declared_levels(factor).items():
            row = fit.difference({"arm": 1, "factor": code}, {"arm": 0, "factor": code})
            recorder = scope.under(f"{name}={label}").recorder(model.label)
            self._line(scope.indented(), label, recorder, data[data["factor"] == code], row)
        _p_cell(scope, heading, scope.under(name).recorder(model.label), "Interaction\np-value", fit.test("arm:factor"))


@dataclass(eq=False)
class EffectByDose(Effect):
    """Each level of a two-level `factor` that only the treated arm has, against the whole control arm."""

    factor: Variable

    @for_each_pair
    def build(self, scope: Scope) -> None:
        model, levels = self.model, declared_levels(self.factor)
        data, heading = model.data(scope, factor=self.factor), scope.heading(model.label)
        data["factor"] = data["factor"].where(data["arm"] == 1, "control")
        fit = model.fit(scope, data, "C(factor)", model.label)
        for code, label in levels.items():
            row = fit.difference({"factor": code}, {"factor": "control"})
            self._line(
                scope.indented(),
                label,
                scope.recorder(model.label, label),
                data[data["factor"].isin([code, "control"])],
                row,
            )
        between = fit.difference(*({"factor": code} for code in levels))
        _p_cell(scope, heading, scope.recorder(model.label), "Heterogeneity\np-value", between)
        scope.exhibit.note(f"{self.factor.label} was not randomized, so these comparisons may be biased.")
        self._explain(scope)


@dataclass(eq=False)
class EffectOverTime(Effect):
    """A GEE with the product of arm and time: the effect at time 0, and the terms for each unit of time."""

    @for_each_pair
    def build(self, scope: Scope) -> None:
        model, data = self.model, self.model.data(scope)
        unit = "" if model.time is None else model.time.label
        fit = model.fit(scope, data, "arm + arm:time", f"{model.label} with arm by time")
        scope.heading("With the arm-by-time term")
        terms = {"arm": "Arm, at time 0", "time": f"{unit}, in the control arm", "arm:time": f"Arm × {unit}"}
        for term, label in terms.items():
            key = f"Arm × {unit.lower()}" if term == "arm:time" else label  # keys of results.csv never change
            self._effect(scope, scope.indented().line(label), scope.recorder(model.label, key), fit.coefficient(term))


@dataclass(eq=False)
class EffectWithMore(Effect):
    """The effect with each further covariate and with all, and the change in its estimate and standard error.

    The `setting` names the `candidates` to add; "imbalanced" stands for those whose standardized difference
    between the arms exceeds `imbalance`.
    """

    candidates: Sequence[Variable]
    _: KW_ONLY
    setting: Reading
    imbalance: float = 0.1

    @for_each_pair
    def build(self, scope: Scope) -> None:
        named = scope.study[self.setting].split(", ")
        added = [
            it
            for it in self.candidates
            if it.name in named or ("imbalanced" in named and self._is_imbalanced(scope, it))
        ]
        self._overall(scope, self.model.data(scope))
        models = {f"+ {it.label}": [it] for it in added} | ({"+ all of these": added} if len(added) > 1 else {})
        for label, more in models.items():
            model, recorder = (
                replace(self.model, covariates=[*self.model.covariates, *more]),
                scope.recorder(self.model.label, label),
            )
            data = model.data(scope)
            row = self._arm_effect(scope, model, data, f"{model.label} {label}")
            planned = self._arm_effect(scope, self.model, data.dropna(), f"{model.label} {label}, as planned")
            line = self._line(scope.indented(), label, recorder, data.dropna(), row)
            shift, se = row.get("estimate", math.nan) - planned.get("estimate", math.nan), planned.get("se", math.nan)
            changes = {
                "Change in estimate\n(planned SEs)": ("shift", shift / se, 2),
                "Change in\nSE (%)": ("se_change", 100 * (row.get("se", math.nan) / se - 1), 1),
            }
            for heading, (name, value, digits) in changes.items():
                source = row["evidence"]._replace(what=name, at=planned["evidence"].calculation)
                result = recorder.put(name, value, digits, row["note"] or planned["note"], source)
                line.cells[scope.column(heading)] = (result,)
            if abs(shift) > se / 2 or row.get("se", math.inf) < 0.9 * se:
                scope.exhibit.note("an appreciable change.", f"{model.label} {label}")
        self._explain(scope)
        scope.exhibit.method(
            "A change is against the planned model on the same records. It is appreciable if the estimate moves by "
            "half its standard error, or that error falls by 10%.",
            "shift",
            "se_change",
        )
        if not added:
            scope.exhibit.finding("No further covariate was named or imbalanced.")

    def _is_imbalanced(self, scope: Scope, variable: Variable) -> bool:
        return abs(standardized_difference(scope, variable).get("estimate", 0)) > self.imbalance
