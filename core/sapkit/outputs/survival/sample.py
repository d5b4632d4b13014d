"""One endpoint's data for a block, and the survival estimates that blocks place."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from sapkit import stats
from sapkit.derive import TimeToEvent
from sapkit.errors import NotEstimable, PlanError, suggest
from sapkit.evaluate.grouping import crossed
from sapkit.evaluate.study import chosen
from sapkit.evaluate.values import Array
from sapkit.exhibit.evidence import Calculation, Counted
from sapkit.exhibit.results import Entry, Recorder, Result, confidence
from sapkit.outputs.model_data import (
    check_subject_level,
    class_column,
    contrast,
    estimated,
    frame,
    interaction_p,
    model_of,
    own_row,
    stratified_by,
    stratum_columns,
    tested,
    versus,
)
from sapkit.outputs.scope import Block, Group, Scope
from sapkit.outputs.selection import Selection
from sapkit.plan import MONTH, WEEK, YEAR, Choice, Reading, Variable
from sapkit.plan.declarations import check_alphas
from sapkit.plan.node import Declaration

if TYPE_CHECKING:
    import pandas as pd

    from sapkit.stats.survival.kaplan_meier import KaplanMeier

UNITS = {"days": 1.0, "weeks": WEEK, "months": MONTH, "years": YEAR}
_TIES = {"breslow": "Breslow", "efron": "Efron", "exact": "exact", "discrete": "discrete"}


@dataclass(eq=False)
class Fallback(Declaration):
    """The `strata` to use if some stratum has no event: in one of the arms or, without `in_each_arm`, at all."""

    strata: Sequence[Variable]
    in_each_arm: bool | Choice[bool] = True


@dataclass(eq=False)
class SurvivalBlock(Block):
    """Times are shown in `unit`. `strata` and `ties` apply to tests and hazard ratios; `alpha` is the trial's.

    `fallback` replaces the strata where events are too few. `gconv` is the Cox model's stopping
    criterion, by default SAS's. `transform` is the scale of a curve's confidence limits.
    """

    endpoint: TimeToEvent
    _: KW_ONLY
    strata: Sequence[Variable] = ()
    fallback: Fallback | None = None
    ties: str = "breslow"
    unit: Literal["days", "weeks", "months", "years"] = "months"
    alpha: float | None = None
    gconv: float = 1e-8
    transform: Literal["loglog", "linear"] = "loglog"
    readings: Sequence[Reading] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.endpoint, TimeToEvent):
            raise PlanError(f"{type(self).__name__} needs a TimeToEvent; got {self.endpoint!r}.")
        for value, known in [(self.ties, list(_TIES)), (self.unit, list(UNITS))]:
            if value not in known:
                raise PlanError(f"{value!r} is not an option of {type(self).__name__}. {suggest(value, known)}")
        check_subject_level(self.strata)
        check_alphas(type(self).__name__, self.alpha)


class Sample:
    """The subjects in scope who have the endpoint. `rows` tells the footnotes which rows use this sample."""

    def __init__(self, block: SurvivalBlock, scope: Scope, rows: str = "") -> None:
        self._block, self._scope, self._rows = block, scope, rows
        self.alpha, self.days_per_unit = block.alpha or scope.trial.alpha, UNITS[block.unit]
        self.ci, self._scale = confidence(self.alpha), block.transform.replace("loglog", "log-log")
        self._curves: dict[bytes, KaplanMeier] = {}
        self._sources: dict[bytes, Calculation] = {}
        days = scope.study[block.endpoint.days]
        self.everyone = scope.counted.keep(None, days.known)
        self.days, self.event = days.data, scope.study[block.endpoint.cause].data == 1
        self.factors = block.strata if block.fallback is None else self._decide_strata(block.fallback)
        self._strata = stratum_columns(scope, self.factors)
        self.strata = list(self._strata)
        lacking, endpoint = scope.counted.keep(None, ~days.known), block.endpoint
        unstarted = len(lacking.keep(None, ~scope.study[endpoint.origin].known)) if lacking else 0
        origin = f" ({endpoint.origin.label})" * bool(endpoint.origin.label)
        scope.left_out(unstarted, f"with no date to count the time from{origin}", endpoint.label)
        scope.left_out(len(lacking) - unstarted, "to whom this endpoint does not apply", endpoint.label)

    def _decide_strata(self, fallback: Fallback) -> Sequence[Variable]:
        scope, planned = self._scope, self._block.strata
        known = np.all([scope.study[factor].known for factor in planned], axis=0) & self.everyone.subjects
        stratum, each_arm = (
            crossed(*(scope.study[factor].data for factor in planned)),
            chosen(scope.study, fallback.in_each_arm),
        )
        parts = [group.members.subjects for group in scope.compared] if each_arm else [known]
        lacking = any(set(stratum[known]) - set(stratum[known & part & self.event]) for part in parts)
        where = "in each arm of every stratum" if each_arm else "in every stratum"
        verdict = (
            f"There is not an event {where}, so the analysis falls back: it is {stratified_by(fallback.strata)}"
            if lacking
            else f"There is an event {where}, so the analysis is stratified as planned"
        )
        scope.exhibit.finding(f"{verdict}.")
        used = fallback.strata if lacking else planned
        scope.recorder(self._block.endpoint.name).put("stratification_factors", len(used))
        return used

    def landmarks(self, listed: Sequence[float], every: float | None) -> list[float]:
        """Those listed, and each multiple of `every` up to the longest follow-up."""
        longest = self.days[self.everyone.subjects].max(initial=0) / self.days_per_unit
        longest = 3 * (every or 0) if self._scope.study.shells else longest
        return [*listed, *(every * step for step in range(1, int(longest / every) + 1))] if every else [*listed]

    def data(self, who: Selection, **columns: Array) -> pd.DataFrame:
        rows = (self.everyone & who).subjects
        everything = {"days": self.days, "event": self.event.astype(int), **self._strata, **columns}
        return frame(**{name: values[rows] for name, values in everything.items()})

    def calculation(
        self, method: str, who: Selection, columns: Mapping[str, Array] | None = None, **options: Any
    ) -> Calculation:
        """With `stratified`, the method uses the block's strata."""
        strata = self._strata if options.pop("stratified", False) else {}
        everything = {"days": self.days, "event": self.event, **strata, **(columns or {})}
        details = {"alpha": self.alpha, "strata": list(strata), **options}
        return Calculation(method, Counted.of((self.everyone & who).subjects), everything, details)

    def _curve_source(self, who: Selection) -> Calculation:
        key = who.subjects.tobytes()
        if key not in self._sources:
            self._sources[key] = self.calculation("kaplan_meier", who, limits=self._block.transform)
        return self._sources[key]

    def size(self, recorder: Recorder, who: Selection) -> tuple[Result, Result]:
        """The numbers of subjects and of events."""
        rows = (self.everyone & who).subjects
        return recorder.count("n", rows), recorder.count("events", rows & self.event)

    def curve(self, who: Selection) -> KaplanMeier:
        key = who.subjects.tobytes()
        if key not in self._curves:
            self._curves[key] = stats.kaplan_meier(
                self.data(who), "days", "event", self.alpha, limits=self._block.transform
            )
        return self._curves[key]

    def median(self, recorder: Recorder, who: Selection) -> Entry:
        self._scope.exhibit.method(
            f"Medians are Kaplan-Meier estimates, with Brookmeyer-Crowley limits ({self._scale}).",
            "median",
            variable=self._block.endpoint.name,
        )
        try:
            row = self.curve(who).quantile(0.5)
        except NotEstimable as reason:
            row = {"note": str(reason)}
        in_unit = {key: value if key == "note" else value / self.days_per_unit for key, value in row.items()}
        source = self._curve_source(who).gives("median", scale=1 / self.days_per_unit)
        return recorder.interval("median", in_unit | {"evidence": source}, 1)

    def rate(self, recorder: Recorder, who: Selection, time: float, *, complement: bool = False) -> Entry:
        """The percentage free of the event at `time`; with `complement`, 100 less that."""
        self._scope.exhibit.method(
            f"Rates are Kaplan-Meier estimates, with {self._scale} limits from Greenwood's variance.", "rate"
        )
        day = time * self.days_per_unit
        source = self._curve_source(who).gives("event rate" if complement else "rate", day)
        row = dict(estimated(lambda: self.curve(who).row_at(day), source))
        if complement and "estimate" in row:
            row |= {"estimate": 1 - row["estimate"], "lower": 1 - row["upper"], "upper": 1 - row["lower"]}
        return recorder.interval(f"{'event_' * complement}rate_{time:g}_{self._block.unit}", row, 1, scale=100)

    def logrank(self, recorder: Recorder, who: Selection, groups: Array) -> tuple[Result, Result]:
        """The chi-square and its p-value. `groups` is missing for those who take no part."""
        self._scope.exhibit.method(
            f"Log-rank tests{self._rows} are two-sided and {stratified_by(self.factors)}.", "logrank"
        )
        who = who.keep(None, ~np.isnan(groups))
        data, source = (
            self.data(who, group=groups),
            self.calculation("logrank", who, {"group": groups}, stratified=True),
        )
        row = tested(lambda: stats.logrank(data, "days", "event", "group", self.strata, self.alpha), source)
        self._scope.left_out(row.get("omitted", 0), "with no stratum", fate="left out of the log-rank test")
        return recorder.take("logrank_chi_square", row, "statistic", 2), recorder.take("logrank_p", row, "p", "p")

    def hazard_ratios(self, who: Selection, terms: Sequence[Array]) -> list[Mapping[str, Any]]:
        """A row of `estimate, lower, upper, p, note` for each term of one Cox model."""
        block = self._block
        self._scope.exhibit.method(
            f"Hazard ratios{self._rows} are from Cox models, {stratified_by(self.factors)}, with "
            f"{_TIES[block.ties]} ties and Wald limits.",
            "hazard_ratio",
            "adjusted_p",
        )
        columns = {f"term{number}": term for number, term in enumerate(terms)}
        source = self.calculation(
            "cox", who, columns, stratified=True, terms=list(columns), ties=block.ties, gconv=block.gconv
        )
        return cox_ratios(self._scope, self.data(who, **columns), source)

    def arm_ratio(self, recorder: Recorder, who: Selection, arm: Group, control: Group) -> Entry:
        term = contrast(arm.members, control.members)
        (row,) = self.hazard_ratios(who.keep(None, ~np.isnan(term)), [term])
        return recorder.of(versus(arm, control)).interval("hazard_ratio", row, "ratio")

    def interaction(self, recorder: Recorder, factor: Variable) -> Result:
        """The p-value of arm by factor."""
        self._scope.exhibit.method(
            "Interaction p-values are Wald tests in a Cox model of arm, factor and their product.", "interaction_p"
        )
        arm = contrast(*(group.members for group in self._scope.two_arms()))
        columns, formula, ties = (
            {"arm": arm, "factor": class_column(self._scope, factor)},
            "arm * C(factor)",
            self._block.ties,
        )
        data = self.data(self.everyone, **columns)
        source = self.calculation("cox", self.everyone, columns, ties=ties, **model_of(formula))
        return interaction_p(recorder, source, lambda: stats.cox(data, "days", "event", formula, ties=ties))

    def announce(self, comparison: str, ratio: Entry, p: Result | None) -> Entry:
        test = "stratified log-rank" if self._strata else "log-rank"
        sentence = (f"{comparison}: hazard ratio ({self.ci}) ", *ratio, *((f"; {test} p-value ", p) if p else ()))
        self._scope.exhibit.headline.append((f"{self._block.endpoint.label}, ", *sentence))
        return sentence


def cox_ratios(scope: Scope, data: pd.DataFrame, source: Calculation) -> list[Mapping[str, Any]]:
    """Fits the model that `source` specifies. `data` holds days, event, its terms and its strata."""
    options = dict(source.options)
    terms, strata = options.pop("terms"), options.pop("strata")
    try:
        if len(data) and all(data[term].nunique() < 2 for term in terms):
            raise NotEstimable("only one group")
        fit = stats.cox(data, "days", "event", " + ".join(terms), strata, **options)
    except NotEstimable as reason:
        # The columns' names would mean nothing to a reader.
        text = "no comparison is possible within the risk sets" if terms[0] in str(reason) else str(reason)
        return [{"note": text, "evidence": source.gives("ratio", term)} for term in terms]
    lacking, model = ("a stratum", "Cox") if len(terms) == 1 else ("a factor or stratum", "multivariate")
    scope.left_out(fit.omitted, f"with {lacking} missing", fate=f"left out of the {model} model")
    return [
        {**estimated(partial(own_row, fit, fit.ratios, term), source.gives("ratio", term)), "fit": fit}
        for term in terms
    ]
