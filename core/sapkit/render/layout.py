"""Sets an exhibit out as text in rows and columns, for any format to write."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from string import ascii_lowercase

from sapkit.errors import Problem
from sapkit.outputs.exhibit import Exhibit, Header
from sapkit.outputs.results import Entry
from sapkit.plan import Reading, Trial
from sapkit.render import display

SYNTHETIC_WARNING = "SYNTHETIC DATA: simulated records, not the results of the trial"


@dataclass(frozen=True)
class Report:
    """`figures` holds each drawn figure's SVG by id. `settings` gives the option in force for each reading."""

    trial: Trial
    synthetic: bool
    facts: Mapping[str, str]
    exhibits: Sequence[Exhibit]
    figures: Mapping[str, bytes]
    settings: Mapping[Reading, str]
    queries: Sequence[Problem]
    failures: Mapping[str, str]
    overrides: Sequence[Sequence[str]] = ()

    @property
    def primary(self) -> list[str]:
        chosen = [exhibit for exhibit in self.exhibits if exhibit.output.name == self.trial.primary]
        return [display.sentence(entry) for exhibit in chosen for entry in exhibit.headline]


@dataclass(frozen=True)
class Span:
    text: str
    columns: int = 1
    rows: int = 1


@dataclass(frozen=True)
class Cell:
    """`marks` point to the footnotes that give the reasons for NE."""

    text: str
    marks: str = ""


@dataclass(frozen=True)
class Row:
    label: str
    indent: int
    is_heading: bool
    cells: Sequence[Cell]


@dataclass
class Layout:
    head: list[list[Span]] = field(default_factory=list)
    body: list[Row] = field(default_factory=list)
    marks: dict[str, str] = field(default_factory=dict)

    def cell(self, entry: Entry) -> Cell:
        marks = [self.marks.setdefault(reason, _mark(len(self.marks))) for reason in display.reasons(entry)]
        return Cell(display.text(entry), ",".join(marks))


def lay_out(exhibit: Exhibit) -> Layout:
    headers = exhibit.headers
    layout = Layout(_head(exhibit.stub.strip(), headers) if exhibit.lines else [])
    for line in exhibit.lines:
        cells = [layout.cell(line.cells.get(header, ())) for header in headers]
        layout.body.append(Row(line.label, line.indent, line.is_heading, cells))
    return layout


def chart_reasons(exhibit: Exhibit) -> list[str]:
    entries = exhibit.chart.entries if exhibit.chart else []
    return list(dict.fromkeys(reason for entry in entries for reason in display.reasons(entry)))


def _head(stub: str, headers: Sequence[Header]) -> list[list[Span]]:
    depth = max(map(len, headers), default=1)
    rows: list[list[Span]] = [[Span(stub, rows=depth)], *([] for _ in range(depth - 1))]
    for level, row in enumerate(rows, 1):
        for (path, is_last), run in groupby(headers, key=lambda header: (header[:level], len(header) == level)):
            if len(path) == level:
                row.append(Span(display.text(path[-1]), len(list(run)), depth - level + 1 if is_last else 1))
    return rows


def _mark(number: int) -> str:
    return ascii_lowercase[number % 26] * (number // 26 + 1)
