"""Sets an exhibit's lines out as a grid of text, for any format to write."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from string import ascii_lowercase
from typing import Literal

from sapkit.exhibit import display
from sapkit.exhibit.exhibit import Exhibit
from sapkit.exhibit.lines import Header
from sapkit.exhibit.results import Entry
from sapkit.render.text_width import MARK_SCALE, width

_LEADING_NUMBER = re.compile(r"(?:N=)?[-<]?[\dx]+|NE(?= )")


@dataclass(frozen=True)
class Span:
    """A heading over this many columns."""

    text: str
    columns: int = 1


@dataclass(slots=True)
class Cell:
    """`marks` point to the reasons for NE. Moved `shift` ems right of centre, its number is under those above it."""

    text: str
    marks: str = ""
    entry: Entry = ()
    shift: float = 0


@dataclass(frozen=True)
class Row:
    label: str
    cells: Sequence[Cell]
    indent: int = 0
    is_heading: bool = False
    anchor: str = ""


@dataclass
class Grid:
    """`head` includes the stub. Only cells of the kind "numbers" are centred, and never wrap."""

    head: list[list[Span]]
    body: list[Row] = field(default_factory=list)
    kind: Literal["numbers", "listing", "prose"] = "numbers"
    marks: dict[str, str] = field(default_factory=dict)

    def cell(self, entry: Entry) -> Cell:
        text = display.text(entry)
        if display.NOT_ESTIMABLE not in text:
            return Cell(text, "", entry)
        marks = [self.marks.setdefault(reason, _mark(len(self.marks))) for reason in display.reasons(entry)]
        return Cell(text, ",".join(marks), entry)

    @property
    def columns(self) -> list[Sequence[Cell]]:
        return list(zip(*(row.cells for row in self.body), strict=True))


def lay_out(exhibit: Exhibit) -> Grid:
    headers = exhibit.headers
    grid = Grid(_head(exhibit.stub.strip(), headers), kind="listing" if exhibit.is_listing else "numbers")
    for line in exhibit.lines:
        entries = [line.cells.get(header, ()) for header in headers]
        cells = [grid.cell(display.without_zero_percent(it) if exhibit.bare_zeros else it) for it in entries]
        grid.body.append(Row(line.label, cells, line.indent, line.is_heading))
    for column in grid.columns if grid.kind == "numbers" else ():
        _align(column)
    return grid


def prose(headings: Sequence[str], rows: Sequence[Sequence[str]], anchors: Sequence[str] = ()) -> Grid:
    body = [
        Row(row[0], [Cell(text) for text in row[1:]], anchor=anchor)
        for row, anchor in zip(rows, anchors or [""] * len(rows), strict=True)
    ]
    return Grid([[Span(heading) for heading in headings]], body, "prose")


def cell_width(cell: Cell) -> float:
    return width(cell.text) + MARK_SCALE * width(cell.marks) if cell.marks else width(cell.text)


def _align(column: Sequence[Cell]) -> None:
    """Lines up the units digits of the cells' first numbers."""
    kinds = {(cell.text, cell.marks): cell for cell in column}
    sizes = {
        kind: (width(match[0]), cell_width(cell))
        for kind, cell in kinds.items()
        if (match := _LEADING_NUMBER.match(cell.text))
    }
    before = max((lead for lead, _ in sizes.values()), default=0)
    after = max((whole - lead for lead, whole in sizes.values()), default=0)
    shifts = {kind: round((before - lead - (after - whole + lead)) / 2, 2) for kind, (lead, whole) in sizes.items()}
    for cell in column:
        cell.shift = shifts.get((cell.text, cell.marks), 0)


def _head(stub: str, headers: Sequence[Header]) -> list[list[Span]]:
    """Each column's last heading goes in the last row, and neighbours that begin alike share a span."""
    depth = max(map(len, headers), default=1)
    rows = [
        [
            Span(display.text(path[-1]) if path else "", len(list(run)))
            for path, run in groupby(header[:level] if level < len(header) else () for header in headers)
        ]
        for level in range(1, depth)
    ]
    last = [Span(stub), *(Span(display.text(header[-1])) for header in headers)]
    return [*([Span(""), *row] for row in rows), last]


def _mark(number: int) -> str:
    return ascii_lowercase[number % 26] * (number // 26 + 1)
