"""A node of a rule's tree: one operation, with the type and the grain of its result."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from sapkit.errors import PlanError, suggest
from sapkit.plan.node import Kind, Node, Records, nodes_in


class Operation:
    """Typed fields and no behaviour: `sapkit.evaluate` computes it, and `sapkit.wording` prints it.

    The field from which it takes its values comes first.
    """


class Phrase:
    """Words for a rule, with a {placeholder} for each of the `parts`: a variable, a dataset, a list of them, or text.

    `cases` follow the words, and give the condition for each level.
    """

    def __init__(self, text: str, cases: Mapping[str, Any] | None = None, /, **parts: Any) -> None:
        self.text, self.cases, self.parts = text, cases or {}, parts


@dataclass(frozen=True, eq=False)
class Opaque(Operation):
    """Python code, which gets the study and returns the values."""

    uses: Sequence[Node | str]
    function: Callable[[Any], Any]
    phrase: Phrase | None = None


class Expression(Node):
    """`table` is the dataset that has one value for each of its rows, or None for one value for each subject.

    `levels` maps a category's codes to their labels, in the order of display; it is None for free text. The
    constructor makes an opaque variable, whose values are what `compute` returns for a study.
    """

    def __init__(
        self,
        kind: Kind,
        table: Records | None,
        needs: Iterable[Node | str],
        compute: Callable[[Any], Any],
        *,
        name: str = "",
        label: str = "",
        levels: Mapping[str, str] | None = None,
    ) -> None:
        self._hold(Opaque(tuple(needs), compute), kind, table, name, label, levels)

    @classmethod
    def of(
        cls,
        operation: Operation,
        kind: Kind,
        table: Records | None,
        *,
        name: str = "",
        label: str = "",
        levels: Mapping[str, str] | None = None,
    ) -> Self:
        made = cls.__new__(cls) if isinstance(operation, Opaque) or name else object.__new__(cls)
        made._hold(operation, kind, table, name, label, levels)
        return made

    @classmethod
    def rowwise(cls, operation: Operation, kind: Kind, **details: Any) -> Self:
        """On the records of its parts, if any has them. A subject's value is repeated on each of their records."""
        made = cls.of(operation, kind, None, **details)
        made.table = common_table(it for it in made._needs if isinstance(it, Expression))
        return made

    def _hold(
        self,
        operation: Operation,
        kind: Kind,
        table: Records | None,
        name: str,
        label: str,
        levels: Mapping[str, str] | None,
    ) -> None:
        self.operation, self.kind, self.table = operation, kind, table
        self.name, self.label, self.levels = name, label or name, levels
        self._needs = operation.uses if isinstance(operation, Opaque) else nodes_in(vars(operation))

    def needs(self) -> Iterable[Node | str]:
        return self._needs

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

    def check_levels(self, codes: Iterable[str]) -> list[str]:
        """The codes of levels that are given by code or by label. A misspelt one would give a plausible count of 0."""
        self.expect("category")
        return [self._code(it) for it in codes]

    def _code(self, level: str) -> str:
        if isinstance(level, str) and (self.levels is None or level in self.levels):
            return level
        labels = self.levels or {}
        if len(codes := [code for code, label in labels.items() if label == level]) > 1:
            raise PlanError(
                f"{level!r} is the label of several levels of {self!r}. Give their codes: {', '.join(codes)}."
            )
        if not codes:
            hint = suggest(str(level), labels)
            by_label = suggest(str(level), labels.values())
            raise PlanError(
                f"{level!r} is not a level of {self!r}. {by_label if 'Did' in by_label and 'Did' not in hint else hint}"
            )
        return codes[0]


def common_table(parts: Iterable[Expression]) -> Records | None:
    tables = list(dict.fromkeys(part.table for part in parts if part.table is not None))
    if len(tables) > 1:
        raise PlanError(
            f"Records of {tables[0].name} and {tables[1].name} cannot be combined row by row. "
            "Reduce one to a value for each subject first, with .any(), .min() or the like."
        )
    return tables[0] if tables else None
