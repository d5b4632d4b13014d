"""A finished table or figure, in no particular file format."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from sapkit.outputs.methods import DESCRIPTIVE
from sapkit.outputs.results import Entry, Result, Results
from sapkit.plan import Output, Population, Reading
from sapkit.plan.values import Array

# A column's headings from the top down. Neighbours that begin alike share a spanning heading.
Header = tuple[Entry, ...]


def header(*headings: str | Entry) -> Header:
    return tuple((heading,) if isinstance(heading, str) else heading for heading in headings)


@dataclass
class Line:
    label: str
    indent: int = 0
    cells: dict[Header, Entry] = field(default_factory=dict)
    is_heading: bool = False


@dataclass(frozen=True)
class Steps:
    """A step curve. `marks` are the positions in `x` that get a censor mark; `at_risk` has one entry for each tick."""

    label: Entry
    name: str
    x: Array
    y: Array
    marks: Array
    at_risk: Sequence[Result] = ()


@dataclass(frozen=True)
class StepChart:
    """`ticks` maps positions on the x axis to their labels. `notes` are printed above the plot."""

    curves: Sequence[Steps]
    ticks: dict[float, str]
    x_label: str
    y_label: str
    y_max: float
    notes: Sequence[Entry] = ()

    @property
    def entries(self) -> list[Entry]:
        return [*(curve.label for curve in self.curves), *self.notes]


@dataclass(frozen=True)
class ForestChart:
    """A table's lines. `intervals` holds, for each, the estimate and limits of the `plotted` column, if it has them."""

    lines: Sequence[Line]
    headers: Sequence[Header]
    plotted: Header
    intervals: Sequence[tuple[float, ...]]
    is_ratio: bool
    x_label: str

    @property
    def entries(self) -> list[Entry]:
        return [entry for line in self.lines for entry in line.cells.values()]


@dataclass(frozen=True)
class Series:
    """A line, which breaks where `y` is missing. With limits it is a series of estimates."""

    name: str
    x: Array
    y: Array
    lower: Array | None = None
    upper: Array | None = None


@dataclass(frozen=True)
class LineChart:
    """Panels side by side, by title, on shared axes."""

    panels: dict[str, Sequence[Series]]
    x_label: str
    y_label: str
    ticks: dict[float, str] = field(default_factory=dict)
    entries: Sequence[Entry] = ()


@dataclass(frozen=True)
class Box:
    text: Entry
    children: Sequence[Box] = ()


@dataclass(frozen=True)
class FlowChart:
    root: Box
    entries: Sequence[Entry] = ()


@dataclass(frozen=True)
class BoxChart:
    """For each group, a row for each of the `levels`: n, the minimum, the three quartiles and the maximum."""

    boxes: dict[str, Array]
    levels: Sequence[str]
    y_label: str
    entries: Sequence[Entry] = ()


@dataclass(frozen=True)
class BarChart:
    """For each panel, the counts: a row for each of the `bars`, and a column for each of the `levels`."""

    panels: dict[str, Array]
    bars: Sequence[str]
    levels: Sequence[str]
    x_label: str
    entries: Sequence[Entry] = ()


Chart = StepChart | ForestChart | LineChart | FlowChart | BoxChart | BarChart


@dataclass
class Exhibit:
    """`headline` states the main result in sentences. `failure` says why the output could not be made, and `withheld`
    why it is not shown.
    """

    output: Output
    population: Population
    readings: Sequence[Reading] = ()
    results: Results = field(default_factory=Results)
    stub: str = ""
    ranks: dict[Header, int] = field(default_factory=dict)
    lines: list[Line] = field(default_factory=list)
    chart: Chart | None = None
    footnotes: list[str] = field(default_factory=list)
    headline: list[Entry] = field(default_factory=list)
    failure: str = ""
    withheld: str = ""
    methods: dict[str, tuple[str, tuple[str, ...]]] = field(default_factory=dict)
    is_listing: bool = False
    _method_of: dict[tuple[str, str], str] = field(default_factory=dict)
    _noted: dict[str, list[str]] = field(default_factory=dict)

    @property
    def headers(self) -> list[Header]:
        """By rank, and within a rank in the order of first use."""
        return sorted(self.ranks, key=self.ranks.__getitem__)

    def method(self, text: str, *statistics: str, variable: str = "") -> None:
        """States how the statistics whose names hold these words were computed: for one variable, or for any."""
        known = self.methods.get(text, (variable, statistics))
        self.methods[text] = variable if known[0] == variable else "", statistics

    def method_of(self, result: Result) -> str:
        key = result.key[0], result.key[-1]
        if key not in self._method_of:
            stated = [
                text
                for text, (variable, words) in self.methods.items()
                if variable in ("", key[0]) and any(f"_{word}_" in f"_{key[1]}_" for word in words)
            ]
            self._method_of[key] = " ".join(stated) or DESCRIPTIVE.get(key[1], "")
        return self._method_of[key]

    def methods_used(self) -> list[str]:
        """Those stated, and those of the descriptive statistics."""
        used = dict.fromkeys(map(self.method_of, self.results.values()))
        plain = [text for text in used if text in DESCRIPTIVE.values()]
        return [*self.methods, *(text for text in plain if not self.methods or text != DESCRIPTIVE["n"])]

    def finding(self, text: str) -> None:
        """A footnote that depends on the data, which a shell has none of."""
        if not self.results.mock:
            self.note(text)

    def note(self, text: str, about: str = "") -> None:
        """Adds a footnote, once. The same text `about` several rows makes one footnote that names them all."""
        rows = self._noted.setdefault(text, [])
        before = f"{'; '.join(rows)}: {text}" if rows else text
        rows += [about] if about and about not in rows else []
        after = f"{'; '.join(rows)}: {text}" if rows else text
        if before in self.footnotes:
            self.footnotes[self.footnotes.index(before)] = after
        else:
            self.footnotes.append(after)
