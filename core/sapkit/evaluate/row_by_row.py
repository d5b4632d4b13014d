"""Computes the operations whose value on a row depends on that row alone."""

from __future__ import annotations

import operator

import numpy as np

from sapkit.evaluate.clocks import check_one_clock
from sapkit.evaluate.declarations import operate
from sapkit.evaluate.squeezing import blocks
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import TOLERANCE, Array, Values, looked_up, text_array
from sapkit.plan import operations as op
from sapkit.plan.expression import Expression, Opaque

_TESTS = {"=": operator.eq, "<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge}
_SUMS = {"+": np.add, "-": np.subtract, "×": np.multiply, "/": np.divide}


def _on_rows(study: Study, variable: Expression, *parts: Expression) -> list[Values]:
    if len(dates := [it for it in parts if it.kind == "date"]) > 1:
        check_one_clock(study, dates)
    return [study.on(variable.table, part) for part in parts]


# Where values come from


@operate.register
def _opaque(it: Opaque, variable: Expression, study: Study) -> Values:
    return it.function(study)


@operate.register
def _constant(it: op.Constant, variable: Expression, study: Study) -> Values:
    dtype = bool if isinstance(it.value, bool) else object if isinstance(it.value, str) else float
    return Values(np.broadcast_to(np.array(it.value, dtype), len(study.subjects)))


@operate.register
def _every_record(it: op.EveryRecord, variable: Expression, study: Study) -> Values:
    return Values(np.ones(len(study[it.dataset].subject), bool))


@operate.register
def _is_set_to(it: op.IsSetTo, variable: Expression, study: Study) -> Values:
    return Values(np.full(len(study.subjects), study[it.reading] == it.option))


@operate.register
def _is_blind_run(it: op.IsBlindRun, variable: Expression, study: Study) -> Values:
    return Values(np.full(len(study.subjects), study.blind))


@operate.register
def _last_day(it: op.LastDay, variable: Expression, study: Study) -> Values:
    return Values(np.full(len(study.subjects), study.settings.cutoff_day))


@operate.register
def _outcome(it: op.OutcomeOf, variable: Expression, study: Study) -> Values:
    return study[it.endpoint].part(it.part)


@operate.register
def _same(it: op.Named | op.Called | op.Step, variable: Expression, study: Study) -> Values:
    return study[it.value]


@operate.register
def _uncut(it: op.Uncut, variable: Expression, study: Study) -> Values:
    return study.from_whole((study.whole or study)[it.value])


# Conditions


@operate.register
def _compare(it: op.Compare, variable: Expression, study: Study) -> Values:
    left, right = _on_rows(study, variable, it.left, it.right)

    def holds(rows: slice) -> Array:
        if it.left.kind == "category":
            return (left.at(rows) == right.at(rows)) & left.known[rows]
        difference = left.at(rows) - right.at(rows)
        return _TESTS[it.sign](np.where(np.abs(difference) < TOLERANCE, 0, difference), 0)

    return Values(np.concatenate(list(map(holds, blocks(len(left))))))


@operate.register
def _unequal(it: op.Unequal, variable: Expression, study: Study) -> Values:
    equal, left, right = _on_rows(study, variable, it.equal, *it.sides)
    return Values(~equal.data & left.known & right.known)


@operate.register
def _join(it: op.Join, variable: Expression, study: Study) -> Values:
    left, right = _on_rows(study, variable, it.left, it.right)
    return Values((np.logical_and if it.word == "and" else np.logical_or)(left.data, right.data))


@operate.register
def _not(it: op.Not, variable: Expression, study: Study) -> Values:
    return Values(np.logical_not(study[it.condition].data))


@operate.register
def _is_known(it: op.IsKnown, variable: Expression, study: Study) -> Values:
    return Values(study[it.value].known)


@operate.register
def _is_blank(it: op.IsBlank, variable: Expression, study: Study) -> Values:
    dates = study[it.date]
    blank = ~dates.known
    blank[blank] = [not study.cells[cell].imputed for cell in dates.traced[blank]]
    return Values(blank)


@operate.register
def _is_in(it: op.IsIn, variable: Expression, study: Study) -> Values:
    if it.value.levels is not None:
        return study[it.value].mapped(it.codes.__contains__, bool)
    codes = {code.casefold() for code in it.codes}
    return study[it.value].mapped(lambda text: text.casefold() in codes, bool)


@operate.register
def _contains(it: op.Contains, variable: Expression, study: Study) -> Values:
    return study[it.text].mapped(lambda text: any(word.casefold() in text.casefold() for word in it.words), bool)


# Numbers and dates


@operate.register
def _arithmetic(it: op.Arithmetic, variable: Expression, study: Study) -> Values:
    left, right = _on_rows(study, variable, it.left, it.right)
    second = np.where(right.data == 0, np.nan, right.data) if it.sign == "/" else right.data
    return Values(_SUMS[it.sign](left.data, second), left.cells if variable.kind == "date" else None)


@operate.register
def _floor(it: op.Floor, variable: Expression, study: Study) -> Values:
    return Values(np.floor(study[it.number].data + TOLERANCE))


@operate.register
def _absolute(it: op.Absolute, variable: Expression, study: Study) -> Values:
    return Values(np.abs(study[it.number].data))


@operate.register
def _logarithm(it: op.Logarithm, variable: Expression, study: Study) -> Values:
    data = study[it.number].data
    study.query(variable.table, data <= 0, "gives a value of 0 or less, so its logarithm is missing", column=it.number)
    return Values(np.log(np.where(data > 0, data, np.nan)) / np.log(it.base))


@operate.register
def _power(it: op.Power, variable: Expression, study: Study) -> Values:
    number, exponent = _on_rows(study, variable, it.number, it.exponent)
    with np.errstate(all="ignore"):
        found = number.data**exponent.data
    known, message = number.known & exponent.known, "gives a power that is no real number, so that is missing"
    study.query(variable.table, known & ~np.isfinite(found), message, column=it.number)
    return Values(found).where(known & np.isfinite(found))


@operate.register
def _how_many(it: op.HowMany, variable: Expression, study: Study) -> Values:
    none = np.zeros(len(study.subject_of(variable.table)))
    return Values(sum((part.data for part in _on_rows(study, variable, *it.conditions)), none))


@operate.register
def _lookup(it: op.Lookup, variable: Expression, study: Study) -> Values:
    return study[it.category].mapped(lambda code: it.numbers.get(code, np.nan), float)


@operate.register
def _possible_day(it: op.PossibleDay, variable: Expression, study: Study) -> Values:
    dates = study[it.date]
    first, last = study.cells.bounds(dates.traced)
    return Values(np.where(first < last, first if it.end == "first" else last, dates.data), dates.cells)


# Choosing


@operate.register
def _where(it: op.Where, variable: Expression, study: Study) -> Values:
    values, keep = _on_rows(study, variable, it.value, it.condition)
    return values.where(keep.data)


@operate.register
def _choose(it: op.Choose, variable: Expression, study: Study) -> Values:
    best, *others = _on_rows(study, variable, *it.options)
    for other in others:
        gives_way = ~best.known
        if it.which != "first known":
            gives_way |= other.data < best.data if it.which == "lowest" else other.data > best.data
        best = best.replaced(gives_way, other)
    return best


# Categories


@operate.register
def _case(it: op.Case, variable: Expression, study: Study) -> Values:
    holds = [part.data for part in _on_rows(study, variable, *it.conditions.values())]
    first = np.full(len(holds[0]), len(holds), np.int16)
    for number in reversed(range(len(holds))):
        first[holds[number].astype(bool, copy=False)] = number
    return looked_up(text_array([*it.conditions, it.otherwise]), first)


@operate.register
def _cut(it: op.Cut, variable: Expression, study: Study) -> Values:
    values, edges = study[it.number], np.array(it.points) + (TOLERANCE if it.right else -TOLERANCE)
    return Values(text_array(list(variable.levels or ()))[np.searchsorted(edges, values.data)]).where(values.known)


@operate.register
def _recode(it: op.Recode, variable: Expression, study: Study) -> Values:
    return study[it.category].mapped(lambda code: it.new.get(code, ""), object)


@operate.register
def _as_category(it: op.AsCategory, variable: Expression, study: Study) -> Values:
    values = study[it.number]
    return Values(text_array([f"{it.prefix}{value:.10g}" for value in values.data])).where(values.known)


@operate.register
def _as_yes_no(it: op.AsYesNo, variable: Expression, study: Study) -> Values:
    return Values(text_array(["N", "Y"])[study[it.condition].data.astype(int)])
