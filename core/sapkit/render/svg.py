"""Draws charts. Sizes are in inches and fixed, since matplotlib's automatic layout draws everything twice."""

from __future__ import annotations

import io
import textwrap
import warnings
from typing import TYPE_CHECKING, Any

from sapkit.outputs.exhibit import StepChart
from sapkit.render import display
from sapkit.render.layout import SYNTHETIC_WARNING

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Okabe and Ito's colours; the dashes keep curves apart in grey.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00")
_DASHES = ("-", (0, (5, 2)), (0, (1.2, 1.2)), (0, (6, 1.5, 1.2, 1.5)))
_WIDTH, _PLOT_HEIGHT, _LINE, _CHARACTER = 8.0, 3.3, 0.2, 0.078
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "sap",
    "text.parse_math": False,
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Arial", "Helvetica"],
    "axes.spines.top": False,
    "axes.spines.right": False,
}


def to_svg(chart: StepChart, subset: str, synthetic: bool) -> bytes:
    """`subset` and the synthetic mark are drawn in, because the file may travel without the report."""
    import matplotlib

    buffer = io.BytesIO()
    # Starting from the defaults keeps a user's matplotlibrc out of the report.
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with matplotlib.rc_context(defaults | _STYLE), warnings.catch_warnings():
        # Text stays text in the SVG, so the viewer's fonts supply any glyph that matplotlib's lack.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        _draw(chart, subset, synthetic).savefig(
            buffer, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Type", "Format"])
        )
    return buffer.getvalue()


def _draw(chart: StepChart, subset: str, synthetic: bool) -> Figure:
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

    names = [textwrap.shorten(curve.name, 28, placeholder="…") for curve in chart.curves if curve.at_risk]
    left = max(0.8, 0.45 + _CHARACTER * max(map(len, ["Number at risk"[: 14 * bool(names)], *names])))
    below = 0.6 + (_LINE * (len(names) + 1) if names else 0)
    height = below + _PLOT_HEIGHT + _LINE * (len(chart.curves) + len(chart.notes) + bool(subset) + synthetic + 1)
    figure = Figure(figsize=(_WIDTH, height))
    axes = figure.add_axes((left / _WIDTH, below / height, 1 - (left + 0.45) / _WIDTH, _PLOT_HEIGHT / height))
    _frame(axes, chart)

    inches, top = figure.dpi_scale_trans, height - _LINE * 0.75
    if synthetic:
        figure.text(
            _WIDTH / 2,
            top,
            SYNTHETIC_WARNING,
            transform=inches,
            ha="center",
            va="center",
            color="#A00000",
            weight="bold",
        )
        top -= _LINE
    if subset:
        figure.text(0.8, top, subset, transform=inches, va="center", weight="bold")
        top -= _LINE
    for number, curve in enumerate(chart.curves):
        colour = _COLOURS[number % len(_COLOURS)]
        style: dict[str, Any] = {"color": colour, "linestyle": _DASHES[number % len(_DASHES)], "linewidth": 1.4}
        axes.plot(curve.x, curve.y, drawstyle="steps-post", **style)
        axes.plot(curve.x[curve.marks], curve.y[curve.marks], "+", color=colour, markersize=6, markeredgewidth=0.9)
        figure.add_artist(Line2D([0.3, 0.7], [top, top], transform=inches, **style))
        figure.text(0.8, top, display.text(curve.label), transform=inches, va="center")
        top -= _LINE
    for number, note in enumerate(chart.notes):
        figure.text(0.8, top - number * _LINE, display.text(note), transform=inches, va="center")

    if names:
        figure.text(0.1, _LINE * (len(names) + 0.6), "Number at risk", transform=inches, weight="bold")
    for number, (name, curve) in enumerate(zip(names, chart.curves, strict=False)):
        y = _LINE * (len(names) - number - 0.4)
        figure.text(0.1, y, name, transform=inches, color=_COLOURS[number % len(_COLOURS)])
        for tick, count in zip(chart.ticks, curve.at_risk, strict=True):
            position = (y - below) / _PLOT_HEIGHT
            axes.text(tick, position, display.number(count), transform=axes.get_xaxis_transform(), ha="center")
    return figure


def _frame(axes: Axes, chart: StepChart) -> None:
    from matplotlib.ticker import MaxNLocator

    first, last = min(chart.ticks), max(chart.ticks)
    axes.set_xticks(list(chart.ticks), list(chart.ticks.values()))
    axes.set_xlim(first, last + 0.01 * (last - first))
    axes.set_ylim(0, chart.y_max * 1.03)
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    axes.set_xlabel(chart.x_label)
    axes.set_ylabel(textwrap.fill(chart.y_label, 45))
    axes.grid(axis="y", color="#E6E6E6", linewidth=0.6)
