"""An input table's rows, typed, with the problems found in them and the rows that are still in use."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

import numpy as np

from sapkit.data.mapping.parsing import Parsed, parse
from sapkit.data.mapping.part import Part
from sapkit.data.readers.sheet import Texts
from sapkit.errors import Problem
from sapkit.evaluate.squeezing import blocks
from sapkit.evaluate.values import Array
from sapkit.plan import Column, Input, PartialDates, StudyDay

_HEADINGS = ("FORM", "VISIT", "VISITNUM")
_MIXER = np.uint64(0x9E3779B97F4A7C15)


class CheckedTable:
    """An input's typed `values`, with its parts stacked in order. The checks take rows out of `used`.

    `given` is each column as the files give it. `clocks` names a column of study days (True) and one of dates (False).
    """

    def __init__(self, table: Input, parts: Sequence[Part], partial_dates: PartialDates | None) -> None:
        self.table, self.parts = table, parts
        self.file = ", ".join(dict.fromkeys(part.file for part in parts))
        self.errors = [part.placed(it) for part in parts for it in part.errors]
        self.queries = [part.placed(it) for part in parts for it in part.queries]
        self.starts = np.cumsum([0, *(len(part.lines) for part in parts)])
        self.used = np.ones(self.starts[-1], bool)
        self.given: dict[str, Column] = {}
        self.clocks: dict[bool, Problem] = {}
        self._texts: dict[tuple[str, bool], Texts] = {}
        self._donors: dict[str, dict[int, int]] = {}
        self.parsed = {column.name: self._parse(column, partial_dates) for column in table.columns}
        self.values = {name: parsed.values for name, parsed in self.parsed.items()}

    def _parse(self, declared: Column, partial_dates: PartialDates | None) -> Parsed:
        name = declared.name
        filled = [part for part in self.parts if name in part.texts and part.texts[name].where(bool).any()]
        for part in filled if declared.kind == "date" else ():
            self.clocks[isinstance(part.given[name], StudyDay)] = Problem(part.file, column=part.headers[name])
        self.given[name] = filled[0].given[name] if filled else declared
        return parse(self.given[name], self.texts(name), partial_dates)

    # The cells

    def has(self, name: str) -> bool:
        return all(name in part.texts for part in self.parts)

    def in_file(self, name: str) -> Array:
        """The rows whose file has this column."""
        return np.repeat([name in it.texts and name not in it.absent for it in self.parts], np.diff(self.starts))

    @property
    def ids(self) -> Texts:
        return self.texts(self.table.subject)

    def texts(self, name: str, *, written: bool = False) -> Texts:
        if (name, written) not in self._texts:
            own = [(it.written if written else it.texts, Texts.repeated("", len(it.lines))) for it in self.parts]
            self._texts[name, written] = Texts.joined([columns.get(name, blank) for columns, blank in own])
        return self._texts[name, written]

    def comparable(self, name: str) -> Array:
        """The values in one dimension. A partial date equals only the same partial date."""
        values = self.values[name]
        return values[:, 1] + (values[:, 2] - values[:, 1]) / 1000 if values.ndim == 2 else values

    def known(self, name: str) -> Array:
        values = self.values[name]
        if values.ndim == 2:
            return ~(np.isnan(values[:, 1]) | np.isnan(values[:, 2]))
        return values.astype(bool) if values.dtype == object else ~np.isnan(values)

    def blank(self, name: str) -> Array:
        """Where nothing was written, or only a word that gives no value."""
        words = self.parsed[name].words
        return self.texts(name).where(lambda text: not text or text in words)

    def erase(self, name: str, rows: Array | Sequence[int]) -> None:
        self.values[name][rows] = "" if self.values[name].dtype == object else np.nan

    def borrow(self, name: str, row: int, donor: int) -> None:
        """Gives a row the value of another, which stays its source."""
        self.values[name][row] = self.values[name][donor]
        self._donors.setdefault(name, {})[row] = donor

    def sources(self, name: str, rows: Array) -> Array:
        """The row from which each of these has its value."""
        donors = self._donors.get(name)
        return np.array([donors.get(row, row) for row in rows.tolist()], dtype=int) if donors else rows

    @cached_property
    def headings(self) -> list[str]:
        return [it.name for it in self.table.columns if it.heading or it.name in _HEADINGS]

    @cached_property
    def dates(self) -> list[str]:
        return [it.name for it in self.table.columns if it.kind == "date"]

    def fingerprints(self, names: Iterable[str]) -> Array:
        """A number that is the same for a subject's rows with the same texts in these columns."""
        mixed = self.ids.codes.astype(np.uint64)
        for codes, rows in product([self.texts(name).codes for name in names], blocks(len(mixed))):
            mixed[rows] = (mixed[rows] ^ (mixed[rows] >> np.uint64(29))) * _MIXER + codes[rows].astype(np.uint64)
        return mixed

    # The problems

    def place(self, row: int | np.integer) -> tuple[Part, int]:
        number = int(np.searchsorted(self.starts, row, side="right")) - 1
        return self.parts[number], int(row - self.starts[number])

    def cite(self, other: int | np.integer, row: int | np.integer) -> str:
        """How a message on `row` names another."""
        (own, _), (part, position) = self.place(row), self.place(other)
        return f"row {part.lines[position]}" + ("" if part.file == own.file else f" of {part.file}")

    def problem(self, row: int | np.integer, name: str, message: str) -> Problem:
        part, own = self.place(row)
        return part.problem(own, name, message)

    def problems(self, name: str, messages: Mapping[str, str]) -> list[Problem]:
        """A problem on each row in use whose text has a message. A part that lacks the column is refused already."""
        if not messages:
            return []
        texts = self.texts(name)
        rows = np.flatnonzero(texts.where(messages.__contains__) & self.used & self.in_file(name))
        return [self.problem(row, name, messages[texts[row]]) for row in rows]

    def query(self, rows: Array, name: str, message: str, *, general: bool = False) -> None:
        found = (self.problem(row, name, message) for row in np.flatnonzero(rows & self.used))
        self.queries += [replace(it, general=True) for it in found] if general else found

    def refuse(self, rows: Array, name: str, message: str) -> None:
        self.errors += [self.problem(row, name, message) for row in np.flatnonzero(rows & self.used)]

    def leave_out(self, rows: Array, name: str, message: str) -> None:
        """Takes rows out of use, with a query on each. A missing row may matter whichever column is cited."""
        found = (self.problem(row, name, message) for row in np.flatnonzero(rows & self.used))
        self.queries += [replace(it, field=(self.table.name, "")) for it in found]
        self.used &= ~rows

    def pass_over(self, rows: Array, name: str, what: str, why: str) -> None:
        """Takes out of use rows that are in order but record nothing, with one query that counts them."""
        rows = rows & self.used
        for part, own in zip(self.parts, np.split(rows, self.starts[1:-1]), strict=True):
            if count := int(own.sum()):
                message = f"is {what} in {count} row{'s' * (count > 1)}, which {why}; left out"
                header, field = part.headers.get(name, name), (self.table.name, "")
                self.queries.append(Problem(part.file, column=header, message=message, field=field, primary=False))
        self.used &= ~rows

    def queries_on(self, kept: Array) -> list[Problem]:
        """Without those on the rows that a cut-off leaves out."""
        places = map(self.place, np.flatnonzero(~kept) if self.queries else ())
        gone = {(part.file, part.lines[own]) for part, own in places}
        return [query for query in self.queries if (query.file, query.row) not in gone]
