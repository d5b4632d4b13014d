"""Finds the dates that a plan computes from a recorded number of days, such as randomization plus days to an event."""

from __future__ import annotations

from dataclasses import dataclass

from sapkit.plan import Endpoint, Input, Variable
from sapkit.plan.plan import Plan


@dataclass(frozen=True, eq=False)
class CountOfDays:
    """`date` is computed from this `column`. One that `ends_follow_up` is the days to a censoring date and no more."""

    table: Input
    column: Variable
    date: Variable
    ends_follow_up: bool


def counts_of_days(plan: Plan) -> list[CountOfDays]:
    """Without the columns that the trial dates itself, such as a planned length that was known at entry."""
    owner = {column: table for table in plan.inputs for column in table.each.values()}
    sources = [it for endpoint in plan.endpoints if isinstance(endpoint, Endpoint) for it in endpoint.candidates()]
    found = []
    for date in (it for it in plan.closure(plan.everything) if it in plan.stakes.used and isinstance(it, Variable)):
        parts = [it for it in date.needs() if isinstance(it, Variable)]
        if date.adds_days:
            roles = {role for role, _, source in sources if date in set(source.narrowings())}
            for column in (it for it in _numbers_in(parts[1]) if it in owner):
                is_dated = column in plan.trial.datings or owner[column] in plan.trial.datings
                if not is_dated and date.table in (None, owner[column]):
                    found.append(CountOfDays(owner[column], column, date, roles == {"censor"} and column is parts[1]))
    return found


def _numbers_in(number: Variable) -> list[Variable]:
    parts = [it for it in number.needs() if isinstance(it, Variable) and it.kind == "number"]
    return [number, *(it for part in parts if number.table is part.table for it in _numbers_in(part))]
