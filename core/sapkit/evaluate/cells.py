"""Numbers the export's rows and dates, so that a derived value or a query can name its source."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from sapkit.evaluate.squeezing import counting
from sapkit.evaluate.values import Array, Values


@dataclass(frozen=True)
class Cell:
    """Where a date was read, and what was done to it.

    `variable` is the table's name for the column, and `column` the file's. `imputed` is ADaM's flag: D for the day, M
    for the month too.
    """

    domain: str = ""
    variable: str = ""
    file: str = ""
    column: str = ""
    row: int = 0
    sequence: str = ""
    text: str = ""
    imputed: str = ""
    note: str = ""
    earliest: float = math.nan  # the first and last days that the date could be
    latest: float = math.nan


@dataclass(frozen=True)
class Elsewhere:
    """Where a joined column's cells are: for each record, which of the files and headers, and the row there."""

    sources: list[tuple[str, str]]
    which: Array
    lines: Array

    @classmethod
    def of(cls, places: Sequence[tuple[str, int, str]]) -> Elsewhere:
        sources = list(dict.fromkeys((file, header) for file, _, header in places))
        which = [sources.index((file, header)) for file, _, header in places]
        return cls(sources, np.array(which, int), np.array([row for _, row, _ in places], int))

    def place(self, position: int | np.integer) -> tuple[str, int, str]:
        file, header = self.sources[self.which[position]]
        return file, int(self.lines[position]), header


class _Numbering:
    """Gives consecutive numbers to runs of items that share their details."""

    def __init__(self) -> None:
        self._shared: list[Any] = []
        self._starts = [0]

    def add(self, shared: Any, size: int) -> Array:
        self._shared.append(shared)
        self._starts.append(self._starts[-1] + size)
        return counting(*self._starts[-2:])

    def runs(self, numbers: Array) -> Iterator[tuple[Any, Array, Array]]:
        """For each run that has some of these numbers: its details, their places in `numbers`, and those in the run."""
        run = np.searchsorted(self._starts, numbers, side="right") - 1
        for own in np.unique(run[numbers >= 0]).tolist():
            places = np.flatnonzero(run == own)
            yield self._shared[own], places, numbers[places] - self._starts[own]

    def __getitem__(self, number: int) -> tuple[Any, int]:
        run = bisect_right(self._starts, number) - 1
        return self._shared[run], number - self._starts[run]


class Cells:
    def __init__(self) -> None:
        self._rows, self._dates = _Numbering(), _Numbering()
        self._forms: dict[tuple[str, str], list[tuple[Array, Array, Array]]] = {}

    def add_rows(
        self,
        domain: str,
        file: str,
        headers: Mapping[str, str],
        lines: Array,
        forms: Array,
        elsewhere: Mapping[str, Elsewhere],
    ) -> Array:
        """`forms` has the same number for the rows of one form."""
        starts = np.flatnonzero(np.append(True, forms[1:] != forms[:-1])[: len(forms)])
        self._forms.setdefault((domain, file), []).append((lines, starts, forms[starts]))
        return self._rows.add((domain, file, headers, lines, elsewhere), len(lines))

    def form_of(self, domain: str, file: str, row: int) -> int | None:
        for lines, starts, forms in self._forms.get((domain, file), ()):
            if (position := np.searchsorted(lines, lines.dtype.type(row))) < len(lines) and lines[position] == row:
                return int(forms[np.searchsorted(starts, position, side="right") - 1])
        return None

    def locate(self, origin: int, name: str) -> tuple[str, str, int, str]:
        """A row's table, its file and number there, and that file's header for a column."""
        (domain, file, headers, lines, elsewhere), position = self._rows[origin]
        if name in elsewhere:
            return domain, *elsewhere[name].place(position)
        return domain, file, int(lines[position]), headers.get(name, name)

    def places(self, origins: Array, name: str) -> Iterator[tuple[str, str, Array, Array]]:
        """For each file that has some of these rows: its name, its header for a column, which they are, and where."""
        for (_, file, headers, lines, elsewhere), among, rows in self._rows.runs(origins):
            if name not in elsewhere:
                yield file, headers.get(name, name), among, lines[rows]
                continue
            for number, source in enumerate(elsewhere[name].sources):
                if (own := elsewhere[name].which[rows] == number).any():
                    yield *source, among[own], elsewhere[name].lines[rows[own]]

    def add(self, domain: str, name: str, variable: str, origins: Array, *details: Any) -> Array:
        """`details` hold, for each date, the fields of `Cell` that follow its row."""
        return self._dates.add((domain, name, variable, origins, details), len(origins))

    def __getitem__(self, number: int) -> Cell:
        if number < 0:
            return Cell()
        (domain, name, variable, origins, details), position = self._dates[number]
        _, file, row, column = self.locate(origins[position], name)
        own = (it.at(position) if isinstance(it, Values) else it[position] for it in details)
        return Cell(domain, variable, file, column, row, *own)

    def bounds(self, numbers: Array) -> tuple[Array, Array]:
        """The first and last days that each date could be."""
        first, last = np.full((2, len(numbers)), np.nan)
        for (*_, details), places, own in self._dates.runs(numbers):
            first[places], last[places] = details[-2].at(own), details[-1].at(own)
        return first, last

    def describe(self, numbers: Array) -> dict[str, Array]:
        """Many cells at once: an array for each of their fields, up to the note."""
        texts = ("domain", "variable", "file", "column", "sequence", "text", "imputed", "note")
        found = {name: np.full(len(numbers), "", dtype=object) for name in texts} | {
            "row": np.full(len(numbers), np.nan)
        }
        for (domain, name, variable, origins, details), places, own in self._dates.runs(numbers):
            found["domain"][places], found["variable"][places] = domain, variable
            for field, detail in zip(texts[4:], details, strict=False):
                found[field][places] = detail.at(own) if isinstance(detail, Values) else detail.take(own).array()
            for file, header, among, lines in self.places(origins[own], name):
                found["file"][places[among]], found["column"][places[among]] = file, header
                found["row"][places[among]] = lines
        return found
