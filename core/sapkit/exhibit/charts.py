"""What each kind of figure shows, with no word on how it is drawn."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from sapkit.evaluate.values import Array
from sapkit.exhibit.lines import Header, Line
from sapkit.exhibit.results import Entry, Result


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
    x_max: float = 0  # if the axis goes on past its last tick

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
    sizes: Sequence[Result] = ()  # the N at each x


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


@dataclass(frozen=True)
class OwnChart:
    """`function` draws the frame `data` on axes."""

    function: Callable[[Any, Any], object]
    data: Any
    label: str
    size: tuple[float, float]
    entries: Sequence[Entry] = ()


Chart = StepChart | ForestChart | LineChart | FlowChart | BoxChart | BarChart | OwnChart
