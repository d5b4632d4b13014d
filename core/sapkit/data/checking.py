"""Holds a table's rows against its declaration, and collects every problem."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from sapkit.data.mapping import Part
from sapkit.data.parsing import parse
from sapkit.data.sheet import Texts
from sapkit.errors import Problem
from sapkit.plan import Column, Input, PartialDates, StudyDay
from sapkit.plan.values import Array, crossed, pick, ranks


class CheckedTable:
    """An input's typed `values`, with its parts stacked in order.

    `given` is each column as the files give it. `clocks` names a column of study days (True) and one of dates (False).
    """

    def __init__(self, table: Input, parts: Sequence[Part], partial_dates: PartialDates | None) -> None:
        self.table, self.parts = table, parts
        self.file = ", ".join(dict.fromkeys(part.file for part in parts))
        self.errors = [replace(it, field=(table.name, "")) for part in parts for it in part.errors]
        self.queries = [replace(it, field=(table.name, "")) for part in parts for it in part.queries]
        self._starts = np.cumsum([0, *(len(part.lines) for part in parts)])
        self.values: dict[str, Array] = {}
        self.given: dict[str, Column] = {}
        self.clocks: dict[bool, Problem] = {}
        for column in table.columns:
            self._parse(column, partial_dates)
        if table.subject and self.has(table.subject):
            self.errors += self.problems(table.subject, {"": "is missing; expected the subject's id"})
            self._check_key()
            self._check_constants()

    def has(self, name: str) -> bool:
        return all(name in part.texts for part in self.parts)

    @cached_property
    def ids(self) -> Texts:
        return self.texts(self.table.subject)

    def texts(self, name: str, *, written: bool = False) -> Texts:
        own = [(part.written if written else part.texts, Texts.repeated("", len(part.lines))) for part in self.parts]
        return Texts.joined([columns.get(name, blank) for columns, blank in own])

    def _place(self, row: int | np.integer) -> tuple[Part, int]:
        number = int(np.searchsorted(self._starts, row, side="right")) - 1
        return self.parts[number], int(row - self._starts[number])

    def problem(self, row: int | np.integer, name: str, message: str) -> Problem:
        part, own = self._place(row)
        value = part.written[name][own] if name in part.written else ""
        return Problem(
            part.file,
            int(part.lines[own]),
            part.headers.get(name, name),
            self.ids[row],
            value,
            message,
            (self.table.name, name),
        )

    def problems(self, name: str, messages: Mapping[str, str]) -> list[Problem]:
        """A problem on each row whose text has a message. A part that lacks the column has been refused already."""
        if not messages:
            return []
        texts = self.texts(name)
        rows = [row for row in np.flatnonzero(texts.where(messages.__contains__)) if name in self._place(row)[0].texts]
        return [self.problem(row, name, messages[texts[row]]) for row in rows]

    def queries_on(self, kept: Array) -> list[Problem]:
        """Without those on the rows that are left out."""
        gone = {
            (part.file, part.lines[own])
            for part, own in map(self._place, np.flatnonzero(~kept) if self.queries else ())
        }
        return [query for query in self.queries if (query.file, query.row) not in gone]

    def _parse(self, declared: Column, partial_dates: PartialDates | None) -> None:
        name = declared.name
        filled = [part for part in self.parts if name in part.texts and part.texts[name].where(bool).any()]
        for part in filled if declared.kind == "date" else ():
            self.clocks[isinstance(part.given[name], StudyDay)] = Problem(part.file, column=part.headers[name])
        self.given[name] = filled[0].given[name] if filled else declared
        parsed = parse(self.given[name], self.texts(name), partial_dates)
        self.values[name] = parsed.values
        self.errors += self.problems(name, parsed.refused)
        self.queries += self.problems(name, parsed.queried)

    def _other_row(self, row: int | np.integer, other: int | np.integer) -> str:
        (own, _), (part, position) = self._place(row), self._place(other)
        return f"row {part.lines[position]}" + ("" if part.file == own.file else f" of {part.file}")

    def _check_key(self) -> None:
        table = self.table
        if not (table.one_per_subject or table.key) or not all(map(self.has, table.key)):
            return
        keys = crossed(self.ids.codes, *(_comparable(self.values[name]) for name in table.key))
        first, rule = np.unique(keys, return_index=True)[1][keys], " and ".join(["subject", *table.key])
        unreadable = {(it.file, it.row, it.column) for it in self.errors}
        for row in np.flatnonzero(self.ids.where(bool) & (first != np.arange(len(keys)))):
            part, own = self._place(row)
            if not any((part.file, part.lines[own], part.headers[name]) in unreadable for name in table.key):
                message = f"repeats {self._other_row(row, first[row])}; expected one row for each {rule}"
                self.errors.append(self.problem(row, [table.subject, *table.key][-1], message))

    def _check_constants(self) -> None:
        """What is declared once for a subject must not vary."""
        for column in (column for column in self.table.columns if column.per_subject):
            values, subject = _comparable(self.values[column.name]), ranks(self.ids.codes)
            known = values != "" if column.kind == "category" else ~np.isnan(values)
            first = pick(subject, len(subject), known)[subject]
            for row in np.flatnonzero(self.ids.where(bool) & known & (values != values[first])):
                message = f"differs from {self._other_row(row, first[row])}; expected one value for each subject"
                self.errors.append(self.problem(row, column.name, message))


def _comparable(values: Array) -> Array:
    return values[:, 0] if values.ndim == 2 else values
