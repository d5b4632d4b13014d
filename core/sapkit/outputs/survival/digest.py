"""Several outputs' survival results, gathered in one table."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from sapkit.errors import PlanError
from sapkit.exhibit.exhibit import Exhibit
from sapkit.exhibit.results import Entry, Recorder, Result, confidence
from sapkit.outputs.model_data import listed, versus
from sapkit.outputs.scope import Block, Scope, for_each_pair
from sapkit.outputs.survival.curves import KaplanMeierPlot
from sapkit.outputs.table_and_figure import Figure


@dataclass(eq=False)
class SurvivalDigest(Block):
    """A line for each label: the events, medians, hazard ratio and log-rank test of a `KaplanMeierPlot`'s `Figure`.

    The numbers are that figure's own, in its population, and are not computed again.
    """

    figures: Mapping[str, Figure]
    _is_transparent = False

    def __post_init__(self) -> None:
        for label, it in self.figures.items():
            if not isinstance(getattr(it, "plot", None), KaplanMeierPlot):
                raise PlanError(f"The line {label!r} needs a Figure whose plot is a KaplanMeierPlot; got {it!r}.")

    @for_each_pair
    def build(self, scope: Scope) -> None:
        scope.exhibit.whose, scope.exhibit.stub = "that of each line's source", "Analysis"
        for label, figure in self.figures.items():
            plot, source, line = figure.plot, scope.study[figure], scope.line(label)
            assert isinstance(plot, KaplanMeierPlot)
            recorder, ci = scope.recorder(plot.endpoint.name, label), confidence(plot.alpha or scope.trial.alpha)
            for group in scope.shown:
                own = recorder.of(group.label)
                counts = (*_quoted(source, own, "events"), "/", *_quoted(source, own, "n"))
                line.cells[scope.column(group.label, "Events/N", rank=group.rank)] = counts
                heading = f"Median, {plot.unit}\n({ci})"
                line.cells[scope.column(group.label, heading, rank=group.rank)] = _quoted(source, own, "median")
            own = recorder.of(versus(*scope.two_arms()))
            line.cells[scope.column(f"Hazard ratio\n({ci})")] = _quoted(source, own, "hazard_ratio")
            line.cells[scope.column("Log-rank\np-value")] = _quoted(source, own, "logrank_p")
        scope.exhibit.note(f"The sources, in order, are {listed([it.name for it in self.figures.values()])}.")
        scope.exhibit.method(
            f"Hazard ratios are {scope.direction}. Each line's source states its population, strata and methods.",
            *("n", "events", "median", "hazard_ratio", "logrank"),
        )


def _quoted(source: Exhibit, recorder: Recorder, statistic: str) -> Entry:
    found: list[Result] = []
    for name in (statistic, f"{statistic}_lower", f"{statistic}_upper"):
        if it := source.results.get((recorder.variable, "", "", recorder.group, name)):
            found.append(recorder.put(name, it.value, it.digits, it.note, it.evidence))
    if len(found) < 3 or not any(it.estimable for it in found):
        return tuple(found[:1])
    return found[0], " (", found[1], ", ", found[2], ")"
