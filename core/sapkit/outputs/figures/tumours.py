"""Plots with a bar for each subject: the change in their tumour, and their time on treatment."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from sapkit.errors import PlanError, suggest
from sapkit.outputs.own.plot import Plot
from sapkit.outputs.scope import Block, Scope
from sapkit.outputs.survival.sample import UNITS
from sapkit.plan import Reading, Variable

if TYPE_CHECKING:
    import pandas as pd

_HATCHES, _MARKERS = ("", "///", "...", "xxx", "\\\\\\", "---"), "o^sXDv*"


def _bars(draw: Any, data: pd.DataFrame, length: str) -> None:
    """In the frame's order, with a colour and a hatch for each level of `colour`, or else for each arm."""
    by = "colour" if "colour" in data else "arm"
    levels = {**data.attrs["labels"][by], None: "Missing"}
    for number, (code, label) in enumerate(levels.items()):
        if (own := (data[by].isna() if code is None else data[by] == code).to_numpy()).any():
            style = {
                "color": f"C{number}",
                "hatch": _HATCHES[number % len(_HATCHES)],
                "edgecolor": "white",
                "linewidth": 0,
            }
            draw(np.flatnonzero(own), data[length][own], label=label, **style)


def _legend(axes: Any) -> None:
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


@dataclass(eq=False)
class WaterfallPlot(Block):
    """A bar for each subject's `change`, from the highest to the lowest. It is coloured by arm, or `by` a category.

    `lines` are drawn across, by default at RECIST's thresholds.
    """

    change: Variable
    _: KW_ONLY
    by: Variable | None = None
    lines: Sequence[float] = (20, -30)
    readings: Sequence[Reading] = ()

    def build(self, scope: Scope) -> None:
        colour = {} if self.by is None else {"colour": self.by.expect("category")}
        method = "Each bar is one subject, and a dot marks a change of 0."
        columns = {"change": self.change.expect("number"), **colour}
        Plot(self.change.label or "Change", self._draw, columns, may_be_missing=list(colour), method=method).build(
            scope
        )

    def _draw(self, axes: Any, data: pd.DataFrame) -> None:
        data = data.sort_values("change", ascending=False, kind="stable")
        _bars(axes.bar, data, "change")
        zeros = np.flatnonzero(data["change"] == 0)
        axes.plot(zeros, np.zeros(len(zeros)), "k.")
        axes.axhline(0, color="black", linewidth=0.8)
        for level in self.lines:
            axes.axhline(level, color="#777777", linewidth=0.8, linestyle="--")
        axes.set(xticks=[], ylabel=self.change.label)
        axes.spines["bottom"].set_visible(False)
        _legend(axes)


@dataclass(eq=False)
class SwimmerPlot(Block):
    """A bar for each subject from the date `origin` to the date `end`, both included, with a mark at each of the
    `events`.

    `events` maps a label to a date. An arrow follows the bar where `ongoing` holds. `by` is as in `WaterfallPlot`.
    """

    origin: Variable
    end: Variable
    events: Mapping[str, Variable] = field(default_factory=dict)
    _: KW_ONLY
    ongoing: Variable | None = None
    by: Variable | None = None
    unit: Literal["days", "weeks", "months", "years"] = "weeks"
    readings: Sequence[Reading] = ()

    def __post_init__(self) -> None:
        if self.unit not in UNITS:
            raise PlanError(f"{self.unit!r} is not a unit of time. {suggest(self.unit, UNITS)}")
        if any(it.expect("date").table is not None for it in [self.origin, self.end, *self.events.values()]):
            raise PlanError("Each date of a swimmer plot must have one value for each subject. Use .min() or .max().")

    def build(self, scope: Scope) -> None:
        def since(date: Variable) -> Variable:
            return (date - self.origin + 1) / UNITS[self.unit]

        others = {f"event{number}": since(it) for number, it in enumerate(self.events.values())}
        others |= {name: it for name, it in {"ongoing": self.ongoing, "colour": self.by}.items() if it is not None}
        columns = {"length": since(self.end).where(self.end >= self.origin), **others}
        size = 8, min(max(0.16 * len(scope.visible.values(columns["length"])) + 1, 3), 5.2)
        method = (
            "Each bar is one subject's time from the origin to its end"
            + f" ({self.end.label})" * bool(self.end.label)
            + "."
        )
        Plot("Time", self._draw, columns, may_be_missing=list(others), method=method, size=size).build(scope)

    def _draw(self, axes: Any, data: pd.DataFrame) -> None:
        data = data.sort_values(
            ["colour" if "colour" in data else "arm", "length"], ascending=[False, True], kind="stable"
        )
        _bars(axes.barh, data, "length")
        rows, style = (
            np.arange(len(data)),
            {"linestyle": "", "markersize": 5 if len(data) < 60 else 3, "color": "black"},
        )
        for number, label in enumerate(self.events):
            marker = _MARKERS[number % len(_MARKERS)]
            axes.plot(data[f"event{number}"], rows, marker=marker, markerfacecolor="white", label=label, **style)
        if "ongoing" in data:
            axes.plot(data["length"].where(data["ongoing"]), rows, marker=9, label="Ongoing", **style)
        axes.set(
            yticks=[],
            ylim=(-0.7, len(data) - 0.3),
            xlabel=f"{self.unit.capitalize()} from {self.origin.label or 'the start'}",
        )
        _legend(axes)
