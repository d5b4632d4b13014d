"""Draws box plots and stacked bars."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

import numpy as np

from sapkit.draw.canvas import CHARACTER, COLOURS, LINE, Canvas
from sapkit.exhibit.charts import BarChart, BoxChart

_WIDTH, _PLOT_HEIGHT, _LEFT, _GAP = 8.0, 3.0, 0.8, 0.2
_FILLS = ("#BBDDF2", "#FFFFFF", "#999999")


def draw_boxes(chart: BoxChart) -> Canvas:
    below, width = 0.75, 0.7 / len(chart.boxes)
    canvas = Canvas(_WIDTH, below + _PLOT_HEIGHT + 1.5 * LINE)
    axes = canvas.axes(_LEFT, below, _WIDTH - _LEFT - _GAP, _PLOT_HEIGHT)
    for number, rows in enumerate(chart.boxes.values()):
        (n, least, q1, median, q3, most), colour = rows.T, COLOURS[number % len(COLOURS)]
        x = np.arange(len(rows)) + width * (number - (len(chart.boxes) - 1) / 2)
        axes.vlines(x, least, most, color=colour, linewidth=1, zorder=1)
        axes.bar(
            x[n > 0],
            (q3 - q1)[n > 0],
            0.85 * width,
            q1[n > 0],
            color=_FILLS[number % len(_FILLS)],
            edgecolor=colour,
            zorder=2,
        )
        axes.hlines(median, x - 0.425 * width, x + 0.425 * width, color=colour, linewidth=2, zorder=3)
        for position, count in zip(x, n, strict=True):
            axes.text(
                position,
                -0.055,
                f"{count:g}" if count else "",
                transform=axes.get_xaxis_transform(),
                ha="center",
                color=colour,
            )
    axes.use_sticky_edges = False
    axes.set_xticks(range(len(chart.levels)), [textwrap.fill(label, 14) for label in chart.levels])
    axes.tick_params(axis="x", length=0, pad=18)
    axes.set_xlim(-0.6, max(len(chart.levels), 1) - 0.4)
    axes.set_ylabel(chart.y_label)
    _key(canvas, below + _PLOT_HEIGHT + 0.7 * LINE, list(chart.boxes), _FILLS, COLOURS)
    return canvas


def draw_bars(chart: BarChart) -> Canvas:
    below, width = 0.55, (_WIDTH - _LEFT) / len(chart.panels) - _GAP
    canvas = Canvas(_WIDTH, below + _PLOT_HEIGHT + 3.3 * LINE)
    # From light to dark, so that the order of the levels survives in grey.
    shares = np.linspace(0, 1, len(chart.levels))[:, None]
    shades = (1 - shares) * np.array([0.94, 0.96, 0.98]) + shares * np.array([0, 0.22, 0.42])
    fills = ["#" + "".join(f"{round(255 * part):02X}" for part in shade) for shade in shades]
    for position, (title, counts) in enumerate(chart.panels.items()):
        left = _LEFT + position * (width + _GAP)
        axes, totals = canvas.axes(left, below, width, _PLOT_HEIGHT), counts.sum(axis=1)
        percent = 100 * counts / np.maximum(totals, 1)[:, None]
        for number, fill in enumerate(fills):
            axes.bar(
                range(len(counts)),
                percent[:, number],
                0.8,
                percent[:, number + 1 :].sum(axis=1),
                color=fill,
                edgecolor="#555555",
                linewidth=0.4,
            )
        for x, total in enumerate(totals):
            axes.text(x, 101, f"{total:g}" if total else "", ha="center", va="bottom", fontsize=7.5)
        axes.set_xticks(range(len(counts)), chart.bars)
        axes.set(ylim=(0, 100), xlabel=chart.x_label, ylabel="" if position else "Percent")
        axes.tick_params(labelleft=not position)
        canvas.text(left + width / 2, below + _PLOT_HEIGHT + 1.4 * LINE, title, ha="center", weight="bold")
    _key(canvas, below + _PLOT_HEIGHT + 2.6 * LINE, chart.levels, fills, ["#555555"] * len(fills))
    return canvas


def _key(canvas: Canvas, y: float, names: Sequence[str], fills: Sequence[str], edges: Sequence[str]) -> None:
    x = _LEFT
    for name, fill, edge in zip(names, fills, edges, strict=False):
        canvas.rule(x, x, y, marker="s", markersize=9, markerfacecolor=fill, markeredgecolor=edge)
        canvas.text(x + 0.13, y, name)
        x += 0.5 + CHARACTER * len(name)
