"""The smaller declarations that the hooks return."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date
from typing import Any, Generic, Literal, Self, TypeVar

from sapkit.errors import PlanError, alpha_fault, suggest
from sapkit.plan.columns import unlikely
from sapkit.plan.functions import EVERYONE
from sapkit.plan.node import Declaration, Node, is_reserved
from sapkit.plan.operations import IsSetTo
from sapkit.plan.variable import Variable, as_condition

T = TypeVar("T")


@dataclass(eq=False)
class Reading(Node):
    """How a slip, gap or conflict in the plan is read. Every output that depends on it cites it.

    With `options` (a description for each value, the default first), `[readings]` in study.toml can change it.
    With `several`, it may give a list of them. `brief` is its footnote, which must be plain without the `plan` and
    with any option; by default it is `plan` and `done`.
    """

    name: str = field()
    section: str
    kind: Literal["as written", "slip", "both", "assumption", "input", "open"]
    _: KW_ONLY
    plan: str
    done: str
    why: str
    options: Mapping[str, str] = field(default_factory=dict)
    several: bool = False
    brief: str = ""

    def is_set_to(self, option: str) -> Variable:
        """A condition that holds for everyone when the setting has this value."""
        if option not in self.options:
            raise PlanError(f"The reading {self.name} has no option {option!r}. {suggest(option, self.options)}")
        return Variable.of(IsSetTo(self, option), "condition", None)


@dataclass(eq=False)
class Choice(Node, Generic[T]):
    """An argument that follows a setting: a value for each of the reading's options."""

    reading: Reading
    values: Mapping[str, T]

    def __post_init__(self) -> None:
        if set(self.values) != set(self.reading.options):
            raise PlanError(f"Give a value for each option of {self.reading.name}: {', '.join(self.reading.options)}.")

    @property
    def default(self) -> T:
        return self.values[next(iter(self.reading.options))]

    def needs(self) -> Iterable[Node | str]:
        return [self.reading]


@dataclass(eq=False)
class Population(Declaration):
    """An analysis set, flagged in adsl.csv as `<name>FL`. With `as_treated`, its tables group by the arm received.

    `rule` says in words who is in it, and the category `why_not` gives the reason of each subject who is not.
    """

    name: str = field()
    label: str
    where: Variable = EVERYONE
    _: KW_ONLY
    rule: str = ""
    section: str = ""
    as_treated: bool = False
    why_not: Variable | None = None
    readings: Sequence[Reading] = ()

    def __post_init__(self) -> None:
        if as_condition(self.where).table is not None:
            raise PlanError(f"The population {self.name} needs a condition on subjects; add .any() to one on records.")


@dataclass(eq=False)
class Check(Declaration):
    """A query on each record or subject `where` a condition holds. With `refuse`, it stops the run instead.

    `column` is the input column to cite. A check runs whenever its inputs are read. It touches the primary result if
    that uses the column, or if the check looks at the primary outcome; `primary` overrides this, and a variable there
    stands for what the check casts doubt on.
    """

    message: str
    where: Variable
    _: KW_ONLY
    column: Variable | None = None
    refuse: bool = False
    primary: bool | Variable | None = None


def query(column: Variable, message: str, where: Variable, *, primary: bool | Variable | None = None) -> Check:
    """A check that reads as its query will: the column, what is wrong with it, and what was done about that."""
    return Check(message, where, column=column, primary=primary)


def query_unlikely(
    value: Variable,
    low: float | None,
    high: float | None,
    *,
    column: Variable | None = None,
    where: Variable = EVERYONE,
) -> Check:
    """A query on a derived number, such as a total or a change, outside its plausible range. It cites `column`."""
    outside = (value < (-math.inf if low is None else low)) | (value > (math.inf if high is None else high))
    if column is None or column is value:
        return query(value, unlikely(low, high), outside & where)
    what = f" ({value.label})" if value.label else ""
    return query(column, f"gives a value{what} that {unlikely(low, high)}", outside & where)


def query_far_from(
    date: Variable, due: Variable, days: float, *, what: str = "its time point", where: Variable = EVERYONE
) -> Check:
    """A query on a date that is over so many `days` from the day on which it was `due`, whatever day it stands for."""
    far = (date.earliest_possible() > due + days) | (date.latest_possible() < due - days)
    return query(date, f"is over {days:.0f} days from {what}; the record was used", far & where)


def query_missing(column: Variable, consequence: str, where: Variable = EVERYONE) -> Check:
    """A query on each missing value, which says what follows from it."""
    return query(column, f"is missing, so {consequence}", column.is_missing() & where)


@dataclass(eq=False)
class Endpoint(Declaration):
    """A parameter of adtte.csv; `name` is its PARAMCD."""

    name: str = field()
    label: str
    _: KW_ONLY
    section: str = ""
    readings: Sequence[Reading] = ()

    def rule(self) -> str:
        """The definition in words."""
        raise NotImplementedError

    def candidates(self) -> list[tuple[str, str, Variable]]:
        """The role, description and dates of the origin and of each source."""
        return []


@dataclass(eq=False)
class Output(Declaration):
    """A table, figure or listing. `name` is its id: T33, F2, or with a suffix for a repeat, T45-bsc.

    `where` narrows the population, or the records that count, and `subset` says how.
    """

    name: str = field()
    title: str
    _: KW_ONLY
    population: Population | str
    section: str = ""
    footnotes: Sequence[str] = ()
    readings: Sequence[Reading] = ()
    where: Variable = EVERYONE
    subset: str = ""

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9._-]*", self.name):
            raise PlanError(f"An output's id is also a file name, so use letters, digits, . _ -; got {self.name!r}.")
        if is_reserved(self.name):
            raise PlanError(f"An output's id is also a file name, and Windows allows no file named {self.name}.")
        as_condition(self.where)

    def needs(self) -> Iterable[Node | str]:
        return [self.population, *super().needs()]

    def repeat(self, suffix: str, **changes: Any) -> Self:
        """The same output with another population, subset, title or rows."""
        return replace(self, name=f"{self.name}-{suffix}", **changes)

    def for_each(self, *variables: Variable) -> list[Self]:
        """A repeat within each level of each variable."""
        return [
            self.repeat(
                slug(label if len(variables) == 1 else f"{variable.name or variable.label} {code}"),
                where=self.where & (variable == code),
                subset="; ".join(filter(None, [self.subset, f"{variable.label}: {label}"])),
            )
            for variable in variables
            for code, label in declared_levels(variable).items()
        ]


@dataclass(frozen=True)
class Simulator:
    """`function` writes a `Subject`'s records. `subjects` and `seed` are defaults; `cutoff` goes in study.toml."""

    function: Callable[[Any], None]
    subjects: int
    _: KW_ONLY
    seed: int = 1
    cutoff: date | None = None


def declared_levels(variable: Variable) -> Mapping[str, str]:
    if variable.expect("category").levels is None:
        raise PlanError(f"{variable!r} is free text; its levels must be declared here. Use .only() or .recode().")
    return variable.levels or {}


def check_alphas(owner: str, *alphas: float | None) -> None:
    for fault in (alpha_fault(it) for it in alphas if it is not None):
        if fault:
            raise PlanError(f"The alpha of {owner} {fault}")


def slug(text: str) -> str:
    for sign, word in {"<": "lt", "≤": "le", ">": "gt", "≥": "ge"}.items():
        text = text.replace(f"{sign} ", word).replace(sign, word)
    return re.sub(r"[^a-z0-9]+", "-", text.lower()).strip("-")
