"""Numbers the export's rows and dates, so that a derived value or a query can name its source."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from sapkit.plan.values import Array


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


class _Numbering:
    """Gives consecutive numbers to runs of items that share their details."""

    def __init__(self) -> None:
        self._shared: list[Any] = []
        self._starts = [0]

    def add(self, shared: Any, size: int) -> Array:
        self._shared.append(shared)
        self._starts.append(self._starts[-1] + size)
        return np.arange(*self._starts[-2:])

    def __getitem__(self, number: int) -> tuple[Any, int]:
        run = bisect_right(self._starts, number) - 1
        return self._shared[run], number - self._starts[run]


class Cells:
    def __init__(self) -> None:
        self._rows, self._dates = _Numbering(), _Numbering()

    def add_rows(self, file: str, headers: Mapping[str, str], lines: Array) -> Array:
        return self._rows.add((file, headers, lines), len(lines))

    def locate(self, origin: int, name: str) -> tuple[str, int, str]:
        """A row's file and number there, and that file's header for a column."""
        (file, headers, lines), position = self._rows[origin]
        return file, int(lines[position]), headers.get(name, name)

    def add(self, domain: str, name: str, variable: str, origins: Array, *details: Any) -> Array:
        """`details` hold, for each date, the fields of `Cell` that follow its row."""
        return self._dates.add((domain, name, variable, origins, details), len(origins))

    def __getitem__(self, number: int) -> Cell:
        if number < 0:
            return Cell()
        (domain, name, variable, origins, details), position = self._dates[number]
        file, row, column = self.locate(origins[position], name)
        return Cell(domain, variable, file, column, row, *(detail[position] for detail in details))
