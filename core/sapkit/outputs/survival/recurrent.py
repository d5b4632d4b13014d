"""Rows that compare the arms' rates of an event that can recur."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from sapkit import stats
from sapkit.errors import NotEstimable, PlanError
from sapkit.evaluate.clocks import check_one_clock
from sapkit.exhibit.results import confidence
from sapkit.outputs.model_data import (
    arm_column,
    calculation,
    check_subject_level,
    estimated,
    frame,
    model_values,
    own_row,
    stratified_by,
    stratum_columns,
    versus,
)
from sapkit.outputs.scope import Block, Scope
from sapkit.plan import Reading, Variable

if TYPE_CHECKING:
    import pandas as pd


@dataclass(eq=False)
class RecurrentEvents(Block):
    """Each arm's events, and its rate ratio against the control from an Andersen-Gill model with sandwich errors.

    `dates` has a record for each event. A subject is at risk from the date `origin` to the date `end`, both included.
    Several events on one day count as one.
    """

    label: str
    dates: Variable
    _: KW_ONLY
    origin: Variable
    end: Variable
    strata: Sequence[Variable] = ()
    covariates: Sequence[Variable] = ()
    ties: Literal["breslow", "efron"] = "breslow"
    readings: Sequence[Reading] = ()

    def __post_init__(self) -> None:
        check_subject_level(self.strata)
        self.dates.expect("date")
        if any(it.table is not None for it in [self.origin.expect("date"), self.end.expect("date"), *self.covariates]):
            raise PlanError(f"The origin, end and covariates of {self.label} must have one value for each subject.")

    def build(self, scope: Scope) -> None:
        data, recorder, alpha = self._intervals(scope), scope.recorder(self.label), scope.trial.alpha
        subject, is_event = data["subject"].to_numpy(), data["event"].to_numpy() == 1
        scope.heading(self.label)
        inner = scope.indented()
        counts = {"Analysed": ("n", np.unique(subject)), "With an event": ("with_event", np.unique(subject[is_event]))}
        for label, (name, who) in (counts | {"Events": ("events", subject[is_event])}).items():
            entries = [(recorder.of(it.label).count(name, who[it.members.subjects[who]]),) for it in scope.shown]
            inner.fill(inner.line(label), entries)
        if not scope.versus_control():
            return
        ratios = inner.line(f"Rate ratio vs {scope.comparisons()[0][1].label} ({confidence(alpha)})")
        tests = inner.line("P-value")
        for pair in scope.pairs():
            arm, control = pair.two_arms()
            row, own = self._ratio(pair, data), recorder.of(versus(arm, control))
            ratios.cells[scope.column_of_comparison(arm)] = own.interval("rate_ratio", row, "ratio")
            tests.cells[scope.column_of_comparison(arm)] = (own.take("rate_ratio_p", row, "p", "p"),)
        adjusted = f", adjusted for {', '.join(it.label for it in self.covariates)}" * bool(self.covariates)
        scope.exhibit.method(
            f"Rate ratios are from Andersen-Gill models, {stratified_by(self.strata)}{adjusted}, with "
            f"{self.ties.capitalize()} ties and sandwich errors by subject.",
            "rate_ratio",
        )

    def _intervals(self, scope: Scope) -> pd.DataFrame:
        """A row for each stretch of follow-up: up to each event, and from the last to the end."""
        study, table = scope.study, self.dates.table
        check_one_clock(study, [self.dates, self.origin, self.end])
        origin, owner = study[self.origin].data, study.subject_of(table)
        end = np.minimum(study[self.end].data, np.inf if study.whole is None else study.settings.cutoff_day)
        length, days = end - origin + 1, study[self.dates].data - origin[owner] + 1
        followed = scope.base.subjects & (length > 0)
        scope.left_out((scope.base.subjects & ~followed).sum(), "with no follow-up", self.label)
        mine = scope.counted.rows(table) & followed[owner]
        inside = mine & (days > 0) & (days <= length[owner])
        events = np.unique(np.column_stack([owner[inside], days[inside]]), axis=0)
        recorded = study[self.dates]
        is_undated = mine & ~recorded.known & (recorded.traced >= 0) & (table is not None)
        scope.left_out(is_undated.sum(), "with no date", self.label, noun="events")
        scope.left_out((mine & recorded.known & ~inside).sum(), "outside follow-up", self.label, noun="events")
        scope.left_out(
            inside.sum() - len(events), "on the day of another", self.label, fate="not counted", noun="events"
        )
        ends = np.column_stack([np.flatnonzero(followed), length[followed]])
        stops, first = np.unique(np.vstack([events, ends]), axis=0, return_index=True)
        subject = stops[:, 0].astype(int)
        start = np.where(np.diff(subject, prepend=-1) == 0, np.roll(stops[:, 1], 1), 0)
        return frame(subject=subject, start=start, days=stops[:, 1], event=1 * (first < len(events)))

    def _ratio(self, scope: Scope, intervals: pd.DataFrame) -> Mapping[str, Any]:
        strata, alpha = stratum_columns(scope, self.strata), scope.trial.alpha
        covariates = {f"x{number}": model_values(scope.study[it]) for number, it in enumerate(self.covariates)}
        columns = {"arm": arm_column(scope), **strata, **covariates}
        data = intervals.assign(**{name: it[intervals["subject"]] for name, it in columns.items()}).dropna(subset="arm")
        lacking = data["subject"][data.isna().any(axis=1)].nunique()
        scope.left_out(lacking, "with a covariate or stratum missing", self.label, fate="left out of the model")

        def ratio() -> Mapping[str, Any]:
            if data.dropna()["arm"].nunique() < 2:
                raise NotEstimable("only one group")
            formula = " + ".join(["arm", *covariates])
            fit = stats.cox(
                data, "days", "event", formula, list(strata), self.ties, alpha, start="start", cluster="subject"
            )
            return own_row(fit, fit.ratios, "arm")

        return estimated(ratio, calculation("andersen_gill", data, alpha=alpha).gives("ratio", "arm"))
