"""Constants, and functions of several variables."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import TYPE_CHECKING

import numpy as np

from sapkit.errors import PlanError
from sapkit.plan.values import Array, Values, text_array
from sapkit.plan.variable import Variable, as_condition

if TYPE_CHECKING:
    from sapkit.plan.study import Study

WEEK, MONTH, YEAR = 7.0, 30.4375, 365.25  # in days

EVERYONE = Variable.constant(True)
# Holds in a blind run, for a rule that must then do without the arm.
BLIND = Variable("condition", None, (), lambda study: Values(np.full(len(study.subjects), study.blind)))
# The day on which the data end; missing if none is stated.
CUTOFF = Variable("date", None, (), lambda study: Values(np.full(len(study.subjects), study.settings.cutoff_day)))
# The origin of a trial whose times are study days.
DAY_ONE = Variable.constant(0, "date")


def uncut(variable: Variable) -> Variable:
    """A subject's value in the whole export, even in an analysis as of an earlier cut-off.

    It is for what had happened by then but was written down later. `CUTOFF` within it is still the day of the cut.
    """
    if variable.table is not None:
        raise PlanError(f"{variable!r} must have one value for each subject.")

    def compute(study: Study) -> Values:
        return study.from_whole((study.whole or study)[variable])

    return Variable(variable.kind, None, [variable], compute, label=variable.label, levels=variable.levels)


def earliest(*variables: Variable) -> Variable:
    """The lowest of the known values; of equal dates, the one listed first."""
    return _best(variables, lambda best, other: ~best.known | (other.data < best.data))


def latest(*variables: Variable) -> Variable:
    """The highest of the known values; of equal dates, the one listed first."""
    return _best(variables, lambda best, other: ~best.known | (other.data > best.data))


def first_known(*variables: Variable | float | str) -> Variable:
    """The first value that is not missing."""
    return _best([Variable.constant(variable) for variable in variables], lambda best, other: ~best.known)


def how_many(*conditions: Variable) -> Variable:
    """The number of these conditions that hold."""
    return reduce(operator.add, (as_condition(condition).as_number() for condition in conditions))


def case(conditions: Mapping[str, Variable], otherwise: str = "") -> Variable:
    """A category whose level is the first with a true condition, and else `otherwise`, or missing."""
    names = [*conditions, otherwise]

    def choose(*values: Values) -> Values:
        holds = [value.data for value in values]
        return Values(text_array(names)[np.argmax([*holds, np.ones_like(holds[0])], axis=0)])

    parts = [as_condition(condition) for condition in conditions.values()]
    return Variable.combine("category", parts, choose, levels={name: name for name in names if name})


def _best(variables: Sequence[Variable], gives_way: Callable[[Values, Values], Array]) -> Variable:
    kind = variables[0].expect("number", "date", "category").kind
    parts = [variable.expect(kind) for variable in variables]

    def choose(best: Values, *others: Values) -> Values:
        for other in others:
            best = best.replaced(gives_way(best, other), other)
        return best

    levels = None
    if all(part.levels is not None for part in parts):
        levels = {code: label for part in parts for code, label in (part.levels or {}).items()}
    return Variable.combine(kind, parts, choose, label=parts[0].label, levels=levels)
