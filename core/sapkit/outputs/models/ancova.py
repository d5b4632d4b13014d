"""Rows of an analysis of covariance, of the values observed or with multiple imputation."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from sapkit import stats
from sapkit.errors import NotEstimable, PlanError
from sapkit.exhibit.evidence import Calculation, Counted
from sapkit.exhibit.results import confidence
from sapkit.outputs.model_data import (
    arm_column,
    arm_numbers,
    calculation,
    estimated,
    expect_one_each,
    frame,
    model_of,
    model_values,
    records_frame,
    versus,
)
from sapkit.outputs.scope import Block, Scope
from sapkit.plan import Reading, Variable
from sapkit.plan.node import Declaration

if TYPE_CHECKING:
    import pandas as pd

    from sapkit.stats.regression.generalized_linear import LinearFit


@dataclass(eq=False)
class Imputation(Declaration):
    """Multiple imputation of an `Ancova`'s missing values, from the arm, the covariates and the `earlier` values.

    List those in order of time; they may be missing too. `delta` is added to each value imputed in the `arms`, which
    by default are all but the control.
    """

    seed: int
    _: KW_ONLY
    imputations: int = 100
    earlier: Sequence[Variable] = ()
    delta: float = 0
    arms: Sequence[str] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.seed, int) or self.seed < 0 or self.imputations < 2:
            raise PlanError("An Imputation needs a whole number as its seed, and 2 or more imputations.")
        for it in self.earlier:
            it.expect("number")


@dataclass(eq=False)
class Ancova(Block):
    """Each arm's LS-mean of `value` and its difference from the control's, from one model with the `covariates`.

    With an `imputation`, everyone who has the covariates is analysed, and the results are pooled by Rubin's rules.
    """

    value: Variable
    covariates: Sequence[Variable] = ()
    _: KW_ONLY
    label: str = ""
    imputation: Imputation | None = None
    digits: int = 2
    readings: Sequence[Reading] = ()

    def __post_init__(self) -> None:
        used = [self.value.expect("number"), *self.covariates, *(self.imputation.earlier if self.imputation else ())]
        if self.imputation and any(it.table is not None for it in used):
            raise PlanError(
                "To impute, give one value for each subject: a missed visit has no record. Use .where().max()."
            )

    def build(self, scope: Scope) -> None:
        arms, ci, label = arm_numbers(scope), confidence(scope.trial.alpha), self.label or self.value.label
        covariates = {f"x{number}": it for number, it in enumerate(self.covariates)}
        data, formula = self._data(scope, covariates, label), " + ".join(["y ~ C(arm, ref=0)", *covariates])
        source = calculation(
            "linear", data[["subject", "arm", "y", *covariates]], alpha=scope.trial.alpha, **model_of(formula, 3)
        )
        if self.imputation:
            source = Calculation("multiple_imputation", Counted.of(data["subject"].to_numpy()), {})
        row_of, recorder = self._fitted(scope, data, formula, list(covariates)), scope.recorder(self.value, label)
        scope.heading(label)
        inner = scope.indented()
        sizes, imputed = inner.line("Analysed"), inner.line("With the value imputed") if self.imputation else None
        means = inner.line(f"LS-mean ({ci})")
        differences, tests = inner.line(f"Difference from {arms[0].label} ({ci})"), inner.line("P-value")
        for number, group in ((number, it) for number, it in arms.items() if it.shown):
            column, own, rows = scope.column_of(group), recorder.of(group.label), data[data["arm"] == number]
            sizes.cells[column] = (own.count("n", rows["subject"].to_numpy()),)
            if imputed:
                imputed.cells[column] = (own.count("imputed", rows["subject"][rows["y"].isna()].to_numpy()),)
            row = estimated(partial(row_of, _mean, number), source.gives("effect", [{"arm": number}]))
            means.cells[column] = own.interval("lsmean", row, self.digits)
            own.take("lsmean_se", row, "se", self.digits)
            if number:
                row = estimated(
                    partial(row_of, _difference, number), source.gives("effect", [{"arm": number}, {"arm": 0}])
                )
                own = recorder.of(versus(group, arms[0]))
                column = scope.column_of_comparison(group)
                differences.cells[column] = own.interval("difference", row, self.digits)
                own.take("se", row, "se", self.digits)
                tests.cells[column] = (p := own.take("p", row, "p", "p"),)
                lead = f"{label}, {own.group}: difference of LS-means ({ci}) "
                scope.exhibit.headline.append((lead, *differences.cells[column], "; p-value ", p))
        terms = ", ".join(["arm", *(it.label for it in self.covariates)])
        scope.exhibit.method(
            f"Analysis of covariance of all the arms, with the terms {terms}. LS-means put each covariate at its "
            "mean, and "
            "weight classes equally. P-values are two-sided, with no adjustment for multiplicity.",
            *("lsmean", "difference", "se", "p"),
        )

    def _data(self, scope: Scope, covariates: Mapping[str, Variable], label: str) -> pd.DataFrame:
        """The rows that are analysed."""
        if self.imputation is None:
            data = records_frame(scope, self.value, **covariates).dropna()
            expect_one_each(scope, data["subject"].to_numpy(), f"The ANCOVA of {label}", "use RepeatedMeasures")
        else:
            earlier = {f"earlier{number}": it for number, it in enumerate(self.imputation.earlier)}
            columns = {
                name: model_values(scope.study[it]) for name, it in {**covariates, **earlier, "y": self.value}.items()
            }
            data = frame(subject=np.arange(len(scope.study.subjects)), arm=arm_column(scope), **columns)
            data = data[scope.counted.subjects].dropna(subset=["arm", *covariates])
            scope.exhibit.note(self._in_words(scope, self.imputation), label)
        in_an_arm = scope.counted.keep(None, ~np.isnan(arm_column(scope)))
        scope.left_out(
            len(in_an_arm) - len(data), f"with a {'covariate' if self.imputation else 'value'} missing", label
        )
        return data.sort_values("subject").astype({"arm": int})

    def _shifted(self, scope: Scope, imputation: Imputation) -> dict[int, str]:
        codes = scope.trial.arm.check_levels(imputation.arms)
        return {n: it.label for n, it in arm_numbers(scope).items() if (it.code in codes if codes else n)}

    def _in_words(self, scope: Scope, it: Imputation) -> str:
        sources = ", ".join(["arm", *(own.label for own in [*self.covariates, *it.earlier])])
        shift = f", and {it.delta:g} was added to each in {' and '.join(self._shifted(scope, it).values())}"
        return (
            f"missing values were imputed {it.imputations} times (seed {it.seed}) by Bayesian linear regression on "
            f"{sources}{shift * bool(it.delta)}. Results are pooled by Rubin's rules, with Barnard and Rubin's "
            "degrees of freedom."
        )

    def _fitted(self, scope: Scope, data: pd.DataFrame, formula: str, covariates: list[str]) -> Callable[..., Any]:
        """A function that takes a reader of one fit's row, and an arm."""
        alpha, imputation, fits, why = scope.trial.alpha, self.imputation, [], ""
        try:
            if data["arm"].nunique() < 2:
                raise NotEstimable("only one group" if len(data) else "no subjects")
            if not (data["arm"] == 0).any():
                raise NotEstimable("nobody in the control arm has the values")
            copies: Any = [data]
            if imputation:
                shift = imputation.delta * data["arm"].isin(list(self._shifted(scope, imputation)))
                columns = [*(it for it in data if it.startswith("earlier")), "y"]
                given = data.assign(shift=shift, group=data["arm"].astype("category"))
                options: Any = {"seed": imputation.seed, "imputations": imputation.imputations, "delta": "shift"}
                copies = stats.impute(given, columns, ["group", *covariates], **options)
            fits = [stats.linear(it, formula, alpha) for it in copies]
        except NotEstimable as reason:
            why = str(reason)

        def row_of(read: Callable[[LinearFit, int], Any], arm: int) -> Any:
            if why or arm not in data["arm"].to_numpy():
                raise NotEstimable(why or "nobody in this arm has the values")
            rows = [read(fit, arm) for fit in fits]
            if len(rows) == 1 or rows[0]["note"]:
                return rows[0]
            return vars(stats.pool((it["estimate"] for it in rows), (it["se"] for it in rows), alpha, df=rows[0]["df"]))

        return row_of


def _mean(fit: LinearFit, arm: int) -> pd.Series:
    return fit.lsmeans("arm").loc[arm]


def _difference(fit: LinearFit, arm: int) -> pd.Series:
    return fit.difference({"arm": arm}, {"arm": 0})
