"""Words for conditions, and for their not holding, in which a missing value takes part."""

from __future__ import annotations

from typing import Any

from sapkit.plan import operations as op
from sapkit.plan.expression import Expression
from sapkit.wording.glossary import Glossary, deny, say
from sapkit.wording.records import as_range, counted, joined, narrowed, operands
from sapkit.wording.text import Binding, Text, listed, one_of

_OF_DATES = {"=": "on", "<": "before", "≤": "on or before", ">": "after", "≥": "on or after", "≠": "not on"}
_OPPOSITE = {"=": "≠", "<": "≥", "≤": ">", ">": "≤", "≥": "<"}
_CAUSES = {0: "is censored", 1: "ended in an event", 2: "ended in a competing event"}


def _compared(it: op.Compare, sign: str, glossary: Glossary) -> str:
    verb = {"date": f"is {_OF_DATES[sign]}", "category": "is" if sign == "=" else "is not"}.get(it.left.kind, sign)
    return f"{glossary.part(it.left, Binding.SUM)} {verb} {glossary.part(it.right, Binding.SUM)}"


def _constant(variable: Expression) -> Any:
    return variable.operation.value if isinstance(variable.operation, op.Constant) else None


def _as_existence(it: op.Compare, holds: bool, glossary: Glossary) -> Text | None:
    """A count that is only compared with 0 says whether there is any."""
    count = None if glossary.is_cited(it.left) else it.left.operation
    if _constant(it.right) != 0 or it.sign not in ("=", ">"):
        return None
    is_any = holds == (it.sign == ">")
    if isinstance(count, op.Aggregate) and count.function == "count":
        return counted("there is a record in {}" if is_any else "there is no record in {}", count, glossary)
    if isinstance(count, op.HowMany):
        return joined([glossary.text(part, is_any) for part in count.conditions], "or" if is_any else "and", glossary)
    return None


@say.register
def _compare(it: op.Compare, variable: Expression, glossary: Glossary) -> Text:
    if (
        isinstance(part := it.left.operation, op.OutcomeOf)
        and part.part == "cause"
        and it.sign == "="
        and _constant(it.right) in _CAUSES
    ):
        return Text(f"{part.endpoint.name} {_CAUSES[_constant(it.right)]}", Binding.CLAUSE)
    return _as_existence(it, True, glossary) or Text(_compared(it, it.sign, glossary), Binding.CLAUSE)


@deny.register
def _compare_fails(it: op.Compare, variable: Expression, glossary: Glossary) -> Text:
    lacking = "or is missing" if _constant(it.right) is not None else "or one of the two is missing"
    return _as_existence(it, False, glossary) or Text(
        f"{_compared(it, _OPPOSITE[it.sign], glossary)} ({lacking})", Binding.CLAUSE
    )


@say.register
def _unequal(it: op.Unequal, variable: Expression, glossary: Glossary) -> Text:
    equal = it.equal.operation
    if isinstance(equal, op.Compare):
        return Text(_compared(equal, "≠", glossary), Binding.CLAUSE)
    assert isinstance(equal, op.IsIn)
    return Text(
        f"{glossary.part(equal.value, Binding.SUM)} is known and not {one_of(equal.value, equal.codes)}", Binding.CLAUSE
    )


@say.register
def _join(it: op.Join, variable: Expression, glossary: Glossary) -> Text:
    if ends := as_range(it):
        return Text("{} is from {} to {}".format(*(glossary.part(part, Binding.SUM) for part in ends)), Binding.CLAUSE)
    parts = [*operands(it.left, it.word, glossary), *operands(it.right, it.word, glossary)]
    return joined([glossary.text(part) for part in parts], it.word, glossary)


@deny.register
def _join_fails(it: op.Join, variable: Expression, glossary: Glossary) -> Text:
    parts = [*operands(it.left, it.word, glossary), *operands(it.right, it.word, glossary)]
    if it.word == "or" or len(parts) == 1:
        return joined([glossary.text(part, False) for part in parts], "and", glossary)
    both = glossary.text(variable)
    lead = "not all of these hold:" * (both.binding == Binding.AND)
    return Text(f"not {glossary.fitted(both, Binding.NAME)}", Binding.CLAUSE, lead, both.items if lead else ())


