"""The names that one part of the specification cites, and the definitions that it owes for them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import singledispatch

from sapkit.plan import operations as op
from sapkit.plan.expression import Expression, Operation
from sapkit.plan.node import Node
from sapkit.wording.text import Binding, Text

# Longer than these, a part is set out as a numbered step: if it would need brackets, and in any case.
_LONG_IN_BRACKETS, _LONG, _LINE = 70, 150, 110
_DEEPEST = 3  # lists within lists
_CITATION = re.compile("\0(\\d+)\0")


@dataclass(frozen=True)
class Definition:
    """`term` is `text`, which its `items` go on with as a list. Each has its depth in that list, from 0."""

    term: str
    text: str
    items: Sequence[tuple[int, str]] = ()
    note: str = ""

    @property
    def heading(self) -> str:
        return f"{self.term} ({self.note})" if self.note else self.term


@dataclass(frozen=True)
class _Step:
    term: str
    text: Text
    note: str


@singledispatch
def say(operation: Operation, variable: Expression, glossary: Glossary) -> Text:
    """The words for the `variable` that an operation makes."""
    raise NotImplementedError(type(operation).__name__)


@singledispatch
def deny(operation: Operation, variable: Expression, glossary: Glossary) -> Text:
    """The words for a condition's not holding."""
    return Text(f"{glossary.part(variable, Binding.NAME)} does not hold", Binding.CLAUSE)


class Glossary:
    """`names` are those of the variables that have a rule of their own. Each other step is defined where first cited.

    `seen` gathers all that the words so far rest on.
    """

    def __init__(self, names: Mapping[Expression, str]) -> None:
        self.names = dict(names)
        self.seen: dict[Node, None] = {}
        self._texts: dict[tuple[Expression, bool], Text] = {}
        self._steps: list[_Step] = []
        self._terms: dict[int, str] = {}

    def is_cited(self, variable: Expression) -> bool:
        """Whether it is told by a name, so that the words around it must not look inside."""
        return variable in self.names or isinstance(variable.operation, op.Called | op.Step) or self._has_name(variable)

    @staticmethod
    def _has_name(variable: Expression) -> bool:
        return isinstance(variable.operation, op.Named) and bool(variable.name)

    def text(self, variable: Expression, holds: bool = True) -> Text:
        if (variable, holds) not in self._texts:
            self._texts[variable, holds] = self._cite(variable, holds)
        return self._texts[variable, holds]

    def own_text(self, variable: Expression) -> Text:
        """Its rule, and not its name."""
        self.seen[variable] = None
        if isinstance(variable.operation, op.Named | op.Called):
            self.seen |= dict.fromkeys(getattr(variable.operation, "readings", ()))
            inner = variable.operation.value
            is_alias = isinstance(inner.operation, op.Called) and inner not in self.names
            return self.own_text(inner) if is_alias else self.text(inner)
        return say(variable.operation, variable, self)

    def part(self, variable: Expression, binding: Binding = Binding.OPEN, holds: bool = True) -> str:
        """Its words, fit to stand where they must hold together this tightly."""
        return self.fitted(self.text(variable, holds), binding)

    def fitted(self, text: Text, binding: Binding) -> str:
        if len(text.words) > (_LONG if text.binding >= binding else _LONG_IN_BRACKETS):
            return self._step("", text)
        return text.words if text.binding >= binding else f"({text.words})"

    def _cite(self, variable: Expression, holds: bool) -> Text:
        operation = variable.operation
        if variable in self.names:
            return self._by_name(self.names[variable], variable, holds)
        self.seen[variable] = None
        if isinstance(operation, op.Called):
            term = self._step(f"[{operation.term}]", self.text(operation.value), cite(operation.section))
            return Text(term, Binding.NAME) if holds else Text(f"{term} does not hold", Binding.CLAUSE)
        if isinstance(operation, op.Named):
            text = self.own_text(variable)
            if not variable.name or text.binding == Binding.NAME:
                return self.text(operation.value, holds)
            note = "; ".join(
                filter(None, [variable.label * (variable.label != variable.name), cite(operation.section)])
            )
            return self._by_name(self._step(variable.name, text, note), variable, holds)
        return (say if holds else deny)(operation, variable, self)

    @staticmethod
    def _by_name(name: str, variable: Expression, holds: bool) -> Text:
        if variable.kind == "condition":
            return Text(f"{name} is {'Y' if holds else 'N'}", Binding.CLAUSE)
        return Text(name, Binding.NAME)

    def _step(self, term: str, text: Text, note: str = "") -> str:
        """A mark for the step's name, which is settled once the order of reading is."""
        step = _Step(term, text, note)
        if step not in self._steps:
            self._steps.append(step)
        return f"\0{self._steps.index(step)}\0"

    def define(self, term: str, text: Text, note: str = "") -> Iterator[Definition]:
        """This definition, and then that of each step which it is the first to cite."""
        owed: list[int] = []

        def name(mark: re.Match[str]) -> str:
            if (index := int(mark[1])) not in self._terms:
                self._terms[index] = self._unused(self._steps[index].term)
                owed.append(index)
            return self._terms[index]

        (_, lead), *items = ((depth, _CITATION.sub(name, words)) for depth, words in self._set_out(text, -1))
        yield Definition(term, lead, items, note)
        for index in owed:
            yield from self.define(self._terms[index], self._steps[index].text, self._steps[index].note)

    def _set_out(self, text: Text, depth: int) -> Iterator[tuple[int, str]]:
        """A list reads better than a long line, or than one with numbered steps."""
        is_broken_up = any(not self._steps[int(index)].term for index in _CITATION.findall(text.words))
        if text.lead and depth < _DEEPEST - 1 and (is_broken_up or len(text.words) > _LINE):
            yield depth, text.lead
            for item in text.items:
                yield from self._set_out(item, depth + 1)
        else:
            yield depth, text.words

    def after(self, words: str, text: Text) -> Text:
        """These words, and then a text that runs to the end."""
        lead = f"{words} {text.lead or text.words}"
        return Text(f"{words} {self.fitted(text, Binding.OPEN)}", Binding.OPEN, lead, text.items)

    def _unused(self, term: str) -> str:
        taken = {*self._terms.values(), *self.names.values()}
        stem = term.strip("[]")
        others = (f"[{stem} {number}]".replace("[ ", "[") for number in range(1 + bool(stem), len(taken) + 3))
        return term if term and term not in taken else next(it for it in others if it not in taken)


def cite(section: str) -> str:
    return f"plan {section}" if section else ""
