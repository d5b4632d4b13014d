"""Draws a forest plot: a table with one column's intervals beside it."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from sapkit.draw.canvas import CHARACTER, COLOURS, LINE, Canvas
from sapkit.exhibit import display
from sapkit.exhibit.charts import ForestChart

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PLOT_WIDTH, _GAP, _MARGIN = 2.6, 0.15, 0.15
_RATIO_TICKS = (0.1, 0.25, 0.5, 1, 2, 4, 10)


def draw_forest(chart: ForestChart) -> Canvas:
    labels = ["    " * line.indent + line.label for line in chart.lines]
    heads = ["\n".join(display.text(part) for part in header) for header in chart.headers]
    cells = [[display.text(line.cells.get(header, ())) for line in chart.lines] for header in chart.headers]
    widths = [
        _GAP + CHARACTER * max(len(text) for text in [*head.split("\n"), *column])
        for head, column in zip(heads, cells, strict=True)
    ]
    # A label may run on over the empty cells beside it, up to the plot.
    before = chart.headers[: list(chart.headers).index(chart.plotted)]
    needs = [
        CHARACTER * len(label) - (0 if any(it in line.cells for it in before) else sum(widths[: len(before)]))
        for label, line in zip(labels, chart.lines, strict=True)
    ]
    stub, depth = _MARGIN + max(needs), max(head.count("\n") for head in heads) + 1
    width, body, below = stub + sum(widths) + _PLOT_WIDTH + 2 * _MARGIN, LINE * len(labels), 0.7
    canvas = Canvas(width, below + body + LINE * (0.75 * depth + 0.5))

    rows = [below + body - LINE * (number + 0.5) for number in range(len(labels))]
    for y, label, line in zip(rows, labels, chart.lines, strict=True):
        canvas.text(_MARGIN + 0.15 * line.indent, y, label.strip(), weight="bold" if line.is_heading else "normal")
    left, plot_left = stub, 0.0
    for header, head, column, own in zip(chart.headers, heads, cells, widths, strict=True):
        if header == chart.plotted:
            plot_left, left = left + _GAP, left + _PLOT_WIDTH + _GAP
        canvas.text(left + own / 2, below + body + 0.06, head, ha="center", va="bottom")
        for y, text in zip(rows, column, strict=True):
            canvas.text(left + own / 2, y, text, ha="center")
        left += own
    canvas.rule(_MARGIN, width - _MARGIN, below + body, color="black", linewidth=0.8)
    _intervals(canvas.axes(plot_left, below, _PLOT_WIDTH, body), chart)
    return canvas


def _intervals(axes: Axes, chart: ForestChart) -> None:
    known = {row: it for row, it in enumerate(chart.intervals) if it and not any(map(math.isnan, it))}
    ends = [end for interval in known.values() for end in interval]
    if chart.is_ratio:
        low = max((tick for tick in _RATIO_TICKS if tick <= min([0.5, *ends])), default=_RATIO_TICKS[0])
        high = min((tick for tick in _RATIO_TICKS if tick >= max([2, *ends])), default=_RATIO_TICKS[-1])
        ticks = [tick for tick in _RATIO_TICKS if low <= tick <= high]
        axes.set_xscale("log")
        axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
        axes.minorticks_off()
    else:
        high = 1.1 * max(map(abs, ends), default=1)
        low = -high
    axes.set_xlim(low, high)
    axes.set_ylim(len(chart.lines) - 0.5, -0.5)
    axes.set_yticks([])
    axes.spines["left"].set_visible(False)
    axes.axvline(int(chart.is_ratio), color="#777777", linewidth=0.8)
    axes.set_xlabel(chart.x_label)

    def mark(points: list[tuple[float, int]], marker: str) -> None:
        axes.plot(
            [x for x, _ in points], [y for _, y in points], marker, color=COLOURS[0], markersize=4.5, clip_on=False
        )

    shown = [(row, *(min(max(end, low), high) for end in interval[1:])) for row, interval in known.items()]
    axes.hlines(
        [it[0] for it in shown], [it[1] for it in shown], [it[2] for it in shown], color=COLOURS[0], linewidth=1.1
    )
    mark([(estimate, row) for row, (estimate, _, _) in known.items() if low <= estimate <= high], "s")
    mark([(low, row) for row, (_, lower, _) in known.items() if lower < low], "<")
    mark([(high, row) for row, (_, _, upper) in known.items() if upper > high], ">")