@say.register
def _not(it: op.Not, variable: Expression, glossary: Glossary) -> Text:
    return glossary.text(it.condition, False)


@deny.register
def _not_fails(it: op.Not, variable: Expression, glossary: Glossary) -> Text:
    return glossary.text(it.condition)


@say.register
def _is_known(it: op.IsKnown, variable: Expression, glossary: Glossary) -> Text:
    value, conditions = narrowed(it.value, glossary)
    known = Text(f"{glossary.part(value, Binding.SUM)} is known", Binding.CLAUSE)
    if isinstance(case := value.operation, op.Case) and not case.otherwise and not glossary.is_cited(value):
        known = joined([glossary.text(part) for part in case.conditions.values()], "or", glossary)
    return joined([known, *map(glossary.text, conditions)], "and", glossary)


@deny.register
def _is_missing(it: op.IsKnown, variable: Expression, glossary: Glossary) -> Text:
    return Text(f"{glossary.part(it.value, Binding.SUM)} is missing", Binding.CLAUSE)


@say.register
def _is_blank(it: op.IsBlank, variable: Expression, glossary: Glossary) -> Text:
    return Text(f"{glossary.part(it.date, Binding.SUM)} is blank", Binding.CLAUSE)


@deny.register
def _is_not_blank(it: op.IsBlank, variable: Expression, glossary: Glossary) -> Text:
    return Text(f"{glossary.part(it.date, Binding.SUM)} is not blank", Binding.CLAUSE)


@say.register
def _is_in(it: op.IsIn, variable: Expression, glossary: Glossary) -> Text:
    return Text(f"{glossary.part(it.value, Binding.SUM)} is {one_of(it.value, it.codes)}", Binding.CLAUSE)


@deny.register
def _is_not_in(it: op.IsIn, variable: Expression, glossary: Glossary) -> Text:
    return Text(
        f"{glossary.part(it.value, Binding.SUM)} is not {one_of(it.value, it.codes)} (or is missing)", Binding.CLAUSE
    )


@say.register
def _contains(it: op.Contains, variable: Expression, glossary: Glossary) -> Text:
    words = listed([f'"{word}"' for word in it.words], "or")
    return Text(
        f"{glossary.part(it.text, Binding.SUM)} contains {words}", Binding.CLAUSE if len(it.words) < 2 else Binding.OR
    )


@say.register
def _is_listed(it: op.IsListed, variable: Expression, glossary: Glossary) -> Text:
    return Text(
        f"{glossary.part(it.value, Binding.SUM)} is listed in {glossary.part(it.listed, Binding.NAME)}", Binding.CLAUSE
    )


@say.register
def _is_set_to(it: op.IsSetTo, variable: Expression, glossary: Glossary) -> Text:
    glossary.seen[it.reading] = None
    return Text(f'the reading {it.reading.name} is set to "{it.option}"', Binding.CLAUSE)


@deny.register
def _is_not_set_to(it: op.IsSetTo, variable: Expression, glossary: Glossary) -> Text:
    glossary.seen[it.reading] = None
    return Text(f'the reading {it.reading.name} is not set to "{it.option}"', Binding.CLAUSE)


@say.register
def _is_blind_run(it: op.IsBlindRun, variable: Expression, glossary: Glossary) -> Text:
    return Text("the run is blind", Binding.CLAUSE)


@say.register
def _every_record(it: op.EveryRecord, variable: Expression, glossary: Glossary) -> Text:
    return Text(f"this is any record of {it.dataset.name}", Binding.CLAUSE)


@deny.register
def _constant_fails(it: op.Constant, variable: Expression, glossary: Glossary) -> Text:
    return Text("never" if it.value else "always", Binding.NAME)


@deny.register
def _is_not_blind_run(it: op.IsBlindRun, variable: Expression, glossary: Glossary) -> Text:
    return Text("the run is not blind", Binding.CLAUSE)
