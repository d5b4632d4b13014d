"""Censoring of an event that follows missed assessments."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from sapkit.derive.time_to_event import Source, TimeToEvent
from sapkit.errors import PlanError
from sapkit.plan import Variable, earliest, latest

MISSED = "Event after missed assessments"


def after_missed_assessments(
    endpoint: TimeToEvent, days: float | Mapping[float, float], *, name: str = "", label: str = ""
) -> TimeToEvent:
    """The endpoint, but censored at the last assessment before an event that comes over so many `days` after it.

    Its `censors` are the assessments, and with none before the event, the origin stands for one. Two missed assessments
    that are 6 weeks apart, with a week's window, are 91 days. Where the schedule changes, give the days from each
    study day of the last assessment on: `{1: 91, 169: 175}`. Give a `name` to keep both endpoints.
    """
    event = earliest(*(_for_subject(it.date, last=False) for it in endpoint.events)).called("the first event")
    before = (_for_subject(it.date.where(it.date < event), last=True) for it in endpoint.censors)
    seen = latest(*before, endpoint.origin).called("the last assessment before the event")
    allowed: Variable | float
    if isinstance(days, Mapping):
        if min(days, default=2) > 1:
            raise PlanError(f"The days allowed between assessments must begin at study day 1; got {dict(days)}.")
        starts = sorted(days)
        period = (seen - endpoint.origin + 1).cut(*starts[1:] or [float("inf")])
        allowed = period.lookup(dict(zip(period.levels or (), (days[it] for it in starts), strict=False)))
        told = "too long"
    else:
        allowed, told = days, f"over {days:g} days"
    missed = Source(MISSED, seen.where(event - seen > allowed), only_if=f"the event is {told} after this assessment")
    return replace(
        endpoint,
        name=name or endpoint.name,
        label=label or endpoint.label,
        interruptions=[*endpoint.interruptions, missed],
    )


def _for_subject(date: Variable, *, last: bool) -> Variable:
    return date if date.table is None else date.max() if last else date.min()
