"""Writes a chart as SVG."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable
from typing import Any

from sapkit.outputs.exhibit import BarChart, BoxChart, Chart, FlowChart, ForestChart, LineChart, StepChart
from sapkit.render.canvas import Canvas
from sapkit.render.distributions import draw_bars, draw_boxes
from sapkit.render.flow import draw_flow
from sapkit.render.forest import draw_forest
from sapkit.render.lines import draw_lines
from sapkit.render.steps import draw_steps

_DRAW: dict[type, Callable[[Any, str, bool], Canvas]] = {
    StepChart: draw_steps,
    ForestChart: draw_forest,
    LineChart: draw_lines,
    FlowChart: draw_flow,
    BoxChart: draw_boxes,
    BarChart: draw_bars,
}
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "sap",
    "text.parse_math": False,
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Arial", "Helvetica"],
    "axes.spines.top": False,
    "axes.spines.right": False,
}


def to_svg(chart: Chart, subset: str, synthetic: bool) -> bytes:
    import matplotlib

    buffer = io.BytesIO()
    # Starting from the defaults keeps a user's matplotlibrc out of the report.
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with matplotlib.rc_context(defaults | _STYLE), warnings.catch_warnings():
        # Text stays text in the SVG, so the viewer's fonts supply any glyph that matplotlib's lack.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        _DRAW[type(chart)](chart, subset, synthetic).figure.savefig(
            buffer, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Type", "Format"])
        )
    return buffer.getvalue()
