"""Words for numbers, dates and categories, and for the steps that tell themselves."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from string import Formatter
from typing import Any

from sapkit.plan import operations as op
from sapkit.plan.expression import Expression, Opaque, Phrase
from sapkit.plan.node import Node
from sapkit.plan.variable import band_names
from sapkit.wording.glossary import Glossary, deny, say
from sapkit.wording.records import all_of, extreme, narrowed, ranking
from sapkit.wording.text import Binding, Text, levels, listed, number, one_of

_OUTCOMES = {
    "days": "the days of {}",
    "months": "the months of {}",
    "date": "the date of {}'s event or censoring",
    "cause": "{}'s CAUSE",
    "outcome": "the source that decided {}",
}


def phrased(phrase: Phrase, glossary: Glossary) -> Text:
    def told(part: Any) -> str:
        if isinstance(part, Expression):
            return glossary.part(part, Binding.CLAUSE if part.kind == "condition" else Binding.SUM)
        if isinstance(part, Node):
            glossary.seen[part] = None
            return part.name
        if isinstance(part, list | tuple):
            return listed([told(it) for it in part])
        return part if isinstance(part, str) else number(part)

    pieces = Formatter().parse(phrase.text)
    words = "".join(text + (told(phrase.parts[name]) if name else "") for text, name, _, _ in pieces)
    items = tuple(glossary.after(f'"{name}" if', glossary.text(it)) for name, it in phrase.cases.items())
    return Text(f"{words} {'; '.join(it.words for it in items)}", lead=words, items=items) if items else Text(words)


@say.register
def _step(it: op.Step, variable: Expression, glossary: Glossary) -> Text:
    return phrased(it.phrase, glossary)


@say.register
def _opaque(it: Opaque, variable: Expression, glossary: Glossary) -> Text:
    text = "{label}, which the plugin's own code computes" + " from {uses}" * bool(it.uses)
    return phrased(it.phrase or Phrase(text, label=variable.label or "a value", uses=it.uses), glossary)


@say.register
def _constant(it: op.Constant, variable: Expression, glossary: Glossary) -> Text:
    if variable.kind == "date":
        return Text(f"study day {number(float(it.value) + 1)}", Binding.NAME)
    if isinstance(it.value, bool):
        return Text("always" if it.value else "never", Binding.NAME)
    return Text(f'"{it.value}"' if isinstance(it.value, str) else number(it.value), Binding.NAME)


@say.register
def _column(it: op.ColumnOf, variable: Expression, glossary: Glossary) -> Text:
    glossary.seen[it.dataset] = None
    if variable.kind == "condition":
        return Text(f"{it.dataset.name}.{it.column} is Y", Binding.CLAUSE)
    return Text(f"{it.dataset.name}.{it.column}", Binding.NAME)


@deny.register
def _column_fails(it: op.ColumnOf, variable: Expression, glossary: Glossary) -> Text:
    glossary.seen[it.dataset] = None
    return Text(f"{it.dataset.name}.{it.column} is N", Binding.CLAUSE)


@say.register
def _last_day(it: op.LastDay, variable: Expression, glossary: Glossary) -> Text:
    return Text("the cut-off", Binding.NAME)


@say.register
def _outcome(it: op.OutcomeOf, variable: Expression, glossary: Glossary) -> Text:
    return Text(_OUTCOMES[it.part].format(it.endpoint.name), Binding.NAME)


@say.register
def _uncut(it: op.Uncut, variable: Expression, glossary: Glossary) -> Text:
    return Text(f"{glossary.part(it.value, Binding.NAME)} in the whole export, whatever the cut-off")


@say.register
def _arithmetic(it: op.Arithmetic, variable: Expression, glossary: Glossary) -> Text:
    binding = Binding.SUM if it.sign in "+-" else Binding.PRODUCT
    left, right = glossary.part(it.left, binding), glossary.part(it.right, Binding(binding + (it.sign in "-/")))
    unit = " days" if variable.kind == "date" and isinstance(it.right.operation, op.Constant) else ""
    return Text(f"{left} {it.sign} {right}{unit.removesuffix('s' * (right == '1'))}", binding)


@say.register
def _floor(it: op.Floor, variable: Expression, glossary: Glossary) -> Text:
    return Text(f"{glossary.part(it.number, Binding.NAME)} rounded down", Binding.CLAUSE)


@say.register
def _absolute(it: op.Absolute, variable: Expression, glossary: Glossary) -> Text:
    return Text(f"the absolute value of {glossary.part(it.number, Binding.NAME)}", Binding.CLAUSE)


@say.register
def _logarithm(it: op.Logarithm, variable: Expression, glossary: Glossary) -> Text:
    kind = "natural" if it.base == math.e else f"base-{it.base:g}"
    return Text(f"the {kind} logarithm of {glossary.part(it.number, Binding.NAME)}", Binding.CLAUSE)


@say.register
def _power(it: op.Power, variable: Expression, glossary: Glossary) -> Text:
    base, exponent = (glossary.part(part, Binding.NAME) for part in (it.number, it.exponent))
    return Text(f"{base} to the power {exponent}", Binding.CLAUSE)


@say.register
def _how_many(it: op.HowMany, variable: Expression, glossary: Glossary) -> Text:
    if len(it.conditions) == 1:
        return Text(f"1 if {glossary.part(it.conditions[0])}, else 0")
    lead = "how many of these hold:"
    words = f"{lead} {'; '.join(map(glossary.part, it.conditions))}"
    return Text(words, lead=lead, items=tuple(map(glossary.text, it.conditions)))


@say.register
def _lookup(it: op.Lookup, variable: Expression, glossary: Glossary) -> Text:
    items = [f'{number(value)} for "{code}"' for code, value in it.numbers.items()]
    return Text(f"by {glossary.part(it.category, Binding.NAME)}: {_series(items, list(it.numbers.values()))}")


def _series(items: Sequence[str], numbers: Sequence[float]) -> str:
    """A long run in equal steps is told by its ends."""
    steps = {number(later - earlier) for earlier, later in pairwise(numbers)}
    if len(items) > 12 and len(steps) == 1:
        return f"{', '.join(items[:3])}, and so on in steps of {steps.pop()}, to {', '.join(items[-2:])}"
    return ", ".join(items)


@say.register
def _possible_day(it: op.PossibleDay, variable: Expression, glossary: Glossary) -> Text:
    return Text(f"the {it.end} possible day of {glossary.part(it.date, Binding.NAME)}", Binding.SUM)


@say.register
def _where(it: op.Where, variable: Expression, glossary: Glossary) -> Text:
    value, conditions = narrowed(it.value, glossary)
    link = " if" if glossary.text(value).binding >= Binding.CLAUSE else "; but only if"
    return glossary.after(glossary.part(value) + link, all_of([*conditions, it.condition], glossary))


def _options(it: op.Choose, glossary: Glossary) -> Iterator[Expression]:
    for option in it.options:
        inner = None if glossary.is_cited(option) else option.operation
        yield from _options(inner, glossary) if isinstance(inner, op.Choose) and inner.which == it.which else [option]


@say.register
def _choose(it: op.Choose, variable: Expression, glossary: Glossary) -> Text:
    if len(it.options) == 1:
        return glossary.text(it.options[0])
    which = it.which if it.which == "first known" else extreme(variable.kind, it.which)
    options = list(_options(it, glossary))
    parts, items = [glossary.part(part, Binding.SUM) for part in options], tuple(map(glossary.text, options))
    if it.which == "first known":
        return Text(", or else ".join(parts), lead="the first of these that is known:", items=items)
    which += ranking(variable)
    return Text(f"the {which} of {listed(parts)}", lead=f"the {which} of these that are known:", items=items)


@say.register
def _case(it: op.Case, variable: Expression, glossary: Glossary) -> Text:
    items = [glossary.after(f'"{name}" if', glossary.text(condition)) for name, condition in it.conditions.items()]
    items += [Text(f'otherwise "{it.otherwise}"')] * bool(it.otherwise)
    words = "; else ".join(item.words.removeprefix("otherwise ") for item in items)
    return Text(words, lead="the first of these that applies:", items=tuple(items)) if items[1:] else items[0]


@say.register
def _cut(it: op.Cut, variable: Expression, glossary: Glossary) -> Text:
    bands = zip(variable.levels or (), band_names(it.points, it.right), strict=True)
    items = [f'"{name}"' if name == band else f'"{name}" ({band})' for name, band in bands]
    return Text(f"{glossary.part(it.number, Binding.NAME)} in the bands {_series(items, it.points)}")


@say.register
def _recode(it: op.Recode, variable: Expression, glossary: Glossary) -> Text:
    if all(old == new for old, new in it.new.items()):
        if set(it.new) == set(it.category.levels or ()):
            return glossary.text(it.category)
        return Text(f"{glossary.part(it.category, Binding.CLAUSE)} if it is {one_of(it.category, it.new)}")
    olds = {new: levels(it.category, (old for old in it.new if it.new[old] == new)) for new in it.new.values()}
    lead, items = (
        f"by {glossary.part(it.category, Binding.NAME)}:",
        tuple(f'"{new}" for {listed(own, "or")}' for new, own in olds.items()),
    )
    return Text(f"{lead} {'; '.join(items)}", lead=lead, items=tuple(map(Text, items)))


@say.register
def _as_category(it: op.AsCategory, variable: Expression, glossary: Glossary) -> Text:
    if not it.prefix:
        return glossary.text(it.number)
    return Text(f'"{it.prefix.strip()}" followed by {glossary.part(it.number, Binding.NAME)}')


@say.register
def _as_yes_no(it: op.AsYesNo, variable: Expression, glossary: Glossary) -> Text:
    holds = glossary.text(it.condition)
    return Text(
        f'"Y" if {glossary.fitted(holds, Binding.OPEN)}; else "N"',
        Binding.OPEN,
        f'"N", but "Y" if {holds.lead or holds.words}',
        holds.items,
    )
