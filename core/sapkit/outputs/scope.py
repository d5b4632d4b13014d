"""What a block of rows is given: its columns, whom to count, out of whom, and where to write."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, is_dataclass, replace
from functools import cached_property, wraps
from typing import Any, TypeVar

import numpy as np

from sapkit.errors import PlanError
from sapkit.evaluate.study import Study
from sapkit.exhibit.exhibit import Exhibit
from sapkit.exhibit.lines import Header, Line, header
from sapkit.exhibit.results import Entry, Recorder
from sapkit.locating import about
from sapkit.outputs.selection import Selection
from sapkit.plan import Trial, Variable
from sapkit.plan.node import Declaration, Node

NOT_APPLICABLE = "NAP"
PAIRWISE = "Each comparison uses only the two arms compared."
# Columns sort by rank: the groups' count from 0, and the others stand before or after them.
BEFORE_GROUPS, AFTER_GROUPS = -1, 10_000


@dataclass(frozen=True)
class Group:
    """A column of subjects. The total has no `code`. One that is not `shown` still takes part in tests."""

    code: str
    label: str
    members: Selection
    heading: Entry
    rank: int
    shown: bool = True
    applicable: bool = True


@dataclass(frozen=True)
class Scope:
    """`counted` is whom the numerators may count, and `base` the denominator. `path` names the enclosing rows.

    `comparison` names the two arms of a scope from `pairs`, where there are more.
    """

    exhibit: Exhibit
    groups: Sequence[Group]
    counted: Selection
    base: Selection
    path: tuple[str, ...] = ()
    indent: int = 0
    comparison: str = ""

    @property
    def study(self) -> Study:
        return self.base.study

    @property
    def trial(self) -> Trial:
        return self.study.plan.trial

    @cached_property
    def shown(self) -> list[Group]:
        return [group for group in self.groups if group.shown and group.applicable]

    @property
    def compared(self) -> list[Group]:
        return [group for group in self.groups if group.code and group.applicable]

    @property
    def visible(self) -> Selection:
        """Those counted in at least one shown column."""
        in_any = np.zeros_like(self.base.subjects)
        for group in self.shown:
            in_any |= group.members.subjects
        return self.counted.keep(None, in_any)

    def versus_control(self) -> list[tuple[Group, Group]]:
        control = next((group for group in self.compared if group.code == self.trial.control), None)
        return [] if control is None else [(group, control) for group in self.compared if group is not control]

    def comparisons(self) -> list[tuple[Group, Group]]:
        """Each arm with the control, for a block that cannot do without."""
        if not (pairs := self.versus_control()):
            raise PlanError(
                f"{self.exhibit.output.name} compares arms with the control, so it needs two arms or more as its "
                "columns: columns=ARMS."
            )
        return pairs

    def two_arms(self) -> tuple[Group, Group]:
        """The one comparison of a scope from `pairs`."""
        if len(pairs := self.comparisons()) > 1:
            raise PlanError(f"{self.exhibit.output.name} has a block for two arms. Build it for each of scope.pairs().")
        return pairs[0]

    def pairs(self) -> list[Scope]:
        """For each comparison, a scope of its two arms alone; or this one, if those are all the arms."""
        if len(pairs := self.comparisons()) == 1:
            return [self]
        self.exhibit.note(PAIRWISE)
        return [self._of_pair(*it) for it in pairs if it[0].shown or not any(arm.shown for arm, _ in pairs)]

    def _of_pair(self, arm: Group, control: Group) -> Scope:
        if arm.code == control.code:  # another column of the control arm must not be taken for the reference
            arm = replace(arm, code=arm.label)
        both = Selection(self.study, arm.members.subjects | control.members.subjects)
        return replace(self, groups=(arm, control), comparison=f"{arm.label} vs {control.label}").among(both)

    @property
    def direction(self) -> str:
        """Which arm is set against which, in words that hold for the whole output."""
        arm, control = self.comparisons()[0]
        return f"{arm.label if len(self.trial.arm.levels or ()) == 2 else 'each arm'} vs {control.label}"

    def counting(self, selection: Selection) -> Scope:
        return Scope(self.exhibit, self.groups, selection, self.base, self.path, self.indent, self.comparison)

    def where(self, condition: Variable) -> Scope:
        return self.counting(self.counted.where(self.checked(condition)))

    def among(self, selection: Selection) -> Scope:
        return replace(self, counted=self.counted & selection, base=self.base & selection)

    def only(self, codes: Sequence[str]) -> Scope:
        """Rows that apply to these columns alone."""
        known = {group.label: group.code for group in self.groups} | {group.code: group.code for group in self.groups}
        codes = [known.get(it, it) for it in codes]
        if unknown := set(codes) - {group.code for group in self.groups}:
            raise PlanError(f"only= names {sorted(unknown)}, which is not a column of {self.exhibit.output.name}.")
        groups = [
            replace(group, applicable=False) if codes and group.code not in codes else group for group in self.groups
        ]
        return replace(self, groups=groups)

    def under(self, label: str, name: str = "") -> Scope:
        """The scope of the rows below a line; `name` stands for the label in the results' `by`."""
        path = (*self.path, name or label)
        if not label:
            return self
        return Scope(self.exhibit, self.groups, self.counted, self.base, path, self.indent + 1, self.comparison)

    def indented(self, steps: int = 1) -> Scope:
        return replace(self, indent=self.indent + steps)

    def checked(self, variable: Variable) -> Variable:
        """Columns that split one dataset's records would silently repeat another's in every column."""
        split = self.groups[0].members.records
        if split and variable.table is not None and variable.table not in split:
            raise PlanError(f"The columns do not split {variable.table.name}. Add its matching variable to By(...).")
        return variable

    def recorder(self, variable: Variable | str, level: str = "") -> Recorder:
        name = variable if isinstance(variable, str) else variable.name or variable.label
        return Recorder(self.exhibit.results, name, level, "; ".join(self.path))

    def line(self, label: str, *, is_heading: bool = False) -> Line:
        self.exhibit.lines.append(Line(label, self.indent, is_heading=is_heading))
        return self.exhibit.lines[-1]

    def heading(self, label: str) -> Line:
        """A line that introduces others. With no label it is not shown."""
        return self.line(label, is_heading=True) if label else Line("")

    def column(self, *headings: str | Entry, rank: int = AFTER_GROUPS) -> Header:
        own = header(*headings)
        self.exhibit.ranks.setdefault(own, rank)
        return own

    def column_of(self, group: Group, *headings: str) -> Header:
        return self.column(group.heading, *headings, rank=group.rank)

    def column_of_comparison(self, arm: Group) -> Header:
        """With two arms it stands beside both; with more, under the arm that is compared with the control."""
        if len(pairs := self.comparisons()) > 1:
            return self.column_of(arm)
        return self.column(f"{arm.label}\nvs {pairs[0][1].label}")

    def column_for(self, pair: Scope, heading: str) -> Header:
        """A column of one of the `pairs`, which is named above it if there are several."""
        return self.column(*[" vs ".join(group.label for group in pair.groups)] * (pair is not self), heading)

    def fill(self, line: Line, entries: Sequence[Entry], *headings: str) -> None:
        """Writes one entry for each shown group, and NAP where the row does not apply."""
        for group, entry in zip(self.shown, entries, strict=True):
            line.cells[self.column_of(group, *headings)] = entry
        for group in self.groups:
            if group.shown and not group.applicable:
                line.cells[self.column_of(group, *headings)] = (NOT_APPLICABLE,)
                self.exhibit.note(f"{NOT_APPLICABLE}: not applicable.")

    def notes_about(self, rows: str = "") -> str:
        """What a footnote on a comparison is about. With several comparisons, each has numbers of its own."""
        named = dict.fromkeys([*(it for it in self.path if " vs " in it), self.comparison, rows])
        return ", ".join(filter(None, named))

    def left_out(self, count: int, who: str, about: str = "", *, fate: str = "left out", noun: str = "") -> None:
        """A footnote such as "2 patients with no value are left out." """
        if count:
            many = noun or self.trial.noun
            told = f"1 {many.removesuffix('s')} {who} is" if count == 1 else f"{count} {many} {who} are"
            self.exhibit.note(f"{told} {fate}.", self.notes_about(about))

    def in_no_row(self, count: int, factor: Variable) -> None:
        self.left_out(count, "with another value or none", factor.label, fate="in no row")


