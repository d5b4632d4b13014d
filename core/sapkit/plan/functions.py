"""Constants, and functions of several variables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from sapkit.errors import PlanError
from sapkit.plan import operations as op
from sapkit.plan.variable import Variable, as_condition

# 7 days.
WEEK = 7.0
# 30.4375 days.
MONTH = 30.4375
# 365.25 days.
YEAR = 365.25

# The condition that always holds.
EVERYONE = Variable.constant(True)
# Holds in a blind run, for a rule that must then do without the arm.
BLIND = Variable.of(op.IsBlindRun(), "condition", None)
# The day on which the data end; missing if none is stated.
CUTOFF = Variable.of(op.LastDay(), "date", None)
# The origin of a trial whose times are study days.
DAY_ONE = Variable.constant(0, "date")


def uncut(variable: Variable) -> Variable:
    """A subject's value in the whole export, even in an analysis as of an earlier cut-off.

    It is for what had happened by then but was written down later. `CUTOFF` within it is still the day of the cut.
    """
    if variable.table is not None:
        raise PlanError(f"{variable!r} must have one value for each subject.")
    return Variable.rowwise(op.Uncut(variable), variable.kind, label=variable.label, levels=variable.levels)


def earliest(*variables: Variable) -> Variable:
    """The lowest of the known values; of equal dates, the one listed first."""
    return _choose(variables, "lowest")


def latest(*variables: Variable) -> Variable:
    """The highest of the known values; of equal dates, the one listed first."""
    return _choose(variables, "highest")


def first_known(*variables: Variable | float | str) -> Variable:
    """The first value that is not missing."""
    return _choose([Variable.constant(variable) for variable in variables], "first known")


def how_many(*conditions: Variable) -> Variable:
    """The number of these conditions that hold."""
    return Variable.rowwise(op.HowMany([as_condition(condition) for condition in conditions]), "number")


def case(conditions: Mapping[str, Variable], otherwise: str = "") -> Variable:
    """A category whose level is the first with a true condition, and else `otherwise`, or missing."""
    checked = {level: as_condition(condition) for level, condition in conditions.items()}
    levels = {name: name for name in [*conditions, otherwise] if name}
    return Variable.rowwise(op.Case(checked, otherwise), "category", levels=levels)


def _choose(variables: Sequence[Variable], which: Any) -> Variable:
    kind = variables[0].expect("number", "date", "category").kind
    parts = [variable.expect(kind) for variable in variables]
    levels = None
    if all(part.levels is not None for part in parts):
        levels = {code: label for part in parts for code, label in (part.levels or {}).items()}
    return Variable.rowwise(op.Choose(parts, which), kind, label=parts[0].label, levels=levels)
