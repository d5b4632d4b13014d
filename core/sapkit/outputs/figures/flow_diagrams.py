"""Flow diagrams: the CONSORT-style one that every report begins with, and a plugin's own."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sapkit.exhibit.charts import Box, FlowChart
from sapkit.exhibit.results import Entry
from sapkit.outputs.denominators import entered
from sapkit.outputs.descriptive.counts import Count
from sapkit.outputs.grouping import Pooled
from sapkit.outputs.scope import Block, Scope
from sapkit.outputs.selection import Selection
from sapkit.outputs.table_and_figure import Figure
from sapkit.plan import EVERYONE, Population, Trial, Variable
from sapkit.plan.declarations import declared_levels

FLOW = "FLOW"


def consort_figure(trial: Trial, populations: Sequence[Population]) -> Figure:
    widest = next((it for it in populations if it.where is EVERYONE), populations[0])
    plot = _Consort(trial.disposition, populations)
    notes = ["Each column is an arm as allocated. Tables of the treated may group by the arm received."]
    as_treated = any(it.as_treated for it in populations)
    return Figure(
        FLOW, f"Flow of {trial.noun}", population=widest, plot=plot, curves=Pooled(), footnotes=notes * as_treated
    )


@dataclass(eq=False)
class _Consort(Block):
    disposition: Mapping[str, Variable]
    populations: Sequence[Population]

    def build(self, scope: Scope) -> None:
        everyone, arm = Selection.everyone(scope.study), scope.trial.arm
        arms, verb = declared_levels(arm), entered(scope.trial)
        stages = {"Follow-up": self.disposition, "Analysis": {it.label: it.where for it in self.populations}}
        branches: list[Box] = []
        for code, label in arms.items():
            who = everyone.at(arm, code)
            below: list[Box] = []
            for stage, rows in reversed([item for item in stages.items() if item[1]]):
                counts = [_count(scope, stage, name, label, who.where(where)) for name, where in rows.items()]
                below = [Box((f"{stage}:", *(part for count in counts for part in ("\n", *count))), below)]
            allocated = Box(_count(scope, "Allocation", f"Allocated to {label}", label, who), below)
            branches += [allocated] if len(arms) > 1 else below
        exported = scope.recorder("Enrollment", "In the export").count("n", everyone.subjects)
        if unallocated := everyone.at(arm, ""):
            others = scope.recorder("Allocation", "Not allocated").count("n", unallocated.subjects)
            scope.exhibit.note(f"The export has {exported.value:g}, of whom {others.value:g} were not {verb}.")
        root = _count(scope, "Enrollment", verb.capitalize(), "", everyone.keep(None, ~unallocated.subjects))
        scope.exhibit.chart = FlowChart(Box(root, branches))


def _count(scope: Scope, stage: str, label: str, arm: str, who: Selection) -> Entry:
    return f"{label} (n\u00a0=\u00a0", scope.recorder(stage, label).of(arm).count("n", who.subjects), ")"


@dataclass(eq=False)
class FlowDiagram(Block):
    """A box for a `Count`, with arrows to the `Count`s nested in it."""

    root: Count

    def build(self, scope: Scope) -> None:
        scope.exhibit.chart = FlowChart(_box(self.root, scope))


def _box(count: Count, scope: Scope) -> Box:
    scope = scope.where(count.where)
    n = scope.recorder(count.label, count.label).count("n", scope.counted.subjects)
    children = [_box(row, scope.under(count.label)) for row in count.rows if isinstance(row, Count)]
    return Box((count.label, "\nn = ", n), children)
