"""Keeps days that count from DAY_ONE apart from the dates of a calendar."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from sapkit.errors import PlanError
from sapkit.evaluate.study import Study
from sapkit.plan import DAY_ONE, Endpoint
from sapkit.plan import operations as op
from sapkit.plan.expression import Expression


@lru_cache(maxsize=1 << 14)
def _beginnings(date: Expression) -> frozenset[Expression]:
    """The recorded dates, and DAY_ONE, from which a date is taken or counted."""
    if isinstance(date.operation, op.OutcomeOf) and isinstance(endpoint := date.operation.endpoint, Endpoint):
        return frozenset().union(*(_beginnings(it) for role, _, it in endpoint.candidates() if role == "origin"))
    if isinstance(date.operation, op.Select):
        return _beginnings(date.operation.value)
    parts = [it for it in date.needs() if isinstance(it, Expression) and it.kind == "date"]
    if isinstance(date.operation, op.ColumnOf):
        parts = [it for it in getattr(date.operation.dataset, "sources", ()) if it.name == date.operation.column]
    return frozenset().union(*map(_beginnings, parts)) if parts else frozenset([date])


def check_one_clock(study: Study, dates: Sequence[Expression]) -> None:
    if study.study_days or DAY_ONE not in (found := frozenset().union(*map(_beginnings, dates))):
        return
    if recorded := sorted(it.name for it in found if isinstance(it.operation, op.ColumnOf) and study[it].known.any()):
        raise PlanError(
            f"DAY_ONE is the origin of study days, but {recorded[0]} holds calendar dates. Give the date of "
            "randomization or enrolment in its place."
        )
