"""Rows that compare the arms' scores over time by a mixed model."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from sapkit import stats
from sapkit.errors import NotEstimable
from sapkit.outputs.comparisons import frame
from sapkit.outputs.scope import Block, Scope
from sapkit.outputs.survival_sample import contrast, versus
from sapkit.plan import Choice, Reading, Variable
from sapkit.plan.declarations import chosen

if TYPE_CHECKING:
    import pandas as pd


def records_frame(scope: Scope, value: Variable, **others: Variable) -> pd.DataFrame:
    """The counted records that have a value, as `y`, with `subject` and `arm` (1 against the control's 0)."""
    study, table = scope.study, scope.checked(value).table
    arm, subject = contrast(*(group.members for group in scope.two_arms())), study.subject_of(table)
    rows = scope.counted.rows(table) & study[value].known & ~np.isnan(arm[subject])
    columns = {name: study.on(table, variable).data[rows] for name, variable in {"y": value, **others}.items()}
    return frame(subject=subject[rows], arm=arm[subject[rows]], **columns)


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

    def build(self, scope: Scope) -> None:
        covariance, data = chosen(scope.study, self.covariance), records_frame(scope, self.value, time=self.time)
        comparison = versus(*scope.two_arms())
        terms = {"arm": "Treatment", "time": self.time.label, "arm:time": f"Treatment × {self.time.label}"}
        rows: Mapping[str, Mapping[str, Any]]
        try:
            fit = stats.random_slopes(data, "y ~ arm * time", "subject", "time", covariance)
            rows = {term: fit.coefficients.loc[term].to_dict() for term in terms}
            if not fit.positive_definite:
                scope.exhibit.note(
                    f"{', '.join(scope.path)}: the random effects' estimated covariance is not positive definite."
                )
        except NotEstimable as reason:
            rows = {term: {"note": str(reason)} for term in terms}

        sizes = scope.place(self.value).of(comparison)
        n, records = sizes.put("n", data["subject"].nunique()), sizes.put("records", len(data))
        for term, label in terms.items():
            line, place, row = scope.line(label), scope.place(self.value, label).of(comparison), rows[term]
            line.cells[scope.column(f"{scope.trial.noun.capitalize()}\n(assessments)")] = (
                (n, " (", records, ")") if term == "arm" else ()
            )
            for name, (heading, digits) in _EFFECT_COLUMNS.items():
                line.cells[scope.column(heading)] = (place.put(name, row.get(name, math.nan), digits, row["note"]),)
        kind = "correlated" if covariance == "un" else "independent"
        scope.exhibit.note(
            f"Linear mixed models by REML, with {kind} random intercepts and slopes, and containment degrees of "
            f"freedom (DF). Treatment is {comparison}."
        )


_EFFECT_COLUMNS: Mapping[str, tuple[str, Any]] = {
    "estimate": ("Estimate", 4),
    "se": ("Standard error", 4),
    "df": ("DF", 0),
    "p": ("P-value", "p"),
}
