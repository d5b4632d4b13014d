"""Variables: the words in which a plugin states its plan's rules."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from sapkit.errors import PlanError
from sapkit.plan.expression import Expression
from sapkit.plan.node import Node
from sapkit.plan.values import TOLERANCE, Array, Kind, Values, crossed, pick, ranks, text_array, totals

if TYPE_CHECKING:
    from sapkit.plan.study import Study

_DATE_ARITHMETIC: dict[tuple[Any, Kind, Kind], Kind] = {
    (operator.sub, "date", "date"): "number",
    (operator.sub, "date", "number"): "date",
    (operator.add, "date", "number"): "date",
}


class Variable(Expression):
    """A number, date, category or condition, for each subject or for each record of a dataset.

    Any comparison with a missing value is false, `!=` too; `~` then makes it true. Comparisons allow for
    floating-point error. A date keeps its source row through every step that selects it.
    """

    __hash__ = Expression.__hash__
    adds_days = False  # whether it is a date plus a number

    def named(self, name: str, label: str = "", *, readings: Iterable[Node] = ()) -> Variable:
        """The same values under a name for datasets and results, and a label for tables."""
        needs = [self, *readings]
        details = {"name": name, "label": label or self.label, "levels": self.levels}
        return Variable(self.kind, self.table, needs, lambda study: study[self], **details)  # type: ignore[arg-type]

    # Conditions

    def __eq__(self, other: Any) -> Variable:  # type: ignore[override]
        if self.kind == "category" and not isinstance(other, Variable):
            return self.is_in(other)
        return self._compare(other, operator.eq)

    def __ne__(self, other: Any) -> Variable:  # type: ignore[override]
        return ~(self == other) & self.is_known() & Variable.constant(other).is_known()

    def __lt__(self, other: Variable | float) -> Variable:
        return self._compare(other, operator.lt)

    def __le__(self, other: Variable | float) -> Variable:
        return self._compare(other, operator.le)

    def __gt__(self, other: Variable | float) -> Variable:
        return self._compare(other, operator.gt)

    def __ge__(self, other: Variable | float) -> Variable:
        return self._compare(other, operator.ge)

    def __and__(self, other: Variable) -> Variable:
        return self._logic(np.logical_and, other)

    def __or__(self, other: Variable) -> Variable:
        return self._logic(np.logical_or, other)

    def __invert__(self) -> Variable:
        return self._logic(np.logical_not)

    def between(self, low: Variable | float, high: Variable | float) -> Variable:
        """Both ends count."""
        return (self >= low) & (self <= high)

    def is_known(self) -> Variable:
        self.expect("number", "date", "category")
        return Variable.combine("condition", [self], lambda values: Values(values.known))

    def is_missing(self) -> Variable:
        return ~self.is_known()

    def is_blank(self) -> Variable:
        """Whether nothing was recorded. A partial date that is not imputed is missing, but not blank."""

        def compute(study: Study) -> Values:
            dates = study[self.expect("date")]
            blank = ~dates.known
            blank[blank] = [not study.cells[cell].imputed for cell in dates.traced[blank]]
            return Values(blank)

        return Variable("condition", self.table, [self], compute)

    def earliest_possible(self) -> Variable:
        """The first day that a recorded date could be: 1 March for 2016-03, whether or not the plan imputes it."""
        return self._bound(0)

    def latest_possible(self) -> Variable:
        """The last day that a recorded date could be."""
        return self._bound(1)

    def _bound(self, side: int) -> Variable:
        def compute(study: Study) -> Values:
            dates = study[self]
            bounds = study.cells.bounds(dates.traced)
            return Values(np.where(bounds[0] < bounds[1], bounds[side], dates.data), dates.cells)

        return Variable("date", self.expect("date").table, [self], compute, name=self.name, label=self.label)

    def is_in(self, *codes: str) -> Variable:
        """Whether a category is one of `codes`. Letter case does not matter in free text."""
        self.check_levels(codes)
        if self.levels is None:
            return self._test_text(lambda text: text in [code.casefold() for code in codes])
        return Variable.combine("condition", [self], lambda values: values.mapped(codes.__contains__, bool))

    def contains(self, *words: str) -> Variable:
        """Whether the text holds any of `words`, in any letter case."""
        return self.expect("category")._test_text(lambda text: any(word.casefold() in text for word in words))

    # Arithmetic. A date less a date is a number of days; dividing by 0 gives a missing value.

    def __add__(self, other: Variable | float) -> Variable:
        return self._arithmetic(other, operator.add)

    def __sub__(self, other: Variable | float) -> Variable:
        return self._arithmetic(other, operator.sub)

    def __mul__(self, other: Variable | float) -> Variable:
        return self._arithmetic(other, operator.mul)

    def __truediv__(self, other: Variable | float) -> Variable:
        return self._arithmetic(other, lambda top, bottom: top / np.where(bottom == 0, np.nan, bottom))

    def __rsub__(self, other: float) -> Variable:
        return Variable.constant(other) - self

    def __rtruediv__(self, other: float) -> Variable:
        return Variable.constant(other) / self

    __radd__, __rmul__ = __add__, __mul__

    def floor(self) -> Variable:
        """The whole part of a number, rounded down."""
        parts = [self.expect("number")]
        return Variable.combine("number", parts, lambda values: Values(np.floor(values.data + TOLERANCE)))

    def as_number(self) -> Variable:
        """1 where a condition holds and 0 elsewhere."""
        return Variable.combine("number", [self.expect("condition")], lambda values: Values(values.data * 1.0))

    # Choosing and grouping values

    def where(self, condition: Variable) -> Variable:
        """Missing wherever the condition does not hold."""
        parts = [self, as_condition(condition)]
        return Variable.combine(self.kind, parts, lambda values, keep: values.where(keep.data), **self._like())

    def cut(self, *points: float, right: bool = False, labels: Sequence[str] = ()) -> Variable:
        """Bands of a number. A point opens the band above it, or with `right` closes the band below."""
        if not points or list(points) != sorted(set(points)):
            raise PlanError(f"The cut points of {self!r} must rise; got {points}.")
        below, above = ("≤", ">") if right else ("<", "≥")
        inner = [f"{above} {low:g} to {below} {high:g}" for low, high in pairwise(points)]
        bands = [f"{below} {points[0]:g}", *inner, f"{above} {points[-1]:g}"]
        if labels and len(set(labels)) != len(bands):
            raise PlanError(f"{self!r} is cut into {len(bands)} bands, so it needs as many labels; got {labels}.")
        bands = list(labels or bands)
        edges = np.array(points) + (TOLERANCE if right else -TOLERANCE)

        def band(values: Values) -> Values:
            return Values(text_array(bands)[np.searchsorted(edges, values.data)]).where(values.known)

        levels = dict(zip(bands, bands, strict=True))
        return Variable.combine("category", [self.expect("number")], band, label=self.label, levels=levels)

    def recode(self, groups: Mapping[str, str | Sequence[str]]) -> Variable:
        """New levels, each made of old ones. An old level that is not named becomes missing."""
        new = {old: name for name, olds in groups.items() for old in ([olds] if isinstance(olds, str) else olds)}
        self.check_levels(new)
        return self._relevel(new, {name: name for name in groups})

    def only(self, *codes: str) -> Variable:
        """These levels, in this order; any other becomes missing."""
        self.check_levels(codes)
        levels = {code: (self.levels or {}).get(code, code) for code in codes}
        return self._relevel(dict(zip(codes, codes, strict=True)), levels)

    def lookup(self, numbers: Mapping[str, float]) -> Variable:
        """A number for each level of a category; missing for a level that is not named."""
        self.check_levels(numbers)

        def look_up(values: Values) -> Values:
            return values.mapped(lambda code: numbers.get(code, np.nan), float)

        return Variable.combine("number", [self], look_up, label=self.label)

    def as_category(self, prefix: str = "") -> Variable:
        """A level for each value that a number takes, such as "Cycle 2"."""

        def spell(values: Values) -> Values:
            return Values(text_array([f"{prefix}{value:.10g}" for value in values.data])).where(values.known)

        return Variable.combine("category", [self.expect("number")], spell, name=self.name, label=self.label)

    def yes_no(self) -> Variable:
        """A condition as a category, Yes first."""

        def answer(values: Values) -> Values:
            return Values(text_array(["N", "Y"])[values.data.astype(int)])

        parts = [self.expect("condition")]
        return Variable.combine("category", parts, answer, label=self.label, levels={"Y": "Yes", "N": "No"})

    # From records to subjects. With `per`, the result stays on the records and is taken within each such group.

    def any(self, *, per: Sequence[Variable] = ()) -> Variable:
        """Whether the condition holds on at least one of the subject's records."""
        return self.expect("condition").count(per=per) > 0

    def count(self, *, per: Sequence[Variable] = ()) -> Variable:
        """The number of records where the value is known, or the condition holds."""
        return self._reduce("number", per, lambda study, groups, n: _tally(groups[study[self].known], n))

    def count_distinct(self, *, per: Sequence[Variable] = ()) -> Variable:
        def distinct(study: Study, groups: Array, n: int) -> Values:
            values = study[self]
            first = np.unique(crossed(groups, values.data), return_index=True)[1]
            return _tally(groups[first[values.known[first]]], n)

        return self._reduce("number", per, distinct)

    def sum(self, *, per: Sequence[Variable] = ()) -> Variable:
        """The sum of the known values; missing if there are none."""
        self.expect("number")
        return self._reduce("number", per, lambda study, groups, n: Values(totals(groups, n, study[self].data)[0]))

    def total(self, *, per: Sequence[Variable] = ()) -> Variable:
        """The sum, which is missing if any of its parts is."""
        return self.sum(per=per).where(~self.is_missing().any(per=per))

    def mean(self, *, per: Sequence[Variable] = ()) -> Variable:
        return self.sum(per=per) / self.count(per=per)

    def min(self, *, per: Sequence[Variable] = ()) -> Variable:
        """The lowest number, the earliest date, or the level declared first."""
        return self._select(self, 1, per)

    def max(self, *, per: Sequence[Variable] = ()) -> Variable:
        """The highest number, the latest date, or the level declared last."""
        return self._select(self, -1, per)

    def first(self, by: Variable, *, per: Sequence[Variable] = ()) -> Variable:
        """The known value on the record with the lowest `by`. A tie goes to the highest value, with a query."""
        return self._select(by, 1, per)

    def last(self, by: Variable, *, per: Sequence[Variable] = ()) -> Variable:
        """As `first`, with the highest `by`."""
        return self._select(by, -1, per)

    def first_record(self, *, per: Sequence[Variable]) -> Variable:
        """The condition on only the first record where it holds, so that a whole form gets one query."""
        row = self._reduce("number", per, lambda study, groups, n: Values(pick(groups, n, study[self].data) * 1.0))
        return Variable.combine("condition", [row], lambda it: Values(it.data == np.arange(len(it.data))))

    def _select(self, by: Variable, direction: int, per: Sequence[Variable]) -> Variable:
        def choose(study: Study, groups: Array, n: int) -> Values:
            values, key = study[self], study.on(self.table, by)
            order, value_order = direction * by._order(key), self._order(values)
            usable = values.known & key.known
            chosen = pick(groups, n, usable, order, -value_order)
            rivals = usable & (order == order[chosen[groups]]) & (value_order != value_order[chosen[groups]])
            study.query(self.table, rivals, f"{self.label} differs from another record's with the same {by.label}; "
                        "the higher value was used")  # fmt: skip
            return values.take(chosen)

        return self._reduce(self.kind, per, choose, [by], **self._like())

    def _order(self, values: Values) -> Array:
        if self.levels is None:
            return ranks(values.data)
        position = {code: number for number, code in enumerate(self.levels)}
        return values.mapped(lambda code: position.get(code, -1), int).data

    def _compare(self, other: Variable | float, test: Callable[[Any, Any], Array]) -> Variable:
        right = Variable.constant(other).expect(self.kind)
        self.expect("number", "date", *(["category"] if test is operator.eq else []))  # type: ignore[arg-type]

        def compare(first: Values, second: Values) -> Values:
            if self.kind == "category":
                return Values((first.data == second.data) & first.known)
            difference = first.data - second.data
            return Values(test(np.where(np.abs(difference) < TOLERANCE, 0, difference), 0))

        return Variable.combine("condition", [self, right], compare)

    def _logic(self, function: Callable[..., Array], *others: Variable) -> Variable:
        parts = [as_condition(part) for part in (self, *others)]
        return Variable.combine("condition", parts, lambda *values: Values(function(*(part.data for part in values))))

    def _arithmetic(self, other: Variable | float, function: Callable[[Any, Any], Array]) -> Variable:
        right = Variable.constant(other)
        kind = _DATE_ARITHMETIC.get((function, self.kind, right.kind))
        if kind is None:
            kind = self.expect("number").kind
            right.expect("number")

        def calculate(first: Values, second: Values) -> Values:
            return Values(function(first.data, second.data), first.cells if kind == "date" else None)

        result = Variable.combine(kind, [self, right], calculate)
        result.adds_days = kind == "date" and function is operator.add
        return result

    def _test_text(self, test: Callable[[str], bool]) -> Variable:
        def matches(values: Values) -> Values:
            return values.mapped(lambda text: test(text.casefold()), bool)

        return Variable.combine("condition", [self], matches)

    def _relevel(self, new: Mapping[str, str], levels: Mapping[str, str]) -> Variable:
        def relevel(values: Values) -> Values:
            return values.mapped(lambda code: new.get(code, ""), object)

        return Variable.combine("category", [self], relevel, name=self.name, label=self.label, levels=levels)


def as_condition(value: Any) -> Variable:
    if not isinstance(value, Variable):
        raise PlanError(f"{value!r} is used where a condition is needed, such as AGE >= 65.")
    return value.expect("condition")


def _tally(groups: Array, n: int) -> Values:
    return Values(np.bincount(groups, minlength=n).astype(float))
