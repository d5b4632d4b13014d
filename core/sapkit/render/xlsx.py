"""The report as a workbook: a sheet for each table, and sheets for the results and the queries."""

from __future__ import annotations

import io
import math
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from itertools import accumulate, count, islice
from typing import Any, NamedTuple

from sapkit.draw.glyphs import printable
from sapkit.render.document import Document, Section
from sapkit.render.layout import Grid

# Excel's limits.
_NAME, _TEXT, _ROWS = 31, 32_767, 1_048_000
_CONTENTS, _WIDEST, _NOTE_WIDTH = "Contents", 60, 100


class Records(NamedTuple):
    """A sheet of plain rows. `numbers` are the columns that hold one."""

    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[str]]
    widths: Sequence[int]
    numbers: Sequence[str] = ()


def to_xlsx(document: Document, records: Sequence[Records]) -> bytes:
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"title": printable(document.title), "created": datetime(1980, 1, 1, tzinfo=UTC)})
        writer = _Writer(book, document, [it.name for it in records])
        for it in records:
            writer.records(it)
        for section in _tables(document):
            writer.table(section)
    return buffer.getvalue()


def _tables(document: Document) -> Iterator[Section]:
    """Each once, and also those that the pages only list as empty."""
    every = (own for it in document.sections for own in it.stands_for or [it])
    yield from {
        it.number or it.name: it for it in every if it.grid and it.picture is None and it.name != "_queries"
    }.values()


class _Writer:
    def __init__(self, book: Any, document: Document, reserved: Sequence[str]) -> None:
        self._book, self._marks, self._formats = book, document.marks, dict[tuple[Any, ...], Any]()
        self._taken = {it.lower() for it in [_CONTENTS, "History", *reserved]}
        self._contents, self._line = self._sheet(_CONTENTS)
        self._contents.set_column(0, 0, 36)
        self._contents.set_column(1, 1, 110)
        self._put(self._contents, self._line, 0, document.title, bold=True)
        for name, value in [*document.facts.items(), *(("", it) for it in [*document.primary, *document.warnings])]:
            self._line += 1
            self._put(self._contents, self._line, 0, name, bold=True, valign="top")
            self._put(self._contents, self._line, 1, value, text_wrap=True)
        self._line += 1

    def _put(self, sheet: Any, row: int, column: int, text: str, **style: Any) -> None:
        """Always as text, so that nothing becomes a formula, a link or a date."""
        text = printable(text)
        if text or style.get("bottom"):
            sheet.write_string(
                row, column, text if len(text) <= _TEXT else f"{text[: _TEXT - 1]}…", self._format(style)
            )

    def _format(self, style: dict[str, Any]) -> Any:
        if (key := tuple(style.items())) not in self._formats:
            self._formats[key] = self._book.add_format(style) if style else None
        return self._formats[key]

    def _sheet(self, name: str) -> tuple[Any, int]:
        """And its first row below the marks."""
        sheet = self._book.add_worksheet(name)
        for row, mark in enumerate(self._marks):
            self._put(sheet, row, 0, mark, bold=True, font_color="#A00000")
        # On paper, columns that ran on to another page would lose their labels and the marks.
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0, max(len(self._marks) - 1, 0))
        return sheet, len(self._marks)

    def _listed(self, name: str, label: str, title: str) -> None:
        self._line += 1
        self._contents.write_url(self._line, 0, f"internal:'{name}'!A1", string=label)
        self._put(self._contents, self._line, 1, title)

    def _name_for(self, wanted: str) -> str:
        """A long id keeps both its ends, and gets a number if it is then not the only one."""
        endings = (f"~{it}" * (it > 1) for it in count(1))
        names = (_shortened(wanted, _NAME - len(it)) + it for it in endings)
        name = next(it for it in names if it.lower() not in self._taken)
        self._taken.add(name.lower())
        return name

    def records(self, it: Records) -> None:
        rows, numbers = iter(it.rows), [it.header.index(name) for name in it.numbers]
        for part in count(1):
            name = it.name + f" {part}" * (part > 1)
            sheet, top = self._sheet(name)
            self._listed(name, name, f"The rows of {it.name.lower()}.csv")
            for column, (heading, width) in enumerate(zip(it.header, it.widths, strict=True)):
                self._put(sheet, top, column, heading, bold=True, bottom=1)
                sheet.set_column(column, column, width)
            row = top
            for row, cells in enumerate(islice(rows, _ROWS), top + 1):
                for column, text in enumerate(cells):
                    if text and column in numbers and math.isfinite(value := float(text)):
                        sheet.write_number(row, column, value)
                    elif text:
                        self._put(sheet, row, column, text)
            sheet.freeze_panes(top + 1, 0)
            sheet.repeat_rows(0, top)
            sheet.autofilter(top, 0, row, len(it.header) - 1)
            if row - top < _ROWS:
                return

    def table(self, section: Section) -> None:
        assert section.grid is not None
        name = self._name_for(section.number or section.name.strip("_").capitalize())
        self._listed(name, section.number or name, section.title)
        sheet, row = self._sheet(name)
        self._put(sheet, row, 0, section.heading, bold=True)
        self._put(sheet, row + 1, 0, section.about)
        row, widths = self._grid(sheet, row + 3, section.grid), _widths(section.grid)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        for number, (mark, text) in enumerate(section.all_notes, row + 1):
            note, style = f"[{mark}] {text}" if mark else text, {"text_wrap": True, "valign": "top"}
            if len(widths) > 1:
                sheet.merge_range(number, 0, number, len(widths) - 1, "", self._format(style))
            self._put(sheet, number, 0, note, **style)
            sheet.set_row(number, 15 * len(textwrap.wrap(note, sum(widths))))  # a merged row does not fit itself

    def _grid(self, sheet: Any, top: int, grid: Grid) -> int:
        style = {"align": "center"} if grid.kind == "numbers" else {"text_wrap": True, "valign": "top"}
        head = {**style, "bold": True, "text_wrap": True, "bottom": 1}
        for row, spans in enumerate(grid.head, top):
            for span, end in zip(spans, accumulate(it.columns for it in spans), strict=True):
                if span.columns > 1:
                    sheet.merge_range(row, end - span.columns, row, end - 1, "", self._format(head))
                self._put(sheet, row, end - span.columns, span.text, **head | ({"align": "left"} if end == 1 else {}))
            sheet.set_row(row, 15 * (1 + max(it.text.count("\n") for it in spans)))
        first = top + len(grid.head)
        for row, line in enumerate(grid.body, first):
            self._put(sheet, row, 0, line.label, bold=line.is_heading, indent=line.indent, align="left", valign="top")
            for column, cell in enumerate(line.cells, 1):
                self._put(sheet, row, column, cell.text + f" [{cell.marks}]" * bool(cell.marks), **style)
        sheet.freeze_panes(first, 1)
        sheet.repeat_rows(0, first - 1)
        return first + len(grid.body)


def _widths(grid: Grid) -> list[int]:
    """In characters. A narrow table is widened to hold its footnotes."""
    texts = [[it.label + "  " * it.indent for it in grid.body], *([it.text for it in own] for own in grid.columns)]
    widths = [
        min(_WIDEST, 3 + max(map(len, [*own, *span.text.split("\n"), " " * 6])))
        for own, span in zip(texts, grid.head[-1], strict=False)
    ]
    return [it + max(0, _NOTE_WIDTH - sum(widths)) // len(widths) for it in widths]


def _shortened(text: str, size: int) -> str:
    return text if len(text) <= size else f"{text[: size // 2]}…{text[len(text) - (size - size // 2 - 1) :]}"
