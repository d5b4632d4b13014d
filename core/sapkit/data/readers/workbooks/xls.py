"""The looks of the sheets of an .xls workbook."""

from __future__ import annotations

import io
import struct
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any

from sapkit.data.readers.workbooks.looks import ERROR, Looks, Place
from sapkit.data.readers.workbooks.number_formats import meaning_of

# Records of the format, from Microsoft's [MS-XLS].
_FORMULA, _END, _SHEET = 0x06, 0x0A, 0x85
_EMPTY_RESULT = 3


def looks_of_all(path: Path) -> dict[str, Looks]:
    import xlrd

    content, log = path.read_bytes(), io.StringIO()
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=log)
    stream = xlrd.compdoc.CompDoc(content, log).get_named_stream("Workbook") or b""
    starts = [struct.unpack_from("<I", it)[0] for kind, it in _records(stream, 0) if kind == _SHEET and not it[5]]
    found = {sheet.name: _looks(book, sheet) for sheet in book.sheets()}
    for looks, start in zip(found.values(), starts, strict=False):
        looks.empty_results = set(_empty_results(stream, start))
    return found


def _looks(book: Any, sheet: Any) -> Looks:
    import xlrd

    looks = Looks(merged=[((top, left), (below - 1, right - 1)) for top, below, left, right in sheet.merged_cells])
    looks.hidden_rows = {row for row, it in sheet.rowinfo_map.items() if it.hidden}
    looks.day_zero = date(1904, 1, 1) if book.datemode else looks.day_zero
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            place, style = (row, column), book.xf_list[sheet.cell_xf_index(row, column)]
            looks.count(place)
            if kind == xlrd.XL_CELL_ERROR:
                looks.errors[place] = xlrd.error_text_from_code.get(sheet.cell_value(*place), ERROR)
            if meaning_of(code := getattr(book.format_map.get(style.format_key), "format_str", None) or ""):
                looks.formats[place] = code
            if book.font_list[style.font_index].struck_out:
                looks.struck.add(place)
    return looks


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        if kind == _END:
            return
        yield kind, stream[position + 4 : position + 4 + size]
        position += 4 + size


def _empty_results(stream: bytes, start: int) -> Iterator[Place]:
    """A program that cannot calculate stores the same as Excel does for a result of ""; xlrd tells neither."""
    for kind, record in _records(stream, start):
        if kind == _FORMULA and record[6] == _EMPTY_RESULT and record[12:14] == b"\xff\xff":
            yield struct.unpack_from("<HH", record)
