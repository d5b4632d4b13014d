"""Words for the operations that look at several records."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sapkit.plan import operations as op
from sapkit.plan.expression import Expression
from sapkit.wording.glossary import Glossary, say
from sapkit.wording.text import Binding, Text, listed

_EXTREMES = {
    "date": ("earliest", "latest"),
    "number": ("lowest", "highest"),
    "category": ("first listed", "last listed"),
}
_AGGREGATES = {
    "distinct": "the number of different values of {}",
    "sum": "the sum of the known values of {}",
    "total": "the sum (missing if any value is) of {}",
    "mean": "the mean of {}",
}


def extreme(kind: str, which: str) -> str:
    return _EXTREMES.get(kind, _EXTREMES["number"])[which == "highest"]


def ranking(variable: Expression) -> str:
    """The order in which a category's levels are listed."""
    return f" (in the order {', '.join(variable.levels)})" if variable.kind == "category" and variable.levels else ""


def narrowed(variable: Expression, glossary: Glossary) -> tuple[Expression, list[Expression]]:
    """The variable without its `.where`s, and their conditions."""
    if isinstance(variable.operation, op.Where) and not glossary.is_cited(variable):
        value, conditions = narrowed(variable.operation.value, glossary)
        return value, [*conditions, variable.operation.condition]
    return variable, []


def as_range(it: op.Join) -> tuple[Expression, Expression, Expression] | None:
    """The value and its two ends, if the condition says that it is between them."""
    match it.left.operation, it.word, it.right.operation:
        case op.Compare(value, "≥", low), "and", op.Compare(same, "≤", high) if value is same:
            return value, low, high
    return None


def operands(condition: Expression, word: str, glossary: Glossary) -> Iterator[Expression]:
    """The conditions that one run of "and", or of "or", joins, without those that change nothing."""
    it = None if glossary.is_cited(condition) else condition.operation
    if isinstance(it, op.Join) and it.word == word and not as_range(it):
        yield from operands(it.left, word, glossary)
        yield from operands(it.right, word, glossary)
    elif not (word == "and" and (isinstance(it, op.EveryRecord) or (isinstance(it, op.Constant) and it.value))):
        yield condition


def joined(texts: Sequence[Text], word: str, glossary: Glossary) -> Text:
    binding = Binding.AND if word == "and" else Binding.OR
    texts = list(
        dict.fromkeys(part for it in texts for part in (it.items if it.binding == binding and it.items else [it]))
    )
    if len(texts) < 2:
        return texts[0] if texts else Text("always", Binding.NAME)
    words = f" {word} ".join(glossary.fitted(it, Binding.CLAUSE) for it in texts)
    return Text(words, binding, "all of these hold:" if word == "and" else "any of these holds:", tuple(texts))


def all_of(conditions: Sequence[Expression], glossary: Glossary) -> Text:
    parts = [part for it in conditions for part in operands(it, "and", glossary)]
    return joined([glossary.text(it) for it in parts], "and", glossary)


def selected(lead: str, per: Sequence[Expression], conditions: Sequence[Expression], glossary: Glossary) -> Text:
    """`lead`, which ends in the word for records, and then which of them."""
    if per:
        lead += f" that agree on {listed([glossary.part(it, Binding.SUM) for it in per])}"
    if not any(True for it in conditions for _ in operands(it, "and", glossary)):
        return Text(lead, Binding.OPEN if per else Binding.CLAUSE)
    return glossary.after(f"{lead} where", all_of(conditions, glossary))


def counted(lead: str, it: op.Aggregate, glossary: Glossary) -> Text:
    """`lead` has a place for the table's name."""
    assert it.value.table is not None
    value, conditions = narrowed(it.value, glossary)
    known = value if value.kind == "condition" else type(value).rowwise(op.IsKnown(value), "condition")
    return selected(lead.format(it.value.table.name), it.per, [known, *conditions], glossary)


def _among(
    lead: str,
    value: Expression,
    per: Sequence[Expression],
    conditions: Sequence[Expression],
    table: Any,
    glossary: Glossary,
) -> Text:
    is_column = isinstance(value.operation, op.ColumnOf) and value.table is table and not glossary.is_cited(value)
    if is_column and not per and not conditions:
        return Text(lead, Binding.CLAUSE)
    return selected(f"{lead} among {'' if is_column else f'{table.name} '}records", per, conditions, glossary)


@say.register
def _aggregate(it: op.Aggregate, variable: Expression, glossary: Glossary) -> Text:
    if it.function == "count":
        return counted("the number of {} records", it, glossary)
    value, conditions = (it.value, []) if it.function == "total" else narrowed(it.value, glossary)
    lead = _AGGREGATES[it.function].format(glossary.part(value, Binding.NAME))
    return _among(lead, value, it.per, conditions, it.value.table, glossary)


@say.register
def _select(it: op.Select, variable: Expression, glossary: Glossary) -> Text:
    (value, conditions), which = narrowed(it.value, glossary), extreme(it.by.kind, it.which)
    lead = f"the {which} {glossary.part(value, Binding.NAME)}{ranking(value)}"
    if it.by is not it.value:
        by, more = narrowed(it.by, glossary)
        lead = f"the known {glossary.part(value, Binding.NAME)} that has the {which} {glossary.part(by, Binding.NAME)}"
        lead += f"{ranking(by)} (on a tie, the {extreme(value.kind, 'highest')})"
        conditions = [*conditions, *more]
    return _among(lead, value, it.per, conditions, it.value.table, glossary)


@say.register
def _first_record(it: op.FirstRecord, variable: Expression, glossary: Glossary) -> Text:
    return selected("this is the first of the records", it.per, [it.condition], glossary)


@say.register
def _on_earliest_row(it: op.OnEarliestRow, variable: Expression, glossary: Glossary) -> Text:
    return Text(f"{glossary.part(it.value)} on the earliest record", Binding.SUM)


@say.register
def _matching(it: op.Matching, variable: Expression, glossary: Glossary) -> Text:
    pairs = [
        f"{glossary.part(other, Binding.SUM)} is this record's {glossary.part(own, Binding.SUM)}"
        for own, other in it.pairs
    ]
    table = next(other.table.name for other in [it.value, *(other for _, other in it.pairs)] if other.table is not None)
    if variable.kind == "condition":
        also = [glossary.part(part, Binding.CLAUSE) for part in operands(it.value, "and", glossary)]
        return Text(f"there is a record in {table} where {' and '.join([*pairs, *also])}")
    return Text(f"{glossary.part(it.value, Binding.NAME)} on the record in {table} where {' and '.join(pairs)}")
