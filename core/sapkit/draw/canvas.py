"""What all figures share. Sizes are in inches and fixed, since matplotlib's automatic layout draws everything twice."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's colours; the dashes keep curves apart in grey.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00")
_DASHES = ("-", (0, (5, 2)), (0, (1.2, 1.2)), (0, (6, 1.5, 1.2, 1.5)))
LINE, CHARACTER = 0.2, 0.078


def line_style(number: int) -> dict[str, Any]:
    return {"color": COLOURS[number % len(COLOURS)], "linestyle": _DASHES[number % len(_DASHES)], "linewidth": 1.4}


class Canvas:
    def __init__(self, width: float, height: float) -> None:
        from matplotlib.figure import Figure

        self.size = width, height + LINE / 4
        self.figure = Figure(figsize=self.size)

    def text(self, x: float, y: float, text: str, **style: Any) -> None:
        if text:
            self.figure.text(x, y, text, transform=self.figure.dpi_scale_trans, **{"va": "center", **style})

    def rule(self, left: float, right: float, y: float, **style: Any) -> None:
        from matplotlib.lines import Line2D

        self.figure.add_artist(Line2D([left, right], [y, y], transform=self.figure.dpi_scale_trans, **style))

    def axes(self, left: float, bottom: float, width: float, height: float) -> Axes:
        across, up = self.size
        return self.figure.add_axes((left / across, bottom / up, width / across, height / up))
