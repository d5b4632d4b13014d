"""Draws lines over time: means with their limits, or one thin line for each subject."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

import numpy as np

from sapkit.draw.canvas import LINE, Canvas, line_style
from sapkit.exhibit.charts import LineChart

_WIDTH, _PLOT_HEIGHT, _LEFT, _BELOW, _GAP = 8.0, 3.0, 0.85, 0.6, 0.25
_MARKERS = "os^D"


def draw_lines(chart: LineChart, subset: str, marks: Sequence[str]) -> Canvas:
    named = [series for panel in chart.panels.values() for series in panel if series.name]
    top = _BELOW + _PLOT_HEIGHT
    canvas = Canvas(_WIDTH, top + LINE * (len(named) + any(chart.panels) + 0.5), subset, marks)
    width, first = (_WIDTH - _LEFT) / len(chart.panels) - _GAP, None
    for position, (title, panel) in enumerate(chart.panels.items()):
        left = _LEFT + position * (width + _GAP)
        axes = canvas.axes(left, _BELOW, width, _PLOT_HEIGHT)
        canvas.text(left + width / 2, top + 0.6 * LINE, title, ha="center", weight="bold")
        for number, series in enumerate(panel):
            style = line_style(number if series.name else position)
            if series.lower is None or series.upper is None:
                axes.plot(series.x, series.y, color=style["color"], linewidth=0.5, alpha=0.5)
                continue
            x = series.x + 0.08 * (number - (len(panel) - 1) / 2)  # so that the limits do not overlap
            axes.vlines(x, series.lower, series.upper, color=style["color"], linewidth=1)
            axes.plot(x, series.y, marker=_MARKERS[number % len(_MARKERS)], markersize=4, **style)
            y = top + LINE * (len(named) - number)
            canvas.rule(0.3, 0.7, y, **style)
            canvas.text(0.8, y, series.name)
        if chart.ticks:
            axes.set_xticks(list(chart.ticks), [textwrap.fill(label, 12) for label in chart.ticks.values()])
            axes.set_xlim(min(chart.ticks) - 0.4, max(chart.ticks) + 0.4)
        if first is None:
            first = axes
            axes.set_ylabel(textwrap.fill(chart.y_label, 42))
        else:
            axes.sharex(first)
            axes.sharey(first)
            axes.tick_params(labelleft=False)
            axes.autoscale_view()
        axes.set_xlabel(chart.x_label)
        axes.grid(axis="y", color="#E6E6E6", linewidth=0.6)
        if all(np.isnan(series.y).all() for series in panel):
            axes.text(0.5, 0.5, "No values to draw", transform=axes.transAxes, ha="center")
    return canvas