class Block(Declaration):
    """Some rows of a table, or the plot of a figure."""

    # Whether a blind run can tell which of its numbers are counts and means.
    _is_transparent = True

    def build(self, scope: Scope) -> None:
        raise NotImplementedError

    def without(self, withheld: Callable[[Node], bool]) -> Block | None:
        """For a blind run: the block with none of its parts that are `withheld`; None if it cannot do without them."""
        parts = vars(self)
        if not is_dataclass(self):
            return None
        changes: dict[str, Any] = {}
        if "factors" in parts:
            changes["factors"] = [it for it in parts["factors"] if not withheld(it)]
        if isinstance(parts.get("rows"), list | tuple):
            changes["rows"] = list(filter(None, (it.without(withheld) if withheld(it) else it for it in parts["rows"])))
        if isinstance(parts.get("disposition"), Mapping):
            changes["disposition"] = {name: it for name, it in parts["disposition"].items() if not withheld(it)}
        rest = replace(self, **changes)
        return None if withheld(rest) or not (changes.get("factors", True) and changes.get("rows", True)) else rest


B = TypeVar("B", bound=Block)


def build_all(blocks: Sequence[Block], scope: Scope) -> None:
    for block in blocks:
        try:
            block.build(scope)
        except Exception as error:
            raise about(block, error) from error.__cause__


def for_each_pair(build: Callable[[B, Scope], None]) -> Callable[[B, Scope], None]:
    """Makes a block of two arms serve any number: its rows are repeated under a heading for each comparison."""

    @wraps(build)
    def repeated(block: B, scope: Scope) -> None:
        for pair in scope.pairs():
            label = "" if pair is scope else " vs ".join(group.label for group in pair.groups)
            pair.heading(label)
            build(block, pair.under(label))

    return repeated


def check_blocks(blocks: Sequence[Block]) -> None:
    if not isinstance(blocks, list | tuple) or not all(isinstance(block, Block) for block in blocks):
        raise PlanError(f"rows must be a list of blocks, such as [Counts(SEX), Summary(AGE)]; got {blocks!r}.")
