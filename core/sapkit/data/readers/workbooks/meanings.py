"""Gives a sheet's cells the meaning that its looks have for a reader, and notes each doubt on its column."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import Any

from sapkit.data.readers.grid import cell_text, percent_text
from sapkit.data.readers.sheet import About
from sapkit.data.readers.workbooks import number_formats
from sapkit.data.readers.workbooks.looks import Looks, Place, cell_name

_FORMULA = "=FORMULA"
_NO_RESULT = "is a formula with no stored result; open the workbook in Excel or LibreOffice, and save it"
_SHOWN = 3


class Meanings:
    """Changes the `rows` from the `first` on. `about` then goes by the position of a column."""

    def __init__(self, rows: list[list[Any]], looks: Looks, first: int) -> None:
        self._rows, self._looks, self._first = rows, looks, first
        self.about: dict[int, About] = defaultdict(About)
        for place in self._in_body(looks.formulas):
            self._put(place, _FORMULA)
            self.about[place[1]].unreadable[_FORMULA] = _NO_RESULT
        for place in self._in_body(looks.errors):
            self._put(place, looks.errors[place])
        self._read_years()
        self._apply_formats()
        self._unmerge()
        self._remark(looks.struck, "is struck through in {}, but was used")
        self._remark(
            looks.empty_results,
            "is a formula with an empty result in {}; if Excel shows a value there, save the workbook again",
        )

    def _in_body(self, places: Iterable[Place]) -> list[Place]:
        return sorted(it for it in places if it[0] >= self._first)

    def _get(self, place: Place) -> Any:
        row, column = place
        return self._rows[row][column] if row < len(self._rows) and column < len(self._rows[row]) else ""

    def _put(self, place: Place, value: object) -> None:
        row, column = place
        self._rows += [[] for _ in range(row + 1 - len(self._rows))]
        self._rows[row] += [""] * (column + 1 - len(self._rows[row]))
        self._rows[row][column] = value

    def _remark(self, places: Iterable[Place], message: str) -> None:
        by_column: dict[int, list[str]] = defaultdict(list)
        for place in self._in_body(places):
            by_column[place[1]].append(cell_name(place))
        for column, names in by_column.items():
            more = f" and {len(names) - _SHOWN} more cells" * (len(names) > _SHOWN)
            self.about[column].remarks.append(message.replace("{}", ", ".join(names[:_SHOWN]) + more))

    def _read_years(self) -> None:
        """2017 in a date cell is the 2,017th day of the workbook's calendar."""
        zero = self._looks.day_zero.toordinal()
        years = {
            (row, column): year
            for row, cells in enumerate(self._rows)
            for column, it in enumerate(cells)
            if isinstance(it, date) and 1900 <= (year := it.toordinal() - zero) < 2100
        }
        for place in self._in_body(years):
            self._put(place, str(years[place]))
        self._remark(years, "has a year typed into a date cell in {}, which was read as that year alone")

    def _apply_formats(self) -> None:
        dates: dict[tuple[int, str], list[Place]] = defaultdict(list)
        for place in self._in_body(self._looks.formats):
            value, code = self._get(place), self._looks.formats[place]
            meaning = number_formats.meaning_of(code)
            if isinstance(value, date):
                dates[place[1], meaning].append(place)
            elif isinstance(value, int | float) and not isinstance(value, bool):
                self._format_number(place, value, code)
        for (_, shows), places in dates.items():
            self._format_dates(places, shows)

    def _format_number(self, place: Place, value: float, code: str) -> None:
        meaning, about = number_formats.meaning_of(code), self.about[place[1]]
        if meaning == "percent":
            self._put(place, percent_text(value))
        elif meaning == "bound":
            self._put(place, number_formats.bound_of(code) + cell_text(value))
        elif meaning == "digits" and value >= 0 and value == int(value):
            about.shown[cell_text(value)] = number_formats.padded(int(value), code)
        if meaning == "other" or (meaning == "digits" and number_formats.has_words(code)):
            about.odd_format = code

    def _format_dates(self, places: list[Place], shows: str) -> None:
        """Excel completes a typed month to its first day. Any other day proves that the column has whole dates."""
        rest, size = ("-01", 7) if shows == "month" else ("-01-01", 4)
        texts = [cell_text(self._get(it))[:10] for it in places]
        if shows in ("month", "year") and all(it.endswith(rest) for it in texts):
            for place, text in zip(places, texts, strict=True):
                self._put(place, text[:size])
            self._remark(places, f"shows only the {shows} in {{}}, which was read as a partial date")
        elif shows in ("month", "year", "no year"):
            self._remark(places, "shows only part of a date in {}; the whole date that Excel stores was used")

    def _unmerge(self) -> None:
        """A value holds for all the rows that it spans, but not for other columns."""
        down, across = [], []
        for (top, left), (bottom, right) in self._looks.merged:
            if top >= self._first and (value := self._get((top, left))) != "":
                below = [(row, left) for row in range(top + 1, min(bottom + 1, len(self._rows)))]
                for place in below:
                    self._put(place, value)
                down += below
                across += [(top, column) for column in range(left + 1, min(right + 1, len(self._rows[top])))]
        self._remark(down, "is merged with the cell above in {}, whose value was used")
        self._remark(across, "is merged with the cell to its left in {}, and was read as missing")
