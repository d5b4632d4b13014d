"""Headings that group rows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from sapkit.outputs.counts import count_line
from sapkit.outputs.scope import Block, Scope, build_all, check_blocks
from sapkit.plan import EVERYONE, Reading, Variable
from sapkit.plan.variable import as_condition


@dataclass(eq=False)
class Section(Block):
    """A heading over `rows`. `where` narrows whom they count; `among` narrows the denominator too, and prints it."""

    label: str
    rows: Sequence[Block]
    _: KW_ONLY
    where: Variable = EVERYONE
    among: Variable | None = None
    only: Sequence[str] = ()
    readings: Sequence[Reading] = ()

    def __post_init__(self) -> None:
        as_condition(self.where)
        check_blocks(self.rows)

    def build(self, scope: Scope) -> None:
        scope = scope.only(self.only)
        if self.among is None:
            scope.heading(self.label)
        else:
            scope = scope.among(scope.where(self.among).counted)
            count_line(scope, self.label, scope.place(self.label), "N=n").is_heading = True
        build_all(self.rows, scope.where(self.where).under(self.label))


@dataclass(eq=False)
class Each(Block):
    """The same `rows` under a heading for each level of a category, such as the visit or the laboratory test."""

    variable: Variable
    rows: Sequence[Block]

    def __post_init__(self) -> None:
        self.variable.expect("category")
        check_blocks(self.rows)

    def build(self, scope: Scope) -> None:
        for code, label in scope.visible.levels(scope.checked(self.variable)).items():
            scope.heading(label)
            build_all(self.rows, scope.counting(scope.counted.at(self.variable, code)).under(label))
