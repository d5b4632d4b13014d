"""Forms at odds that show from the declarations alone, in any trial."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from sapkit.derive.time_to_event import CENSORED, EVENT, Outcomes, TimeToEvent
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, Values
from sapkit.plan import Endpoint, Variable


def check_between_forms(study: Study, endpoints: Sequence[Endpoint]) -> None:
    _refuse_entry_with_no_arm(study)
    for one, other in permutations([it for it in endpoints if isinstance(it, TimeToEvent)], 2):
        if one.is_survival(study.plan.trial.death):
            _query_later_event(study, one, other)
        if one.origin is other.origin and _events_are_among(study, one, other):
            _query_order(study, one, other)


def _refuse_entry_with_no_arm(study: Study) -> None:
    trial = study.plan.trial
    for table in (it for it in study.stakes.lists if it.name in study.inputs):
        if trial.entry is not None and table in study.plan.closure([trial.entry]):
            message = "says that the subject entered the trial, but they have no arm; expected the arm allocated"
            armless = study[trial.entry].known & ~study[trial.arm].known
            study.query(None, armless, message, column=trial.entry, refuse=True)


def _events_are_among(study: Study, narrow: TimeToEvent, wide: TimeToEvent) -> bool:
    """Where both take some of the same columns' dates, only the data can tell."""

    def cells(endpoint: TimeToEvent) -> set[int]:
        return {cell for it in endpoint.events for cell in study[it.date].traced[study[it.date].known].tolist()}

    dates = {source.date for source in wide.events}
    if narrow.event_columns() < wide.event_columns() or all(dates & set(it.date.narrowings()) for it in narrow.events):
        return True
    is_reversed = all({it.date for it in narrow.events} & set(source.date.narrowings()) for source in wide.events)
    return narrow.event_columns() == wide.event_columns() and not is_reversed and cells(narrow) <= cells(wide)


def _query(study: Study, dates: Values, rows: Array, message: str, *about: TimeToEvent) -> None:
    primary = any(it in study.stakes.of_primary for it in about) or None
    study.query(None, rows, message, column=Variable("date", None, (), lambda _: dates), primary=primary)


def _query_later_event(study: Study, survival: TimeToEvent, other: TimeToEvent) -> None:
    alive: Outcomes = study[survival]
    later: Outcomes = study[other]
    first, last = study.cells.bounds(later.end.traced)
    day = np.where(first < last, first, later.end.data)
    rows = (alive.cause == CENSORED) & (later.cause != CENSORED) & (day > alive.end.data)
    message = f"is an event after the day on which {survival.name} is censored; both dates were used as recorded"
    _query(study, later.end, rows, message, survival)


def _query_order(study: Study, narrow: TimeToEvent, wide: TimeToEvent) -> None:
    """Each event of `narrow` is one of `wide`, which therefore cannot outlast it."""

    def outlasts(first: Outcomes, second: Outcomes) -> Array:
        is_censored = (second.cause == CENSORED) & second.start.known & (not wide.interruptions)
        return (first.cause == EVENT) & ((second.end.data > first.end.data) | is_censored)

    first, second = study[narrow], study[wide]
    was_in_order = ~outlasts(first.derived or first, second.derived or second)
    rows = outlasts(first, second) & was_in_order & (first.adjudicated | second.adjudicated)
    message = (
        f"leaves {wide.name} without an event by the day of that of {narrow.name}, which is one of {wide.name} too; "
        "each was used as it stands, so adjudicate both"
    )
    _query(study, second.end.replaced(first.adjudicated, first.end), rows, message, narrow, wide)
