"""Draws a chart as SVG and, for the formats that need one, as a bitmap."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from sapkit.draw.boxes_and_bars import draw_bars, draw_boxes
from sapkit.draw.canvas import COLOURS, LINE, Canvas
from sapkit.draw.flow_chart import draw_flow
from sapkit.draw.forest import draw_forest
from sapkit.draw.glyphs import fonts_for, printable
from sapkit.draw.lines import draw_lines
from sapkit.draw.own import draw_own
from sapkit.draw.steps import draw_steps
from sapkit.exhibit.charts import BarChart, BoxChart, Chart, FlowChart, ForestChart, LineChart, OwnChart, StepChart

_DRAW: dict[type, Callable[[Any], Canvas]] = {
    StepChart: draw_steps,
    ForestChart: draw_forest,
    LineChart: draw_lines,
    FlowChart: draw_flow,
    BoxChart: draw_boxes,
    BarChart: draw_bars,
    OwnChart: draw_own,
}
_DOTS_PER_INCH = 200
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "sap",
    "text.parse_math": False,
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Arial", "Helvetica"],
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
    "legend.frameon": False,
}


@dataclass(frozen=True)
class Picture:
    """`size` is in points. `lacking` holds the characters that the bitmap shows as boxes."""

    svg: bytes
    png: bytes
    size: tuple[float, float]
    lacking: frozenset[str]


def draw(chart: Chart, bitmap: bool) -> Picture:
    import matplotlib

    svg, png = io.BytesIO(), io.BytesIO()
    # Starting from the defaults keeps a user's matplotlibrc out of the report.
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with matplotlib.rc_context(defaults | _STYLE), warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph .* missing")
        canvas = _DRAW[type(chart)](chart)
        canvas.figure.savefig(svg, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Type", "Format"]))
        # Text stays text in the SVG, where the viewer's fonts supply any glyph. A bitmap must find them now.
        lacking = {chr(int(code)) for it in caught for code in re.findall(r"^Glyph (\d+)", str(it.message))}
        if bitmap:
            families, lacking = fonts_for(lacking)
            for text in canvas.figure.findobj(matplotlib.text.Text) if families else ():
                text.set_fontfamily(["DejaVu Sans", *families])
            canvas.figure.savefig(png, format="png", dpi=_DOTS_PER_INCH, metadata={"Software": None})
    size = 72 * canvas.size[0], 72 * canvas.size[1]
    return Picture(
        printable(svg.getvalue().decode()).encode(), png.getvalue(), size, frozenset(lacking if bitmap else ())
    )


def captioned(picture: Picture, subset: str, marks: Sequence[str]) -> bytes:
    """The SVG as a file of its own, which may travel without the report's title and marks."""
    lines = [*((it, "#A00000") for it in marks), *[(subset, "#000000")] * bool(subset)]
    (across, up), above = picture.size, 72 * LINE * len(lines)
    texts = "".join(
        f'<text x="{across / 2:g}" y="{72 * LINE * (number + 0.8) - above:g}" text-anchor="middle" fill="{colour}" '
        f"""style="font: bold 9px 'DejaVu Sans', Arial, sans-serif">{escape(printable(text))}</text>\n"""
        for number, (text, colour) in enumerate(lines)
    )
    ground = f'<rect y="{-above:g}" width="{across:g}" height="{above:g}" fill="#FFFFFF"/>\n'
    frame = f'height="{up + above:g}pt" viewBox="0 {-above:g} {across:g} {up + above:g}"'
    svg = re.sub(r'height="[\d.]+pt" viewBox="[^"]*"', frame, picture.svg.decode(), count=1)
    return svg.replace("</svg>", f"{ground}{texts}</svg>").encode() if lines else picture.svg
