"""Gives a plugin's function its axes, in the report's style."""

from __future__ import annotations

import textwrap

from sapkit.draw.canvas import LINE, Canvas
from sapkit.errors import NotEstimable
from sapkit.exhibit import display
from sapkit.exhibit.charts import OwnChart

_PAD = 0.15


def draw_own(chart: OwnChart) -> Canvas:
    width, height = chart.size
    sizes = textwrap.wrap("; ".join(map(display.text, chart.entries)), int(12 * width))
    canvas = Canvas(width, height + LINE * len(sizes))
    for number, text in enumerate(reversed(sizes)):
        canvas.text(0.8, height + LINE * (number + 0.5), text)
    axes = canvas.figure.add_subplot()
    told = f"{chart.label}: no values to draw" if chart.data.empty else ""
    try:
        if not told:
            chart.function(axes, chart.data.copy())
    except NotEstimable as reason:
        told = f"NE, not estimable: {reason}."
    if told:
        axes.clear()
        axes.set(xticks=[], yticks=[])
        axes.text(0.5, 0.5, textwrap.fill(told, 70), transform=axes.transAxes, ha="center")
    canvas.figure.tight_layout(rect=(0, 0, 1, height / canvas.size[1]), pad=_PAD * 72 / 9)
    return canvas
