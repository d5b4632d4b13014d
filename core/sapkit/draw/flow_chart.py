"""Draws a flow diagram from the top down."""

from __future__ import annotations

import textwrap

from sapkit.draw.canvas import CHARACTER, Canvas
from sapkit.exhibit import display
from sapkit.exhibit.charts import Box, FlowChart

_COLUMN, _GAP, _TEXT_LINE, _ARROW = 1.75, 0.14, 0.155, 0.36


def draw_flow(chart: FlowChart) -> Canvas:
    from matplotlib.patches import Rectangle

    # Each box has its depth and the span of leaves below it.
    placed: list[tuple[Box, int, float, float, int]] = []

    def place(box: Box, depth: int, left: float, parent: int) -> float:
        number, right = len(placed), left
        placed.append((box, depth, left, left, parent))
        for child in box.children:
            right = place(child, depth + 1, right, number)
        placed[number] = (box, depth, left, max(right, left + 1), parent)
        return placed[number][3]

    leaves = place(chart.root, 0, 0, -1)
    column = max(_COLUMN, 6.4 / leaves)
    widths = [min((right - left) * column, max(column, 2.6)) - _GAP for _, _, left, right, _ in placed]
    texts = [_wrapped(display.text(it[0].text), width) for it, width in zip(placed, widths, strict=True)]
    heights = [0.0] * (1 + max(it[1] for it in placed))
    for (_, depth, *_), text in zip(placed, texts, strict=True):
        heights[depth] = max(heights[depth], _TEXT_LINE * (text.count("\n") + 2))
    total = sum(heights) + _ARROW * (len(heights) - 1) + 0.2
    tops = [total - 0.1 - sum(heights[:depth]) - _ARROW * depth for depth in range(len(heights))]

    canvas = Canvas(leaves * column, total)
    axes = canvas.axes(0, 0, leaves * column, total)
    axes.set(xlim=(0, leaves * column), ylim=(0, total))
    axes.set_axis_off()
    for (_, depth, left, right, parent), text, width in zip(placed, texts, widths, strict=True):
        x, top, height = column * (left + right) / 2, tops[depth], heights[depth]
        axes.add_patch(
            Rectangle(
                (x - width / 2, top - height), width, height, facecolor="#F1F6FB", edgecolor="#333333", linewidth=0.8
            )
        )
        axes.text(x, top - height / 2, text, ha="center", va="center", fontsize=8.5)
        if parent >= 0:
            above = column * sum(placed[parent][2:4]) / 2
            axes.plot(
                [above, above, x, x],
                [top + _ARROW, top + _ARROW / 2, top + _ARROW / 2, top],
                color="#333333",
                linewidth=0.8,
            )
            axes.plot([x], [top + 0.035], "v", color="#333333", markersize=4)
    return canvas


def _wrapped(text: str, width: float) -> str:
    return "\n".join(textwrap.fill(line, int(width / (0.9 * CHARACTER))) for line in text.split("\n"))
