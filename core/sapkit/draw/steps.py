"""Draws step curves, with the numbers at risk below them."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING

from sapkit.draw.canvas import CHARACTER, LINE, Canvas, line_style
from sapkit.exhibit import display
from sapkit.exhibit.charts import StepChart

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_WIDTH, _PLOT_HEIGHT = 8.0, 3.3


def draw_steps(chart: StepChart) -> Canvas:
    names = [textwrap.shorten(curve.name, 28, placeholder="…") for curve in chart.curves if curve.at_risk]
    left = max(0.8, 0.45 + CHARACTER * max(map(len, ["Number at risk"[: 14 * bool(names)], *names])))
    below = 0.6 + (LINE * (len(names) + 1) if names else 0)
    height = below + _PLOT_HEIGHT + LINE * (len(chart.curves) + len(chart.notes) + 0.75)
    canvas = Canvas(_WIDTH, height)
    axes = canvas.axes(left, below, _WIDTH - left - 0.45, _PLOT_HEIGHT)
    _frame(axes, chart)

    top = height - LINE / 2
    for number, curve in enumerate(chart.curves):
        style = line_style(number)
        axes.plot(curve.x, curve.y, drawstyle="steps-post", **style)
        axes.plot(
            curve.x[curve.marks], curve.y[curve.marks], "+", color=style["color"], markersize=6, markeredgewidth=0.9
        )
        canvas.rule(0.3, 0.7, top, **style)
        canvas.text(0.8, top, display.text(curve.label))
        top -= LINE
    for number, note in enumerate(chart.notes):
        canvas.text(0.8, top - number * LINE, display.text(note))

    if names:
        canvas.text(0.1, LINE * (len(names) + 0.6), "Number at risk", weight="bold", va="baseline")
    for number, (name, curve) in enumerate(zip(names, chart.curves, strict=False)):
        y = LINE * (len(names) - number - 0.4)
        canvas.text(0.1, y, name, color=line_style(number)["color"], va="baseline")
        for tick, count in zip(chart.ticks, curve.at_risk, strict=True):
            position = (y - below) / _PLOT_HEIGHT
            axes.text(tick, position, display.number(count), transform=axes.get_xaxis_transform(), ha="center")
    return canvas


def _frame(axes: Axes, chart: StepChart) -> None:
    from matplotlib.ticker import MaxNLocator

    first, last = min(chart.ticks), max(*chart.ticks, chart.x_max)
    axes.set_xticks(list(chart.ticks), list(chart.ticks.values()))
    axes.set_xlim(first, last + 0.01 * (last - first))
    axes.set_ylim(0, chart.y_max * 1.03)
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    axes.set_xlabel(chart.x_label)
    axes.set_ylabel(textwrap.fill(chart.y_label, 45))
    axes.grid(axis="y", color="#E6E6E6", linewidth=0.6)
