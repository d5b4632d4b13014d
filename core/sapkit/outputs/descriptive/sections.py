"""Headings that group rows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from sapkit.errors import PlanError
from sapkit.evaluate.study import chosen
from sapkit.outputs.descriptive.counts import count_line
from sapkit.outputs.scope import Block, Scope, build_all, check_blocks
from sapkit.plan import EVERYONE, Choice, Reading, Variable
from sapkit.plan.variable import as_condition


@dataclass(eq=False)
class Section(Block):
    """A heading over `rows`. `where` narrows whom they count; `among` narrows the denominator too, and prints it.

    `key` stands for the label in results.csv. With one, the label may be a `Choice`.
    """

    label: str | Choice[str]
    rows: Sequence[Block]
    _: KW_ONLY
    where: Variable = EVERYONE
    among: Variable | None = None
    only: Sequence[str] = ()
    readings: Sequence[Reading] = ()
    key: str = ""

    def __post_init__(self) -> None:
        if isinstance(self.label, Choice) and not self.key:
            raise PlanError("A heading that follows a setting needs a key, so that its results keep one name.")
        as_condition(self.where)
        check_blocks(self.rows)

    def build(self, scope: Scope) -> None:
        scope, label = scope.only(self.only), chosen(scope.study, self.label)
        if self.among is None:
            scope.heading(label)
        else:
            scope = scope.among(scope.where(self.among).counted)
            count_line(scope, label, scope.recorder(self.key or label), "N=n").is_heading = True
        build_all(self.rows, scope.where(self.where).under(label, self.key))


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
