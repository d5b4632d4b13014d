"""The looks of the sheets of an OpenDocument workbook, which stores the text that each cell shows."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import date
from itertools import islice, product
from pathlib import Path
from zipfile import ZipFile

from sapkit.data.readers.workbooks.looks import ERROR, Looks, scan
from sapkit.data.readers.workbooks.number_formats import meaning_of

_CELLS = ("table:table-cell", "table:covered-table-cell")
_MOST_REPEATS = 100_000  # a sheet with more of one cell is refused for its size


def looks_of_all(path: Path) -> dict[str, Looks]:
    reader = _Reader()
    with ZipFile(path) as archive, archive.open("content.xml") as file:
        scan(file, reader.start, reader.end, reader.text)
    return reader.sheets


def _format_of(cell: dict[str, str], shown: str) -> str:
    """Excel's code for a format that would show this."""
    kind = cell.get("office:value-type")
    if kind == "percentage":
        return "0%"
    if kind == "date" and len(parts := re.findall(r"\d+|[^\W\d]{3,}", shown)) in (1, 2) and len(parts[0]) < 6:
        year = cell.get("office:date-value", "")[:4]
        return "d-mmm" if not {year, year[2:]} & set(parts) else "yyyy" if len(parts) == 1 else "mmm-yy"
    if kind != "float" or not shown or re.fullmatch(r"-?[\d.,]+e[-+]?\d+", shown.lower()):
        return ""
    if not (found := re.fullmatch(r"(\D*?)(-?\d[\d.,'’\s-]*?)(\D*)", shown)):
        return f'"{shown}"'
    before, digits, after = found.groups()
    if re.fullmatch(r"0\d+|\d+(-\d+)+", digits):
        digits = re.sub(r"\d", "0", digits)
    else:
        digits = "0" + ".0" * (not digits.isdigit()) + "," * _is_scaled(digits, float(cell.get("office:value", "0")))
    return "".join([f'"{before}"' * bool(before), digits, f'"{after}"' * bool(after)])


def _is_scaled(digits: str, stored: float) -> bool:
    for decimal in ".,":
        with suppress(ValueError):
            if abs(float(re.sub(rf"[^\d{decimal}]", "", digits).replace(",", ".")) - abs(stored)) <= 0.5:
                return False
    return True


class _Reader:
    def __init__(self) -> None:
        self.sheets: dict[str, Looks] = {}
        self._looks, self._row, self._rows, self._column = Looks(), 0, 1, 0
        self._cell, self._texts, self._in_comment = dict[str, str](), list[str](), False
        self._style, self._struck, self._day_zero = "", set[str](), Looks.day_zero

    def text(self, text: str) -> None:
        if not self._in_comment:
            self._texts.append(text)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell, self._texts = attributes, []
        elif tag == "table:table-row":
            self._rows, self._column = int(attributes.get("table:number-rows-repeated", 1)), 0
            if attributes.get("table:visibility", "visible") != "visible":
                self._looks.hidden_rows.update(range(self._row, self._row + min(self._rows, _MOST_REPEATS)))
        elif tag == "table:table":
            self._looks, self._row = self.sheets.setdefault(attributes.get("table:name", ""), Looks()), 0
            self._looks.day_zero = self._day_zero
        elif tag == "table:null-date":
            self._day_zero = date.fromisoformat(attributes.get("table:date-value", "1899-12-30")[:10])
        elif tag == "text:p":  # even an empty one is a formula's result
            self.text("")
        elif tag == "office:annotation":
            self._in_comment = True
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif attributes.get("style:text-line-through-style", "none") != "none":
            self._struck.add(self._style)

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            columns = int(self._cell.get("table:number-columns-repeated", 1))
            if "office:value-type" in self._cell or "table:formula" in self._cell or "".join(self._texts).strip():
                self._note("".join(self._texts).strip(), columns)
            self._column += columns
        elif tag == "table:table-row":
            self._row += self._rows
        elif tag == "office:annotation":
            self._in_comment = False

    def _note(self, shown: str, columns: int) -> None:
        looks, cell, first = self._looks, self._cell, (self._row, self._column)
        looks.count((self._row + self._rows - 1, self._column + columns - 1), min(self._rows * columns, _MOST_REPEATS))
        down, across = (int(cell.get(f"table:number-{it}-spanned", 1)) for it in ("rows", "columns"))
        if down * across > 1:
            looks.merged.append((first, (self._row + down - 1, self._column + across - 1)))
        rows, code = range(self._row, self._row + min(self._rows, _MOST_REPEATS)), _format_of(cell, shown)
        has_result = any(name.startswith("office:") and name.endswith("value") for name in cell) or self._texts
        for place in islice(product(rows, range(first[1], first[1] + min(columns, 16_384))), _MOST_REPEATS):
            if cell.get("calcext:value-type") == "error" or ("table:formula" in cell and shown.startswith("#")):
                looks.errors[place] = shown if shown.startswith("#") else ERROR
            elif "table:formula" in cell and not has_result and cell.get("office:value-type") != "string":
                looks.formulas.add(place)
            elif meaning_of(code):
                looks.formats[place] = code
            if cell.get("table:style-name") in self._struck:
                looks.struck.add(place)
