"""One simulated subject: a source of chance, and the forms to fill."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from typing import TypeVar

from sapkit.errors import PlanError
from sapkit.evaluate.values import number_text
from sapkit.plan import Category, Column, Input, Number, Text

T = TypeVar("T")
Value = str | float | bool | date | None
Records = dict[Input, list[dict[str, str]]]


class Subject:
    """`number` counts from 0 to `total` - 1. Each subject has their own stream, so one never disturbs another."""

    def __init__(self, number: int, total: int, seed: int, records: Records) -> None:
        self.number, self.total, self.id = number, total, f"SYN-{number + 1:04}"
        self.random = random.Random(f"{seed}/{number}")
        self._seed, self._records = seed, records

    def add(self, table: Input, **values: Value) -> dict[str, str]:
        """Writes a record and returns it. A column that is not given is drawn from its `typical`, or left empty."""
        if table not in self._records:
            raise PlanError(f"The simulator writes {table.name}, which sap_inputs does not list.")
        for name in values.keys() - table.variables.keys():
            table[name]
        record = {table.subject: self.id} if table.subject else {}
        for column in table.columns:
            record[column.name] = _text(values[column.name] if column.name in values else self.typical(column))
        self._records[table].append(record)
        return record

    def add_each(self, table: Input, rows: Iterable[Mapping[str, str]], **values: Value) -> None:
        """Writes many records that share `values` and differ in the texts of `rows`; quicker than `add`."""
        shared = self.add(table, **values)
        self._records[table][-1:] = [{**shared, **row} for row in rows]

    def typical(self, column: Column) -> Value:
        if isinstance(column, Number) and column.typical:
            low = -math.inf if column.low is None else column.low
            high = math.inf if column.high is None else column.high
            mean, sd = column.typical
            digits = 0 if column.whole or sd <= 0 else max(0, 1 - math.floor(math.log10(sd)))
            return min(max(round(self.random.gauss(mean, sd), digits), low), high)
        if isinstance(column, Category) and column.typical:
            return self.choose(dict(zip(column.labels, column.typical, strict=True)))
        return self.choose(column.typical) if isinstance(column, Text) and column.typical else None

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def one_in(self, period: int, position: int) -> bool:
        """True for every `period`th subject, so that a rare branch is certain to occur."""
        return self.number % period == position

    def choose(self, options: Sequence[T] | Mapping[T, float]) -> T:
        """One of the options, which a mapping weights."""
        weights = list(options.values()) if isinstance(options, Mapping) else None
        return self.random.choices(list(options), weights)[0]

    def some(self, chances: Mapping[T, float]) -> list[T]:
        """Each option with its own chance."""
        return [option for option, probability in chances.items() if self.chance(probability)]

    def allocate(self, ratio: Mapping[str, int]) -> str:
        """The arm, from permuted blocks."""
        block = [arm for arm, share in ratio.items() for _ in range(2 * share)]
        random.Random(f"{self._seed}/block/{self.number // len(block)}").shuffle(block)
        return block[self.number % len(block)]

    def enters(self, first: date, last: date) -> date:
        """A date of entry, in order of subject number, at a rate that picks up as centres open."""
        share = ((self.number + self.random.random()) / self.total) ** 0.7
        return first + timedelta(days=round((last - first).days * share))

    def days(self, low: int, high: int) -> timedelta:
        return timedelta(days=self.random.randint(low, high))

    def wait(self, median_days: float, shape: float = 1) -> timedelta:
        """A Weibull waiting time of at least a day; a shape of 1 gives a constant hazard."""
        days = self.random.weibullvariate(median_days / math.log(2) ** (1 / shape), shape)
        return timedelta(days=min(math.ceil(days), 50_000))

    def roughly(self, day: date, no_day: float, no_month: float = 0) -> date | str:
        """The date, which lacks its day, or its month too, with these chances."""
        draw = self.random.random()
        return f"{day:%Y}" if draw < no_month else f"{day:%Y-%m}" if draw < no_month + no_day else day


def _text(value: Value) -> str:
    if isinstance(value, bool):
        return "Y" if value else "N"
    if isinstance(value, int | float):
        return number_text(value)
    return "" if value is None else str(value)
