"""Draws lines over time: means with their limits, or one thin line for each subject."""

from __future__ import annotations

import textwrap

import numpy as np

from sapkit.draw.canvas import CHARACTER, LINE, Canvas, line_style
from sapkit.exhibit import display
from sapkit.exhibit.charts import LineChart

_WIDTH, _PLOT_HEIGHT, _LEFT, _BELOW, _GAP = 8.0, 3.0, 0.85, 0.6, 0.25
_MARKERS = "os^D"


def draw_lines(chart: LineChart) -> Canvas:
    named = [series for panel in chart.panels.values() for series in panel if series.name]
    counted = [series for series in named if series.sizes]
    names = [textwrap.shorten(series.name, 28, placeholder="…") for series in counted]
    margin, below = (
        max([_LEFT, *(0.3 + CHARACTER * len(it) for it in names)]),
        _BELOW + LINE * (len(names) + 1.5) * bool(names),
    )
    top, span = below + _PLOT_HEIGHT, max(chart.ticks, default=0) - min(chart.ticks, default=0) or 1
    canvas = Canvas(_WIDTH, top + LINE * (len(named) + any(chart.panels) + 0.5))
    width, first = (_WIDTH - margin) / len(chart.panels) - _GAP, None
    for position, (title, panel) in enumerate(chart.panels.items()):
        left = margin + position * (width + _GAP)
        axes = canvas.axes(left, below, width, _PLOT_HEIGHT)
        canvas.text(left + width / 2, top + 0.6 * LINE, title, ha="center", weight="bold")
        for number, series in enumerate(panel):
            style = line_style(number if series.name else position)
            if series.lower is None or series.upper is None:
                axes.plot(series.x, series.y, color=style["color"], linewidth=0.5, alpha=0.5)
                continue
            x = series.x + 0.012 * span * (number - (len(panel) - 1) / 2)  # so that the limits do not overlap
            axes.vlines(x, series.lower, series.upper, color=style["color"], linewidth=1)
            axes.plot(x, series.y, marker=_MARKERS[number % len(_MARKERS)], markersize=4, **style)
            y = top + LINE * (len(named) - number)
            canvas.rule(0.3, 0.7, y, **style)
            canvas.text(0.8, y, series.name)
            y = (LINE * (len(names) - number - 0.4) - below) / _PLOT_HEIGHT
            for time, size in zip(series.x, series.sizes, strict=False):
                axes.text(time, y, display.number(size), transform=axes.get_xaxis_transform(), ha="center")
        if chart.ticks:
            axes.set_xticks(list(chart.ticks), _tick_labels(chart.ticks, width / span))
            axes.set_xlim(min(chart.ticks) - 0.06 * span, max(chart.ticks) + 0.06 * span)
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
    for number, name in enumerate(["N" * bool(names), *names]):
        style = {"color": line_style(number - 1)["color"]} if number else {"weight": "bold"}
        canvas.text(0.1, LINE * (len(names) - number + 0.6), name, va="baseline", **style)
    return canvas


def _tick_labels(ticks: dict[float, str], inches: float) -> list[str]:
    """Wrapped to the narrowest gap. One unit of the axis takes so many `inches`."""
    letters = min(np.diff(list(ticks)), default=1) * inches / CHARACTER
    return [textwrap.fill(label, int(np.clip(letters - 1, 3, 12)), break_long_words=False) for label in ticks.values()]
