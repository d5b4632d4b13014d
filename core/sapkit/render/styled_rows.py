"""A panel as rows of plain cells, with every choice of style made, so that the paged formats cannot differ."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from sapkit.draw.glyphs import printable
from sapkit.render.layout import Cell
from sapkit.render.paging import INDENT, PAD, Panel, height_of

HEAVY, LIGHT, FAINT = 1.0, 0.5, 0.25  # rules, in points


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
    for row, following in zip(grid.body, [*grid.body[1:], None], strict=True):
        ends_a_part = not centred or (following is not None and following.is_heading and not following.indent)
        rule = HEAVY if following is None else FAINT * ends_a_part
        label = StyledCell(printable(row.label), bold=row.is_heading, left=INDENT * row.indent, below=rule)
        cells = [_cell(cell, centred, size, rule) for cell in row.cells]
        yield StyledRow([label, *cells], leads=following is None or (row.is_heading and following.indent > row.indent))


def _cell(cell: Cell, centred: bool, size: float, rule: float) -> StyledCell:
    # Centred text moves by half of an indent.
    indent = round(2 * size * cell.shift, 2)
    return StyledCell(printable(cell.text), cell.marks, 1, centred, False, max(0, indent), max(0, -indent), rule)


def paginate(panel: Panel, size: float, room: float, used: float, after: float) -> Iterator[list[StyledRow]]:
    """The rows of each page, head included, for a format whose readers may not repeat a head themselves.

    A page has `room`, of which the first has `used` some. The last row needs `after` more, for the notes.
    """
    edges = [0, *accumulate(panel.widths)]

    def height(row: StyledRow) -> float:
        spans = zip(row.cells, row.ends, strict=True)
        across = [(it, edges[end] - edges[end - it.columns] - 2 * PAD - it.left - it.right) for it, end in spans]
        return row.cells[0].below + max(height_of(it.text, size, own, bold=it.bold) for it, own in across)

    rows = list(styled_rows(panel, size))
    head, body = [row for row in rows if row.is_head], [row for row in rows if not row.is_head]
    heights, page, head_height = [*map(height, body)], list(head), sum(map(height, head))
    needs = [*heights, after]  # a row's own height, and that of all that must share its page
    for number in reversed(range(len(body))):
        needs[number] += body[number].leads * needs[number + 1]
    for number, row in enumerate(body):
        if used + head_height + needs[number] > room and len(page) > len(head):
            yield page
            page, used = list(head), 0
        page.append(row)
        used += heights[number]
    yield page
