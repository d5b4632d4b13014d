"""The report as one HTML file that needs no network."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Iterator, Sequence
from html import escape
from typing import Any

from sapkit.draw.glyphs import printable
from sapkit.evaluate.values import number_text
from sapkit.exhibit import display
from sapkit.exhibit.exhibit import Exhibit
from sapkit.exhibit.results import Entry, Result
from sapkit.render.document import Document, Section
from sapkit.render.fitting import TEXT_WIDTH, fit
from sapkit.render.layout import Cell, Grid
from sapkit.render.templating import fill, stream


def to_html(document: Document) -> Iterator[bytes]:
    """A section at a time."""
    writer = _Writer(document.sections)
    values = {"document": document, "tree": _tree(document.sections), "writer": writer}
    return (printable(text).encode() for text in stream("report.html", **values))


def _tree(sections: Sequence[Section]) -> list[tuple[Section, list[Any]]]:
    """Each section with those below it, for the sidebar."""
    top: list[tuple[Section, list[Any]]] = []
    above = [(0, top)]
    for section in sections:
        above = [it for it in above if it[0] < section.level]
        for it in section.stands_for or [section]:
            above[-1][1].append((it, below := list[Any]()))
        above.append((section.level, below))
    return top


def fragment(section: Section, marks: Sequence[str]) -> str:
    image = section.picture and b64encode(section.picture.svg).decode()
    return fill("fragment.html", section=section, image=image, warnings=[*marks, *section.warnings])


class _Writer:
    """Cells are written here and not in the template, for speed. What many of them share is numbered."""

    def __init__(self, sections: Sequence[Section]) -> None:
        shifts = (cell.shift for it in sections if it.grid for row in it.grid.body for cell in row.cells if cell.shift)
        self.shifts = {shift: number for number, shift in enumerate(dict.fromkeys(shifts))}
        self.statistics: dict[tuple[str, str], int] = {}

    def section(self, section: Section) -> dict[str, object]:
        pages, exhibit, grid = fit(section), section.exhibit, section.grid
        entries = exhibit.chart.entries if exhibit and exhibit.chart else []
        needed = sum(sum(panel.widths) for panel in pages.panels) * 8.5 / pages.size
        return {
            "landscape": pages.landscape,
            "zoom": round(min(1, TEXT_WIDTH[pages.landscape] / max(needed, 1)), 2),
            "height": 150 + (23 * len(grid.body) if grid else 500 if section.picture else 0),
            "rows": "".join(self._rows(grid, exhibit)) if grid else "",
            "image": section.picture and b64encode(section.picture.svg).decode(),
            "values": [(display.text(it), told) for it in entries if (told := self._details(it, exhibit))],
        }

    def _rows(self, grid: Grid, exhibit: Exhibit | None) -> Iterator[str]:
        for row in grid.body:
            kind = f' class="heading{" top" * (not row.indent)}"' if row.is_heading else ""
            anchor = f' id="{escape(row.anchor)}"' if row.anchor else ""
            indent = f' style="--indent:{row.indent}"' if row.indent else ""
            cells = "".join([self._cell(cell, exhibit) for cell in row.cells])
            yield f'<tr{kind}{anchor}><th scope="row"{indent}>{escape(row.label)}</th>{cells}</tr>\n'

    def _cell(self, cell: Cell, exhibit: Exhibit | None) -> str:
        shift = f' class="s{self.shifts[cell.shift]}"' if cell.shift else ""
        details = self._details(cell.entry, exhibit)
        marks = f"<sup>{cell.marks}</sup>" if cell.marks else ""
        return f"""<td{shift}{details and f' data-r="{details}"'}>{escape(cell.text)}{marks}</td>"""

    def _details(self, entry: Entry, exhibit: Exhibit | None) -> str:
        """Each number's statistic and full value, for the script to show."""
        told = []
        for result in entry:
            if isinstance(result, Result) and exhibit and not result.mock:
                statistic = result.key[-1], exhibit.method_of(result)
                told.append(
                    f"{self.statistics.setdefault(statistic, len(self.statistics))}:{number_text(result.value)}"
                )
        return " ".join(told)
