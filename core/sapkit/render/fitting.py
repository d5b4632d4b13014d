"""Fits a section to the page: its orientation, type size and column widths. Lengths are in points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from sapkit.render.document import Section
from sapkit.render.layout import Grid, Span, cell_width
from sapkit.render.text_width import BOLD_SCALE, lines_needed, width

# A4, with a text block that also fits on US Letter.
PAPER, MARGIN, TOP_MARGIN = (595, 842), 45, 58
TEXT_WIDTH = {False: 505, True: 720}
PAD, INDENT, NOTE_SIZE = 3.0, 9.0, 7.5
_SIZES = {"numbers": (8.5, 7.5), "prose": (8.0,), "listing": (7.0,)}
LEADING = 1.16
_SLACK, _WRAP_SLACK = 1.05, 1.03  # for fonts that are a little wider than Arial
# Text may wrap, but is given at least this many ems.
_STUB_EMS, _TEXT_EMS = 15, 9


@dataclass(frozen=True)
class Panel:
    """Some of a table's columns, with its stub. `line` is repeated above them on each page."""

    grid: Grid
    widths: Sequence[float]
    line: str


@dataclass(frozen=True)
class Fit:
    landscape: bool = False
    size: float = 8.5
    panels: Sequence[Panel] = ()
    picture: tuple[float, float] = (0, 0)


def fit(section: Section) -> Fit:
    """Portrait if it fits; else landscape, then smaller type, and at last the columns in several parts."""
    if section.picture is not None:
        across, up = section.picture.size
        scales = {it: min(1, TEXT_WIDTH[it] / across, _room_for_picture(section, it) / up) for it in (False, True)}
        turned = scales[False] < 0.8 and scales[True] > scales[False]
        return Fit(turned, picture=(across * scales[turned], up * scales[turned]))
    if section.grid is None:
        return Fit()
    grid, sizes = section.grid, _SIZES[section.grid.kind]
    ems = _ems(grid)
    for turned, size in [(False, sizes[0]), *((True, size) for size in sizes)]:
        least, most = ([_SLACK * size * column[end] + 2 * PAD for column in ems] for end in (0, 1))
        wanted = least if turned or grid.kind == "numbers" else [min(it, 170) for it in most]
        if sum(wanted) <= TEXT_WIDTH[turned] or (grid.kind == "prose" and sum(least) <= TEXT_WIDTH[False]):
            return Fit(turned, size, [Panel(grid, _shared(grid, least, most, turned), section.running_line)])
    parts = _parts(grid, least)
    panels = [
        Panel(
            _columns_of(grid, part),
            _shared(grid, [least[it] for it in (0, *part)], [most[it] for it in (0, *part)], True),
            f"{section.running_line} Columns, part {number} of {len(parts)}.",
        )
        for number, part in enumerate(parts, 1)
    ]
    return Fit(True, size, panels)


def text_height(landscape: bool) -> float:
    return PAPER[not landscape] - TOP_MARGIN - MARGIN


def height_of(text: str, size: float, room: float, *, bold: bool = False) -> float:
    """Of a paragraph that has this much `room` across, with a point above and below."""
    ems = room / size / (BOLD_SCALE if bold else 1) / _WRAP_SLACK
    return 2 + LEADING * size * lines_needed(text, max(ems, 1))


def _room_for_picture(section: Section, landscape: bool) -> float:
    across = TEXT_WIDTH[landscape]
    words = height_of(section.heading, 11, across, bold=True) + height_of(section.running_line, 8.5, across)
    words += sum(height_of(f"{mark} {text}", NOTE_SIZE, across) for mark, text in section.all_notes)
    return max(0.9 * text_height(landscape) - words - 20, 200)  # a chapter's heading may stand above it


def _longest_word(text: str) -> float:
    return min(max(map(width, text.split()), default=0), 2 * _TEXT_EMS)


def _ems(grid: Grid) -> list[tuple[float, float]]:
    """Each column's least width, and the width at which nothing in it wraps."""
    labels = {(row.label, row.indent, BOLD_SCALE if row.is_heading else 1) for row in grid.body}
    stub = max((scale * width(label) + 1.1 * indent for label, indent, scale in labels), default=0)
    sizes = [(min(stub, _STUB_EMS if grid.kind == "numbers" else _TEXT_EMS + 2), stub)]
    for column in grid.columns:
        if grid.kind == "numbers":
            sizes.append((need := max(cell_width(cell) + 2 * abs(cell.shift) for cell in column), need))
        else:
            texts = {cell.text for cell in column}
            most = max(map(width, texts))
            least = max(min(most, _TEXT_EMS * (grid.kind == "listing")), *map(_longest_word, texts))
            usual = sum(width(cell.text) for cell in column) / len(column)
            sizes.append((least, max(least, min(most, 1.5 * usual)) if grid.kind == "prose" else most))
    for row in reversed(grid.head):
        for span, end in zip(row, accumulate(span.columns for span in row), strict=True):
            own = range(end - span.columns, end)
            needs = BOLD_SCALE * _longest_word(span.text), BOLD_SCALE * width(span.text)
            lack = [max(0, need - sum(sizes[it][n] for it in own)) / len(own) for n, need in enumerate(needs)]
            sizes[own.start : end] = [(sizes[it][0] + lack[0], sizes[it][1] + max(lack)) for it in own]
    return sizes


def _shared(grid: Grid, least: Sequence[float], most: Sequence[float], landscape: bool) -> list[float]:
    """Spare room goes first to the columns that would wrap, and then evenly, up to the text block's width."""
    room = TEXT_WIDTH[landscape]
    wants = [min(high - low, 2 * room) for low, high in zip(least, most, strict=True)]
    share = min(1, max(0, room - sum(least)) / max(sum(wants), 1))
    widths = [low + share * want for low, want in zip(least, wants, strict=True)]
    spare = max(0, room - sum(widths))
    each = min(spare / len(widths), 40 if grid.kind == "numbers" else spare)
    return [widths[0] + spare - each * (len(widths) - 1), *(it + each for it in widths[1:])]


def _parts(grid: Grid, least: Sequence[float]) -> list[range]:
    """Runs of columns that fit beside the stub. A run ends with a spanning heading where it can."""
    ends = set(accumulate(span.columns for span in grid.head[0]))
    parts, start = [], 1
    while start < len(least):
        fitting = [
            end for end in range(start + 1, len(least) + 1) if least[0] + sum(least[start:end]) <= TEXT_WIDTH[True]
        ]
        end = max([it for it in fitting if it in ends] or fitting or [start + 1])
        parts.append(range(start, end))
        start = end
    return parts


def _columns_of(grid: Grid, part: range) -> Grid:
    def within(row: Sequence[Span]) -> list[Span]:
        ends = accumulate(span.columns for span in row)
        sizes = [min(end, part.stop) - max(end - span.columns, part.start) for span, end in zip(row, ends, strict=True)]
        return [row[0], *(Span(span.text, size) for span, size in zip(row, sizes, strict=True) if size > 0)]

    body = [replace(row, cells=row.cells[part.start - 1 : part.stop - 1]) for row in grid.body]
    return replace(grid, head=[within(row) for row in grid.head], body=body)
