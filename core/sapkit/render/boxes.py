"""A panel as rows of plain boxes, with every choice of style made, so that the paged formats cannot differ."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from sapkit.render.glyphs import printable
from sapkit.render.layout import Cell
from sapkit.render.paging import INDENT, Panel

HEAVY, LIGHT, FAINT = 1.0, 0.5, 0.25  # rules, in points


class Box(NamedTuple):
    """`left` and `right` indent the text, in points. `below` is the weight of the rule under it."""

    text: str
    marks: str = ""
    columns: int = 1
    centred: bool = False
    bold: bool = False
    left: float = 0
    right: float = 0
    below: float = 0


class BoxRow(NamedTuple):
    """A row that `is_head` repeats on each page. One that `leads` stays on the page of the next."""

    boxes: list[Box]
    is_head: bool = False
    leads: bool = False

    @property
    def ends(self) -> list[int]:
        return list(accumulate(box.columns for box in self.boxes))


def box_rows(panel: Panel, size: float) -> Iterator[BoxRow]:
    grid, centred = panel.grid, panel.grid.kind == "numbers"
    yield BoxRow([Box(printable(panel.line), columns=len(panel.widths), below=HEAVY)], is_head=True, leads=True)
    for spans in grid.head:
        boxes = [
            Box(
                printable(it.text),
                "",
                it.columns,
                centred and n > 0,
                True,
                below=LIGHT * bool(it.text or spans is grid.head[-1]),
            )
            for n, it in enumerate(spans)
        ]
        yield BoxRow(boxes, is_head=True, leads=True)
    for row, following in zip(grid.body, [*grid.body[1:], None], strict=True):
        ends_a_part = not centred or (following is not None and following.is_heading and not following.indent)
        rule = HEAVY if following is None else FAINT * ends_a_part
        label = Box(printable(row.label), bold=row.is_heading, left=INDENT * row.indent, below=rule)
        cells = [_box(cell, centred, size, rule) for cell in row.cells]
        yield BoxRow([label, *cells], leads=row.is_heading and following is not None and following.indent > row.indent)


def _box(cell: Cell, centred: bool, size: float, rule: float) -> Box:
    # Centred text moves by half of an indent.
    indent = round(2 * size * cell.shift, 2)
    return Box(printable(cell.text), cell.marks, 1, centred, False, max(0, indent), max(0, -indent), rule)
