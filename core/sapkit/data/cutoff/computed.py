"""Finds the dates that a plan computes from a recorded number of days, such as randomization plus days to an event."""

from __future__ import annotations

from dataclasses import dataclass

from sapkit.plan import Endpoint, Input, Variable
from sapkit.plan.expression import Expression
from sapkit.plan.operations import Arithmetic
from sapkit.plan.plan import Plan
from sapkit.plan.stakes import stakes_of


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
    for date in (it for it in plan.closure(plan.everything) if it in stakes_of(plan).used and isinstance(it, Variable)):
        if date.kind == "date" and isinstance(sum_ := date.operation, Arithmetic) and sum_.sign == "+":
            roles = {role for role, _, source in sources if date in set(source.narrowings())}
            for column in (it for it in _numbers_in(sum_.right) if it in owner):
                is_dated = column in plan.trial.datings or owner[column] in plan.trial.datings
                if not is_dated and date.table in (None, owner[column]):
                    found.append(CountOfDays(owner[column], column, date, roles == {"censor"} and column is sum_.right))
    return found


def _numbers_in(number: Expression) -> list[Variable]:
    parts = [it for it in number.needs() if isinstance(it, Variable) and it.kind == "number"]
    assert isinstance(number, Variable)
    return [number, *(it for part in parts if number.table is part.table for it in _numbers_in(part))]
