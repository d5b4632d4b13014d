"""A table of estimates with their intervals drawn beside it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from sapkit.errors import PlanError
from sapkit.exhibit.charts import ForestChart
from sapkit.exhibit.results import Result
from sapkit.outputs.scope import Block, Scope, build_all, check_blocks

_GAP = "\N{NO-BREAK SPACE}" * 6  # SVG shows a run of plain spaces as one


@dataclass(eq=False)
class ForestPlot(Block):
    """The table that `rows` make, with the intervals of one `statistic` drawn beside it.

    A statistic whose name ends in "ratio" gets a log scale. `favours` says what each side of the axis means.
    """

    rows: Sequence[Block]
    _: KW_ONLY
    statistic: str = "hazard_ratio"
    favours: tuple[str, str] | None = None

    def __post_init__(self) -> None:
        check_blocks(self.rows)

    def build(self, scope: Scope) -> None:
        build_all(self.rows, scope)
        exhibit = scope.exhibit
        lines, exhibit.lines = exhibit.lines, []
        starts = ((header, entry[0]) for line in lines for header, entry in line.cells.items() if entry)
        plotted = next(
            (header for header, it in starts if isinstance(it, Result) and it.key[-1] == self.statistic), None
        )
        if plotted is None:
            raise PlanError(f"No row of {exhibit.output.name} gives a {self.statistic} to plot.")
        intervals = [tuple(it.value for it in line.cells.get(plotted, ()) if isinstance(it, Result)) for line in lines]
        label = self.statistic.replace("_", " ").capitalize()
        label += f"\n← Favours {self.favours[0]}{_GAP}Favours {self.favours[1]} →" if self.favours else ""
        exhibit.chart = ForestChart(lines, exhibit.headers, plotted, intervals, self.statistic.endswith("ratio"), label)
        exhibit.note("An arrowhead marks a limit beyond the axis.")
