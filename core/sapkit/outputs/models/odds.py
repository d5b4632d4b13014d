"""Rows that compare two arms' odds of a response."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import TYPE_CHECKING

from sapkit import stats
from sapkit.evaluate.values import Array
from sapkit.exhibit.results import Entry, Recorder, confidence
from sapkit.outputs.descriptive.counts import count_entry, tally
from sapkit.outputs.model_data import (
    calculation,
    check_subject_level,
    class_column,
    contrast,
    estimated,
    frame,
    interaction_p,
    model_of,
    versus,
    with_outcome,
)
from sapkit.outputs.scope import Block, Scope, for_each_pair
from sapkit.plan import Reading, Variable

if TYPE_CHECKING:
    import pandas as pd

_INTERACTION = "y ~ arm * C(factor)"


@dataclass(eq=False)
class OddsRatio(Block):
    """One line: the odds ratio of each arm against the control, from a logistic model."""

    responded: Variable
    _: KW_ONLY
    readings: Sequence[Reading] = ()

    def build(self, scope: Scope) -> None:
        line = scope.line(f"Odds ratio vs {scope.comparisons()[0][1].label} ({confidence(scope.trial.alpha)})")
        for pair in with_outcome(scope, self.responded).pairs():
            line.cells[scope.column_of_comparison(pair.two_arms()[0])] = self._ratio(
                pair, scope.recorder(self.responded)
            )

    def _data(self, scope: Scope, **columns: Array) -> pd.DataFrame:
        arm = contrast(*(group.members for group in scope.two_arms()))
        return frame(y=scope.where(self.responded).counted.subjects, arm=arm, **columns)[scope.base.subjects]

    def _ratio(self, scope: Scope, recorder: Recorder) -> Entry:
        comparison = versus(*scope.two_arms())
        scope.exhibit.method(
            f"An odds ratio is {scope.direction}, from a logistic model, with Wald limits.", "odds_ratio"
        )
        data, alpha = self._data(scope), scope.trial.alpha
        source = calculation("logistic", data, alpha=alpha, terms=["arm"]).gives("ratio", "arm")
        row = estimated(lambda: stats.logistic(data, "y ~ arm", alpha).ratios.iloc[0], source)
        return recorder.of(comparison).interval("odds_ratio", row, "ratio")


@dataclass(eq=False)
class OddsBySubset(OddsRatio):
    """For everyone, and within each level of each factor: each arm's responses and the odds ratio.

    Each factor has the Wald test of its interaction with the arm.
    """

    factors: Sequence[Variable]
    _: KW_ONLY
    overall: str = "All"

    def __post_init__(self) -> None:
        check_subject_level(self.factors)

    @for_each_pair
    def build(self, scope: Scope) -> None:
        scope = with_outcome(scope, self.responded)
        self._line(scope, self.overall, scope.recorder(self.responded))
        for factor in self.factors:
            heading, name = scope.heading(factor.label), factor.name or factor.label
            scope.in_no_row(len(scope.base.at(factor, "")), factor)
            for code, label in scope.base.levels(factor).items():
                recorder = scope.under(f"{name}={label}").recorder(self.responded)
                self._line(scope.among(scope.base.at(factor, code)).indented(), label, recorder)
            data = self._data(scope, factor=class_column(scope, factor))
            source = calculation("logistic", data, alpha=scope.trial.alpha, **model_of(_INTERACTION))
            p = interaction_p(
                scope.under(name).recorder(self.responded), source, partial(stats.logistic, data, _INTERACTION)
            )
            heading.cells[scope.column("Interaction\np-value")] = (p,)
        scope.exhibit.method(
            "Interaction p-values are Wald tests in a logistic model of arm, factor and their product.", "interaction_p"
        )

    def _line(self, scope: Scope, label: str, recorder: Recorder) -> None:
        line, responders = scope.line(label), scope.where(self.responded)
        entries = [count_entry(scope, recorder.of(it.label), *tally(responders, it), "n/N (%)") for it in scope.shown]
        scope.fill(line, entries, "n/N (%)")
        line.cells[scope.column(f"Odds ratio\n({confidence(scope.trial.alpha)})")] = self._ratio(scope, recorder)
