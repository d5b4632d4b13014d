"""The mechanism under variables: a lazy column that knows its type, its grain and what it needs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from sapkit.errors import PlanError, suggest
from sapkit.plan.node import Node
from sapkit.plan.values import Array, Kind, Values, crossed

if TYPE_CHECKING:
    from sapkit.plan.datasets import Dataset
    from sapkit.plan.study import Study


class Expression(Node):
    """`table` is the dataset that has one value for each of its rows, or None for one value for each subject.

    `levels` maps a category's codes to their labels, in the order of display; it is None for free text.
    """

    def __init__(
        self,
        kind: Kind,
        table: Dataset | None,
        needs: Iterable[Node | str],
        compute: Callable[[Study], Values],
        *,
        name: str = "",
        label: str = "",
        levels: Mapping[str, str] | None = None,
    ) -> None:
        self.kind, self.table, self.name, self.label, self.levels = kind, table, name, label or name, levels
        self._needs, self._compute = tuple(needs), compute

    def needs(self) -> Iterable[Node | str]:
        return self._needs

    def compute(self, study: Study) -> Values:
        return self._compute(study)

    def __repr__(self) -> str:
        return f"<{self.kind} {self.name or self.label or 'expression'}>"

    def narrowings(self) -> list[Self]:
        """This, and in turn the first variable of its kind from which each takes its values, down to a column."""
        first = next(iter(self._needs), None)
        return [self, *(first.narrowings() if isinstance(first, type(self)) and first.kind == self.kind else [])]

    def __bool__(self) -> bool:
        raise PlanError(f"{self!r} has no value yet. Join conditions with &, | and ~, each in brackets.")

    def expect(self, *kinds: Kind) -> Self:
        if self.kind not in kinds:
            raise PlanError(f"{self!r} is used where a {' or '.join(kinds)} is needed.")
        return self

    def check_levels(self, codes: Iterable[str]) -> None:
        """A misspelt level would match nobody and give a plausible count of 0."""
        self.expect("category")
        for code in codes:
            if not isinstance(code, str) or (self.levels is not None and code not in self.levels):
                raise PlanError(f"{code!r} is not a level of {self!r}. {suggest(str(code), self.levels or ())}")

    @classmethod
    def combine(cls, kind: Kind, parts: Sequence[Expression], function: Callable[..., Values], **details: Any) -> Self:
        """`function` of the parts' values, row by row. A subject's value is repeated on each of their records."""
        table = common_table(parts)
        return cls(kind, table, parts, lambda study: function(*(study.on(table, part) for part in parts)), **details)

    def _like(self) -> dict[str, Any]:
        return {"label": self.label, "levels": self.levels}

    def _reduce(
        self,
        kind: Kind,
        per: Sequence[Expression],
        function: Callable[[Study, Array, int], Values],
        also: Sequence[Expression] = (),
        **details: Any,
    ) -> Self:
        """`function(study, each row's group, number of groups)` for each subject, or each subject and `per`."""
        table = common_table([self, *per, *also])
        if table is None or self.table is None:
            raise PlanError(f"{self!r} already has one value for each subject.")

        def compute(study: Study) -> Values:
            subject = study[table].subject
            if not per:
                return function(study, subject, len(study.subjects))
            groups = crossed(subject, *(study.on(table, key).data for key in per))
            return function(study, groups, groups.max(initial=-1) + 1).take(groups)

        return type(self)(kind, table if per else None, [self, *per, *also], compute, **details)

    @classmethod
    def constant(cls, value: Any, kind: Kind | None = None) -> Self:
        """The same value for every subject; an expression passes through."""
        if isinstance(value, cls):
            return value
        if not isinstance(value, bool | int | float | str):
            raise PlanError(f"{value!r} cannot be used in a variable: give a variable, a number or a level.")
        plain: Kind = "condition" if isinstance(value, bool) else "category" if isinstance(value, str) else "number"
        dtype = {"condition": bool, "category": object, "number": float}[plain]
        levels = {value: value} if isinstance(value, str) else None

        def compute(study: Study) -> Values:
            return Values(np.full(len(study.subjects), value, dtype))

        return cls(kind or plain, None, (), compute, levels=levels)


def common_table(parts: Iterable[Expression]) -> Dataset | None:
    tables = list(dict.fromkeys(part.table for part in parts if part.table is not None))
    if len(tables) > 1:
        raise PlanError(
            f"Records of {tables[0].name} and {tables[1].name} cannot be combined row by row. "
            "Reduce one to a value for each subject first, with .any(), .min() or the like."
        )
    return tables[0] if tables else None
