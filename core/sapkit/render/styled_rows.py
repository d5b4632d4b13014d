"""A panel as rows of plain cells, with every choice of style made, so that the paged formats cannot differ."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, zip_longest
from typing import NamedTuple

from sapkit.draw.glyphs import printable
from sapkit.render.fitting import INDENT, PAD, Panel, height_of
from sapkit.render.layout import Cell

HEAVY, LIGHT, FAINT = 1.0, 0.5, 0.25  # rules, in points
_KEPT_TOGETHER = 3  # rows at a table's end
_TALLEST = 200  # points


class StyledCell(NamedTuple):
    """`left` and `right` indent the text, in points. `below` is the weight of the rule under it."""

    text: str
    marks: str = ""
    columns: int = 1
    centred: bool = False
    bold: bool = False
    left: float = 0
    right: float = 0
    below: float = 0


class StyledRow(NamedTuple):
    """A row that `is_head` repeats on each page. One that `leads` stays on the page of what follows it."""

    cells: list[StyledCell]
    is_head: bool = False
    leads: bool = False
    pad: float = 1  # points above and below

    @property
    def ends(self) -> list[int]:
        return list(accumulate(cell.columns for cell in self.cells))


def styled_rows(panel: Panel, size: float) -> Iterator[StyledRow]:
    grid, centred = panel.grid, panel.grid.kind == "numbers"
    yield StyledRow(
        [StyledCell(printable(panel.line), columns=len(panel.widths), below=HEAVY)], is_head=True, leads=True
    )
    for spans in grid.head:
        cells = [
            StyledCell(
                printable(it.text),
                "",
                it.columns,
                centred and n > 0,
                True,
                below=LIGHT * bool(it.text or spans is grid.head[-1]),
            )
            for n, it in enumerate(spans)
        ]
        yield StyledRow(cells, is_head=True, leads=True)
    for number, (row, following) in enumerate(zip(grid.body, [*grid.body[1:], None], strict=True)):
        ends_a_part = not centred or (following is not None and following.is_heading and not following.indent)
        rule = HEAVY if following is None else FAINT * ends_a_part
        label = StyledCell(printable(row.label), bold=row.is_heading, left=INDENT * row.indent, below=rule)
        cells = [_cell(cell, centred, size, rule) for cell in row.cells]
        # So that neither end of a table stands alone on a page.
        leads = not 0 < number < len(grid.body) - _KEPT_TOGETHER or bool(
            row.is_heading and following and following.indent > row.indent
        )
        yield from in_pieces(
            StyledRow([label, *cells], leads=leads, pad=0.25 if grid.kind == "listing" else 1), panel.widths, size
        )


def _cell(cell: Cell, centred: bool, size: float, rule: float) -> StyledCell:
    # Centred text moves by half of an indent.
    indent = round(2 * size * cell.shift, 2)
    return StyledCell(printable(cell.text), cell.marks, 1, centred, False, max(0, indent), max(0, -indent), rule)


def rooms_of(row: StyledRow, widths: Sequence[float]) -> list[float]:
    """The width that each cell's text has."""
    spans = zip(row.cells, row.ends, strict=True)
    return [sum(widths[end - it.columns : end]) - 2 * PAD - it.left - it.right for it, end in spans]


def height_of_row(row: StyledRow, widths: Sequence[float], size: float) -> float:
    cells = zip(row.cells, rooms_of(row, widths), strict=True)
    # Numbers never wrap, and are most of the cells.
    texts = [(it, room) for it, room in cells if not it.centred or row.is_head or "\n" in it.text]
    return (
        row.cells[0].below + 2 * (row.pad - 1) + max(height_of(it.text, size, room, bold=it.bold) for it, room in texts)
    )


def in_pieces(row: StyledRow, widths: Sequence[float], size: float) -> list[StyledRow]:
    """A row too tall to share a page goes on in further rows, since no format breaks one reliably."""
    if row.is_head or height_of_row(row, widths, size) <= _TALLEST:
        return [row]
    columns = [_pieces(it.text, size, room) for it, room in zip(row.cells, rooms_of(row, widths), strict=True)]
    *first, last = (
        [it._replace(text=text) for it, text in zip(row.cells, texts, strict=True)]
        for texts in zip_longest(*columns, fillvalue="")
    )
    return [
        *(StyledRow([it._replace(below=0) for it in cells], pad=row.pad) for cells in first),
        row._replace(cells=last),
    ]


def _pieces(text: str, size: float, room: float) -> list[str]:
    words, pieces = re.findall(r"\S{1,200}\s?|\s", text), []
    while words:
        ends = range(1, min(len(words), 2000) + 1)
        count = max(1, bisect_right(ends, _TALLEST / 2, key=lambda it: height_of("".join(words[:it]), size, room)))
        pieces.append("".join(words[:count]).strip())
        del words[:count]
    return pieces
