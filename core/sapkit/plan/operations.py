"""The operations of which rules are made."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from sapkit.plan.expression import Expression, Operation, Phrase
from sapkit.plan.node import Node, Records

# Where values come from


@dataclass(frozen=True, eq=False)
class Constant(Operation):
    value: bool | float | str


@dataclass(frozen=True, eq=False)
class ColumnOf(Operation):
    """A dataset's column. Where the variable has no table, it is the subject's known value."""

    dataset: Records
    column: str


@dataclass(frozen=True, eq=False)
class OnEarliestRow(Operation):
    """The value on the subject's row that has the earliest of these columns of `dates`."""

    dataset: Records
    value: Expression
    dates: Sequence[str]


@dataclass(frozen=True, eq=False)
class EveryRecord(Operation):
    dataset: Records


@dataclass(frozen=True, eq=False)
class IsSetTo(Operation):
    reading: Node
    option: str


@dataclass(frozen=True, eq=False)
class IsBlindRun(Operation):
    """Whether the arms are dummies."""


@dataclass(frozen=True, eq=False)
class LastDay(Operation):
    """The cut-off or, failing that, the day of the database lock."""


@dataclass(frozen=True, eq=False)
class OutcomeOf(Operation):
    endpoint: Node
    part: Literal["days", "months", "date", "cause", "outcome"]


# The same values, told otherwise


@dataclass(frozen=True, eq=False)
class Named(Operation):
    value: Expression
    readings: Sequence[Node]
    section: str


@dataclass(frozen=True, eq=False)
class Called(Operation):
    """A step that the plan names, which the rules define once and then cite by its `term`."""

    value: Expression
    term: str
    section: str


@dataclass(frozen=True, eq=False)
class Step(Operation):
    """A shared derivation, told in one `phrase` and not by the operations that make it."""

    value: Expression
    phrase: Phrase


@dataclass(frozen=True, eq=False)
class Uncut(Operation):
    value: Expression


# Conditions


@dataclass(frozen=True, eq=False)
class Compare(Operation):
    left: Expression
    sign: Literal["=", "<", "≤", ">", "≥"]
    right: Expression


@dataclass(frozen=True, eq=False)
class Unequal(Operation):
    """Both sides are known, and are not `equal`."""

    equal: Expression
    sides: Sequence[Expression]


@dataclass(frozen=True, eq=False)
class Join(Operation):
    left: Expression
    word: Literal["and", "or"]
    right: Expression


@dataclass(frozen=True, eq=False)
class Not(Operation):
    condition: Expression


@dataclass(frozen=True, eq=False)
class IsKnown(Operation):
    value: Expression


@dataclass(frozen=True, eq=False)
class IsBlank(Operation):
    date: Expression


@dataclass(frozen=True, eq=False)
class IsIn(Operation):
    value: Expression
    codes: Sequence[str]


@dataclass(frozen=True, eq=False)
class Contains(Operation):
    text: Expression
    words: Sequence[str]


@dataclass(frozen=True, eq=False)
class IsListed(Operation):
    value: Expression
    listed: Expression


# Numbers and dates


@dataclass(frozen=True, eq=False)
class Arithmetic(Operation):
    left: Expression
    sign: Literal["+", "-", "×", "/"]
    right: Expression


@dataclass(frozen=True, eq=False)
class Floor(Operation):
    number: Expression


@dataclass(frozen=True, eq=False)
class Absolute(Operation):
    number: Expression


@dataclass(frozen=True, eq=False)
class Logarithm(Operation):
    number: Expression
    base: float


@dataclass(frozen=True, eq=False)
class Power(Operation):
    number: Expression
    exponent: Expression


@dataclass(frozen=True, eq=False)
class HowMany(Operation):
    conditions: Sequence[Expression]


@dataclass(frozen=True, eq=False)
class Lookup(Operation):
    category: Expression
    numbers: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class PossibleDay(Operation):
    date: Expression
    end: Literal["first", "last"]


# Choosing


@dataclass(frozen=True, eq=False)
class Where(Operation):
    value: Expression
    condition: Expression


@dataclass(frozen=True, eq=False)
class Choose(Operation):
    options: Sequence[Expression]
    which: Literal["lowest", "highest", "first known"]


@dataclass(frozen=True, eq=False)
class Matching(Operation):
    """`value` on the other dataset's records, where each pair is equal: one variable here, and one there."""

    value: Expression
    pairs: Sequence[tuple[Expression, Expression]]


# Categories


@dataclass(frozen=True, eq=False)
class Case(Operation):
    conditions: Mapping[str, Expression]
    otherwise: str


@dataclass(frozen=True, eq=False)
class Cut(Operation):
    """With `right`, a point closes the band below it."""

    number: Expression
    points: Sequence[float]
    right: bool


@dataclass(frozen=True, eq=False)
class Recode(Operation):
    category: Expression
    new: Mapping[str, str]


@dataclass(frozen=True, eq=False)
class AsCategory(Operation):
    number: Expression
    prefix: str


@dataclass(frozen=True, eq=False)
class AsYesNo(Operation):
    condition: Expression


# Over a subject's records or, with `per`, over those that agree on these variables


@dataclass(frozen=True, eq=False)
class Aggregate(Operation):
    value: Expression
    per: Sequence[Expression]
    function: Literal["count", "distinct", "sum", "total", "mean"]


@dataclass(frozen=True, eq=False)
class Select(Operation):
    """The known value on the record with the lowest or highest `by`."""

    value: Expression
    per: Sequence[Expression]
    by: Expression
    which: Literal["lowest", "highest"]


@dataclass(frozen=True, eq=False)
class FirstRecord(Operation):
    condition: Expression
    per: Sequence[Expression]
