"""Variables: the words in which a plugin states its plan's rules. Each method adds an operation to the tree."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from sapkit.errors import PlanError
from sapkit.plan import operations as op
from sapkit.plan.columns import Rare
from sapkit.plan.expression import Expression, Operation, Phrase, common_table
from sapkit.plan.node import Kind, Node

_DATE_ARITHMETIC: dict[tuple[Kind, str, Kind], Kind] = {
    ("date", "-", "date"): "number",
    ("date", "-", "number"): "date",
    ("date", "+", "number"): "date",
}


class Variable(Expression):
    """A number, date, category or condition, for each subject or for each record of a dataset.

    Any comparison with a missing value is false, `!=` too; `~` then makes it true. Comparisons allow for
    floating-point error. A date keeps its source row through every step that selects it.
    """

    __hash__ = Expression.__hash__

    @classmethod
    def constant(cls, value: Any, kind: Kind | None = None) -> Variable:
        """The same value for every subject; a variable passes through."""
        if isinstance(value, cls):
            return value
        if not isinstance(value, bool | int | float | str):
            raise PlanError(f"{value!r} cannot be used in a variable: give a variable, a number or a level.")
        plain: Kind = "condition" if isinstance(value, bool) else "category" if isinstance(value, str) else "number"
        return cls.of(
            op.Constant(value), kind or plain, None, levels={value: value} if isinstance(value, str) else None
        )

    def named(self, name: str, label: str = "", *, readings: Iterable[Node] = (), section: str = "") -> Variable:
        """The same values under a name for datasets and results, and a label for tables."""
        named = op.Named(self, tuple(readings), section)
        return Variable.rowwise(named, self.kind, name=name, label=label or self.label, levels=self.levels)

    def called(self, term: str, *, section: str = "") -> Variable:
        """The same variable, which `sap describe --rules` defines as a step of its own and cites by this term."""
        return self._same(op.Called(self, term, section))

    def as_step(self, phrase: str, /, **parts: Any) -> Variable:
        """The same variable, which the rules tell in this `Phrase`. It is for the core's tested derivations."""
        return self._same(op.Step(self, Phrase(phrase, **parts)))

    # Conditions

    def __eq__(self, other: Any) -> Variable:  # type: ignore[override]
        if self.kind == "category" and not isinstance(other, Variable):
            return self.is_in(other)
        return self._compare("=", other)

    def __ne__(self, other: Any) -> Variable:  # type: ignore[override]
        return Variable.rowwise(op.Unequal(self == other, [self, Variable.constant(other)]), "condition")

    def __lt__(self, other: Variable | float) -> Variable:
        return self._compare("<", other)

    def __le__(self, other: Variable | float) -> Variable:
        return self._compare("≤", other)

    def __gt__(self, other: Variable | float) -> Variable:
        return self._compare(">", other)

    def __ge__(self, other: Variable | float) -> Variable:
        return self._compare("≥", other)

    def __and__(self, other: Variable) -> Variable:
        return Variable.rowwise(op.Join(as_condition(self), "and", as_condition(other)), "condition")

    def __or__(self, other: Variable) -> Variable:
        return Variable.rowwise(op.Join(as_condition(self), "or", as_condition(other)), "condition")

    def __invert__(self) -> Variable:
        return Variable.rowwise(op.Not(as_condition(self)), "condition")

    def between(self, low: Variable | float, high: Variable | float) -> Variable:
        """Both ends count."""
        return (self >= low) & (self <= high)

    def is_known(self) -> Variable:
        return Variable.rowwise(op.IsKnown(self.expect("number", "date", "category")), "condition")

    def is_missing(self) -> Variable:
        return ~self.is_known()

    def is_blank(self) -> Variable:
        """Whether nothing was recorded. A partial date that is not imputed is missing, but not blank."""
        return Variable.rowwise(op.IsBlank(self.expect("date")), "condition")

    def earliest_possible(self) -> Variable:
        """The first day that a recorded date could be: 1 March for 2016-03, whether or not the plan imputes it."""
        return self._same(op.PossibleDay(self.expect("date"), "first"))

    def latest_possible(self) -> Variable:
        """The last day that a recorded date could be."""
        return self._same(op.PossibleDay(self.expect("date"), "last"))

    def is_in(self, *codes: str) -> Variable:
        """Whether a category is at one of these levels, by code or label. Letter case does not matter in free text."""
        return Variable.rowwise(op.IsIn(self, tuple(self.check_levels(codes))), "condition")

    def contains(self, *words: str) -> Variable:
        """Whether the text holds any of `words`, in any letter case."""
        return Variable.rowwise(op.Contains(self.expect("category"), words), "condition")

    # Arithmetic. A date less a date is a number of days; dividing by 0 gives a missing value.

    def __add__(self, other: Variable | float) -> Variable:
        return self._arithmetic("+", other)

    def __sub__(self, other: Variable | float) -> Variable:
        return self._arithmetic("-", other)

    def __mul__(self, other: Variable | float) -> Variable:
        return self._arithmetic("×", other)

    def __truediv__(self, other: Variable | float) -> Variable:
        return self._arithmetic("/", other)

    def __rsub__(self, other: float) -> Variable:
        return Variable.constant(other) - self

    def __rtruediv__(self, other: float) -> Variable:
        return Variable.constant(other) / self

    def __pow__(self, other: Variable | float) -> Variable:
        return Variable.rowwise(op.Power(self.expect("number"), Variable.constant(other).expect("number")), "number")

    def __rpow__(self, other: float) -> Variable:
        return Variable.constant(other) ** self

    def __neg__(self) -> Variable:
        return self * -1

    def abs(self) -> Variable:
        """The size of a number, without its sign. `abs(CHANGE)` is the same."""
        return Variable.rowwise(op.Absolute(self.expect("number")), "number")

    __radd__, __rmul__, __abs__ = __add__, __mul__, abs

    def log(self, base: float = math.e) -> Variable:
        """The logarithm, by default the natural one. That of 0 or less is missing, with a query."""
        if not 0 < base != 1:
            raise PlanError(f"The base of a logarithm must be above 0, and not 1; got {base}.")
        return Variable.rowwise(op.Logarithm(self.expect("number"), base), "number")

    def exp(self) -> Variable:
        """The number e to this power."""
        return math.e**self

    def sqrt(self) -> Variable:
        """The square root. As with any power, one that is no real number is missing, with a query."""
        return self**0.5

    def floor(self) -> Variable:
        """The whole part of a number, rounded down."""
        return Variable.rowwise(op.Floor(self.expect("number")), "number")

    def as_number(self) -> Variable:
        """1 where a condition holds and 0 elsewhere."""
        return Variable.rowwise(op.HowMany([self.expect("condition")]), "number")

    # Choosing and grouping values

    def where(self, condition: Variable) -> Variable:
        """Missing wherever the condition does not hold."""
        return Variable.rowwise(
            op.Where(self, as_condition(condition)), self.kind, label=self.label, levels=self.levels
        )

    def cut(self, *points: float, right: bool = False, labels: Sequence[str] = ()) -> Variable:
        """Bands of a number. A point opens the band above it, or with `right` closes the band below."""
        if not points or list(points) != sorted(set(points)):
            raise PlanError(f"The cut points of {self!r} must rise; got {points}.")
        bands = band_names(points, right)
        if labels and not len(set(labels)) == len(labels) == len(bands):
            raise PlanError(f"{self!r} is cut into {len(bands)} bands, so it needs as many labels; got {labels}.")
        levels = {band: band for band in labels or bands}
        return Variable.rowwise(
            op.Cut(self.expect("number"), points, right), "category", label=self.label, levels=levels
        )

    def recode(self, groups: Mapping[str, str | Sequence[str]]) -> Variable:
        """New levels, each made of old ones. An old level that is not named becomes missing.

        One that is made only of rare levels is rare.
        """
        olds = {name: self.check_levels([it] if isinstance(it, str) else it) for name, it in groups.items()}
        new = {old: name for name, own in olds.items() for old in own}
        labels = self.levels or {}
        usual = {name for old, name in new.items() if not isinstance(labels.get(old), Rare)}
        return self._relevel(
            new, {name: name if name in usual or name not in new.values() else Rare(name) for name in groups}
        )

    def rare(self, *codes: str) -> Variable:
        """The same category, in whose tables these levels get a row only if someone has them."""
        rare = self.check_levels(codes)
        levels = {code: Rare(label) if code in rare else label for code, label in (self.levels or {}).items()}
        return self._relevel({code: code for code in levels}, levels) if self.levels else self

    def only(self, *codes: str) -> Variable:
        """These levels, in this order; any other becomes missing."""
        levels = {code: (self.levels or {}).get(code, code) for code in self.check_levels(codes)}
        return self._relevel({code: code for code in levels}, levels)

    def lookup(self, numbers: Mapping[str, float]) -> Variable:
        """A number for each level of a category; missing for a level that is not named."""
        numbers = dict(zip(self.check_levels(numbers), numbers.values(), strict=True))
        return Variable.rowwise(op.Lookup(self, numbers), "number", label=self.label)

    def as_category(self, prefix: str = "") -> Variable:
        """A level for each value that a number takes, such as "Cycle 2"."""
        return Variable.rowwise(
            op.AsCategory(self.expect("number"), prefix), "category", name=self.name, label=self.label
        )

    def yes_no(self) -> Variable:
        """A condition as a category, Yes first."""
        answer = op.AsYesNo(self.expect("condition"))
        return Variable.rowwise(answer, "category", label=self.label, levels={"Y": "Yes", "N": "No"})

    # From records to subjects. With `per`, the result stays on the records and is taken within each such group.

    def any(self, *, per: Sequence[Variable] = ()) -> Variable:
        """Whether the condition holds on at least one of the subject's records."""
        return self.expect("condition").count(per=per) > 0

    def count(self, *, per: Sequence[Variable] = ()) -> Variable:
        """The number of records where the value is known, or the condition holds."""
        return self._reduce(op.Aggregate(self, list(per), "count"), "number")

    def count_distinct(self, *, per: Sequence[Variable] = ()) -> Variable:
        return self._reduce(op.Aggregate(self, list(per), "distinct"), "number")

    def sum(self, *, per: Sequence[Variable] = ()) -> Variable:
        """The sum of the known values; missing if there are none."""
        return self._reduce(op.Aggregate(self.expect("number"), list(per), "sum"), "number")

    def total(self, *, per: Sequence[Variable] = ()) -> Variable:
        """The sum, which is missing if any of its parts is."""
        return self._reduce(op.Aggregate(self.expect("number"), list(per), "total"), "number")

    def mean(self, *, per: Sequence[Variable] = ()) -> Variable:
        return self._reduce(op.Aggregate(self.expect("number"), list(per), "mean"), "number")

    def min(self, *, per: Sequence[Variable] = ()) -> Variable:
        """The lowest number, the earliest date, or the level declared first."""
        return self.first(self, per=per)

    def max(self, *, per: Sequence[Variable] = ()) -> Variable:
        """The highest number, the latest date, or the level declared last."""
        return self.last(self, per=per)

    def first(self, by: Variable, *, per: Sequence[Variable] = ()) -> Variable:
        """The known value on the record with the lowest `by`. A tie goes to the highest value, with a query."""
        return self._reduce(op.Select(self, list(per), by, "lowest"), self.kind, label=self.label, levels=self.levels)

    def last(self, by: Variable, *, per: Sequence[Variable] = ()) -> Variable:
        """As `first`, with the highest `by`."""
        return self._reduce(op.Select(self, list(per), by, "highest"), self.kind, label=self.label, levels=self.levels)

    def first_record(self, *, per: Sequence[Variable]) -> Variable:
        """The condition on only the first record where it holds, so that a whole form gets one query."""
        return Variable.of(op.FirstRecord(self, list(per)), "condition", common_table([self._on_records(), *per]))

    def _same(self, operation: Operation) -> Variable:
        return Variable.of(operation, self.kind, self.table, name=self.name, label=self.label, levels=self.levels)

    def _on_records(self) -> Variable:
        if self.table is None:
            raise PlanError(f"{self!r} already has one value for each subject.")
        return self

    def _reduce(self, operation: op.Aggregate | op.Select, kind: Kind, **details: Any) -> Variable:
        table = common_table([self._on_records(), *operation.per, getattr(operation, "by", self)])
        return Variable.of(operation, kind, table if operation.per else None, **details)

    def _compare(self, sign: Any, other: Variable | float) -> Variable:
        right = Variable.constant(other).expect(self.kind)
        self.expect("number", "date", *(["category"] if sign == "=" else []))  # type: ignore[arg-type]
        return Variable.rowwise(op.Compare(self, sign, right), "condition")

    def _arithmetic(self, sign: Any, other: Variable | float) -> Variable:
        right = Variable.constant(other)
        kind = _DATE_ARITHMETIC.get((self.kind, sign, right.kind))
        if kind is None:
            kind = self.expect("number").kind
            right.expect("number")
        return Variable.rowwise(op.Arithmetic(self, sign, right), kind)

    def _relevel(self, new: Mapping[str, str], levels: Mapping[str, str]) -> Variable:
        return Variable.rowwise(op.Recode(self, new), "category", name=self.name, label=self.label, levels=levels)


def as_condition(value: Any) -> Variable:
    if not isinstance(value, Variable):
        raise PlanError(f"{value!r} is used where a condition is needed, such as AGE >= 65.")
    return value.expect("condition")


def band_names(points: Sequence[float], right: bool) -> list[str]:
    below, above = ("≤", ">") if right else ("<", "≥")
    inner = [f"{above} {low:g} to {below} {high:g}" for low, high in pairwise(points)]
    return [f"{below} {points[0]:g}", *inner, f"{above} {points[-1]:g}"]
