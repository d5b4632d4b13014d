"""Rows that count subjects. A subject counts once in a cell, however many records they have."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, get_args

from sapkit.errors import PlanError
from sapkit.evaluate.values import Array
from sapkit.exhibit.lines import Line
from sapkit.exhibit.results import Entry, Recorder
from sapkit.outputs.p_values import COUNT_TESTS, check_test, compare_counts, yes_and_no
from sapkit.outputs.scope import Block, Group, Scope, build_all, check_blocks
from sapkit.outputs.selection import Selection
from sapkit.plan import EVERYONE, Reading, Variable
from sapkit.plan.variable import as_condition

Style = Literal["n (%)", "n", "N=n", "n/N (%)"]
MISSING = "Missing"
OF_THE_COLUMN = "Percentages are of the N that heads the column."


def count_entry(scope: Scope, recorder: Recorder, part: Array, whole: Array, style: Style = "n (%)") -> Entry:
    n = recorder.count("n", part)
    if "%" not in style:
        return (n,) if style == "n" else ("N=", n)
    denominator, percent = recorder.count("N", whole), recorder.percent(part, whole)
    scope.exhibit.stub = scope.exhibit.stub or f"Number of {scope.trial.noun} (%)"
    return (n, " (", percent, ")") if style == "n (%)" else (n, "/", denominator, " (", percent, ")")


def tally(scope: Scope, group: Group) -> tuple[Array, Array]:
    """Who is counted in the group, and who is in its denominator."""
    return (scope.counted & group.members).subjects, (scope.base & group.members).subjects


def count_line(scope: Scope, label: str, recorder: Recorder, style: Style, test: str = "") -> Line:
    line = scope.line(label)
    scope.fill(
        line, [count_entry(scope, recorder.of(group.label), *tally(scope, group), style) for group in scope.shown]
    )
    if "N" not in style and "%" in style:
        whole = all(len(scope.base & group.members) == len(group.members) for group in scope.shown)
        scope.exhibit.note(OF_THE_COLUMN if whole else "Under a heading with its own N, percentages are of that N.")
    if test:
        compare_counts(scope, line, recorder, test, [yes_and_no(*tally(scope, group)) for group in scope.compared])
    return line


@dataclass(eq=False)
class _Counting(Block):
    _: KW_ONLY
    show: Style = "n (%)"
    test: str = ""
    readings: Sequence[Reading] = ()

    def __post_init__(self) -> None:
        check_test(self.test, COUNT_TESTS)
        if self.show not in get_args(Style):
            raise PlanError(f"show must be one of {', '.join(get_args(Style))}; got {self.show!r}.")


@dataclass(eq=False)
class Count(_Counting):
    """One line: the subjects `where` a condition holds. Its `rows` break those subjects down further.

    `only` names the columns to which the line applies; the others show NAP. A `rare` line is shown only if it counts
    someone.
    """

    label: str
    where: Variable = EVERYONE
    rows: Sequence[Block] = ()
    _: KW_ONLY
    only: Sequence[str] = ()
    rare: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        as_condition(self.where)
        check_blocks(self.rows)

    def build(self, scope: Scope) -> None:
        scope = scope.only(self.only).where(self.where)
        if self.rare and not scope.visible:
            return
        count_line(scope, self.label, scope.recorder(self.where.name or self.label, self.label), self.show, self.test)
        build_all(self.rows, scope.under(self.label))


@dataclass(eq=False)
class Counts(_Counting):
    """A heading, and a line for each level of a category. On records, a subject may be on several lines.

    Declared levels always appear. Missing values get a line if there are any, and always if `missing` names it.
    `rows` go under every level, or under those that a mapping names. An empty `label` leaves the heading out.
    """

    variable: Variable
    label: str | None = None
    _: KW_ONLY
    where: Variable = EVERYONE
    rows: Sequence[Block] | Mapping[str, Sequence[Block]] = ()
    missing: str = ""
    by_frequency: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        codes = self.variable.check_levels(self.rows if isinstance(self.rows, Mapping) else ())
        if isinstance(self.rows, Mapping):
            self.rows = dict(zip(codes, self.rows.values(), strict=True))
        as_condition(self.where)
        for blocks in self.rows.values() if isinstance(self.rows, Mapping) else [self.rows]:
            check_blocks(blocks)

    def build(self, scope: Scope) -> None:
        variable, label = scope.checked(self.variable), self.variable.label if self.label is None else self.label
        scope, name = scope.where(self.where), variable.name or variable.label or label
        heading = scope.heading(label)
        inner = scope.under(label) if self.label else scope.indented(bool(label))
        levels = visible_levels(scope, variable, self.missing, by_frequency=self.by_frequency)
        for code, text in levels.items():
            within = inner.counting(scope.counted.at(variable, code))
            count_line(within, text, inner.recorder(name, text), self.show)
            build_all(self.rows.get(code, ()) if isinstance(self.rows, Mapping) else self.rows, within.under(text))
        if not levels and label:
            count_line(inner.counting(scope.counted.at(variable, "")), "None recorded", inner.recorder(name), "n")
        if self.test:
            table = [
                by_level(scope.counted & group.members, variable, filter(None, levels)) for group in scope.compared
            ]
            compare_counts(
                scope, heading if label else scope.line("All levels"), inner.recorder(name), self.test, table
            )


def no_yes(label: str, condition: Variable, rows: Sequence[Block] = ()) -> Counts:
    """A heading, No and Yes; `rows` go under Yes. A condition on records holds if it does on any."""
    holds = condition if condition.table is None else condition.any()
    return Counts(holds.yes_no().only("N", "Y").named("", label), label, rows={"Y": rows})


def visible_levels(
    scope: Scope, variable: Variable, missing: str = "", *, by_frequency: bool = False
) -> dict[str, str]:
    """The levels that need a line in the shown columns, with "" last if any value is missing."""
    seen = scope.visible
    levels = seen.levels(variable)
    if by_frequency:
        levels = dict(sorted(levels.items(), key=lambda level: -len(seen.at(variable, level[0]))))
    if missing or seen.at(variable, ""):
        label = missing or MISSING
        levels[""] = f"{label} (no value)" if label in levels.values() else label
    return levels


def by_level(who: Selection, variable: Variable, codes: Iterable[str]) -> list[Array]:
    """The subjects at each level, of whom each may have only one."""
    values, subjects = who.values(variable), who.having(variable)
    return [subjects[values == code] for code in codes]
