"""Rows that relate a response to the arm and to baseline factors."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from sapkit import stats
from sapkit.errors import PlanError
from sapkit.exhibit.evidence import Calculation
from sapkit.exhibit.results import confidence
from sapkit.outputs.model_data import calculation, check_subject_level, estimated, frame, stratified_by, stratum_columns
from sapkit.outputs.p_values import p_value
from sapkit.outputs.scope import Block, Scope, for_each_pair
from sapkit.outputs.survival.by_factor import NOT_COMPUTED, check_dichotomies, dichotomies
from sapkit.outputs.survival.sample import cox_ratios
from sapkit.plan import Reading, Variable

if TYPE_CHECKING:
    import pandas as pd


@dataclass(eq=False)
class ResponseByFactor(Block):
    """For the arm and each two-level factor: the CMH test, and a stratified logistic model that holds them all.

    An odds ratio is the first level over the second. Only the arm also gets ratios of its own.
    """

    responded: Variable
    factors: Sequence[Variable]
    _: KW_ONLY
    strata: Sequence[Variable] = ()
    readings: Sequence[Reading] = ()

    def __post_init__(self) -> None:
        check_dichotomies(self.factors)
        check_subject_level(self.strata)
        if self.responded.expect("condition").table is not None:
            raise PlanError(f"{self.responded!r} must have one value for each subject.")

    @for_each_pair
    def build(self, scope: Scope) -> None:
        terms, alpha, strata = dichotomies(scope, self.factors), scope.trial.alpha, stratum_columns(scope, self.strata)
        columns = {f"term{number}": term.term for number, term in enumerate(terms)}
        # With one time for everyone, the discrete Cox likelihood is that of the conditional logistic model.
        data = frame(days=1, event=scope.study[self.responded].data.astype(int), **strata, **columns)
        data = data[scope.counted.subjects]
        alone, together, ratio = "Univariate analysis", "Multivariate analysis", f"Odds ratio\n({confidence(alpha)})"
        own, cmh = scope.column(alone, ratio), scope.column(alone, "CMH\np-value")
        adjusted, wald = scope.column(together, ratio), scope.column(together, "Logistic\np-value")
        scope.exhibit.stub = "Treatment arm and prognostic factors"

        def source(method: str, terms: list[str], **options: str) -> Calculation:
            used = data[["days", "event", *strata, *terms]]
            return calculation(method, used, alpha=alpha, strata=list(strata), terms=terms, **options)

        model = cox_ratios(scope, data, source("cox", terms=list(columns), ties="discrete"))
        for term, name, row in zip(terms, columns, model, strict=True):
            recorder = scope.under("" if term is terms[0] else term.name).recorder(self.responded).of(term.comparison)
            scope.heading(term.label)
            line = scope.indented().line(term.comparison)
            test, tables = partial(stats.cmh, data, name, "event", list(strata)), source("cmh", terms=[name])
            line.cells = {
                own: (NOT_COMPUTED,),
                cmh: (p_value(recorder, "cmh", test, tables),),
                adjusted: recorder.interval("adjusted_odds_ratio", row, "ratio"),
                wald: (recorder.take("adjusted_p", row, "p", "p"),),
            }
            if term is terms[0]:
                (row,) = cox_ratios(scope, data, source("cox", terms=[name], ties="discrete"))
                line.cells[own] = recorder.interval("odds_ratio", row, "ratio")
                row = estimated(partial(_mantel_haenszel, data, name, list(strata), alpha), tables.gives("ratio"))
                common = recorder.interval("mh_odds_ratio", row, "ratio")
                scope.indented().line("The same, by Mantel-Haenszel").cells[own] = common
        scope.exhibit.method(
            f"Tests and models are {stratified_by(self.strata)}. An odds ratio is the first category over the second, "
            "from a conditional logistic model (a Cox model with discrete ties), with Wald limits. The multivariate "
            f"model holds the arm and all the factors. CMH: Cochran-Mantel-Haenszel. {NOT_COMPUTED}: not computed.",
            "odds_ratio",
            "p",
        )


def _mantel_haenszel(data: pd.DataFrame, term: str, strata: list[str], alpha: float) -> Mapping[str, Any]:
    return vars(stats.mantel_haenszel(data, term, "event", strata, alpha))
