"""A table of estimates with their intervals drawn beside it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass

from sapkit.errors import PlanError, suggest
from sapkit.exhibit.charts import ForestChart
from sapkit.exhibit.lines import Header, Line
from sapkit.exhibit.results import Result
from sapkit.outputs.scope import Block, Scope, build_all, check_blocks

_GAP = "\N{NO-BREAK SPACE}" * 6  # SVG shows a run of plain spaces as one


@dataclass(eq=False)
class ForestPlot(Block):
    """The table that `rows` make, with the intervals of one `statistic` drawn beside it.

    By default that is the hazard ratio or, failing one, the first comparison that has limits. A relative risk, or a
    statistic whose name ends in "ratio", gets a log scale. `favours` says what each side of the axis means.
    """

    rows: Sequence[Block]
    _: KW_ONLY
    statistic: str = ""
    favours: tuple[str, str] | None = None

    def __post_init__(self) -> None:
        check_blocks(self.rows)

    def build(self, scope: Scope) -> None:
        build_all(self.rows, scope)
        exhibit = scope.exhibit
        cells = [list(_intervals(line)) for line in exhibit.lines]
        statistic = self._chosen(scope, [it[0] for own in cells for _, it in own])
        drawn = [[(header, it) for header, it in own if it[0].key[-1] == statistic] for own in cells]
        if any(len(own) > 1 for own in drawn):
            raise PlanError(
                f"A line of {exhibit.output.name} has several of {statistic}, but can show one. Use a block that has "
                "a line for each, such as SurvivalBySubset, or a Statistic with by=."
            )
        plotted, is_ratio = next(own[0][0] for own in drawn if own), statistic.endswith(("ratio", "relative_risk"))
        intervals = [tuple(it.value for it in own[0][1]) if own else () for own in drawn]
        label = statistic.replace("_", " ").capitalize()
        label += f"\n← Favours {self.favours[0]}{_GAP}Favours {self.favours[1]} →" if self.favours else ""
        exhibit.chart, exhibit.lines = (
            ForestChart(exhibit.lines, exhibit.headers, plotted, intervals, is_ratio, label),
            [],
        )
        exhibit.note("An arrowhead marks a limit beyond the axis.")

    def _chosen(self, scope: Scope, estimates: Sequence[Result]) -> str:
        names = list(dict.fromkeys(it.key[-1] for it in estimates))
        compared = [it.key[-1] for it in estimates if " vs " in it.key[3]]
        wanted = self.statistic or next((it for it in ["hazard_ratio", *compared, *names] if it in names), "")
        if wanted not in names:
            what = f"a {wanted} to plot. {suggest(wanted, names)}" if wanted else "an estimate with limits to plot."
            raise PlanError(f"No row of {scope.exhibit.output.name} gives {what}")
        return wanted


def _intervals(line: Line) -> Iterator[tuple[Header, list[Result]]]:
    """The cells that hold an estimate and two limits. Of an estimate that is NE, a cell shows no limits."""
    for header, entry in line.cells.items():
        results = [it for it in entry if isinstance(it, Result)]
        if results and results[0].has_limits:
            yield header, results[:3]
