"""A flow diagram."""

from __future__ import annotations

from dataclasses import dataclass

from sapkit.outputs.counts import Count
from sapkit.outputs.exhibit import Box, FlowChart
from sapkit.outputs.scope import Block, Scope


@dataclass(eq=False)
class FlowDiagram(Block):
    """A box for a `Count`, with arrows to the `Count`s nested in it."""

    root: Count

    def build(self, scope: Scope) -> None:
        scope.exhibit.chart = FlowChart(_box(self.root, scope))


def _box(count: Count, scope: Scope) -> Box:
    scope = scope.where(count.where)
    n = scope.place(count.label, count.label).put("n", len(scope.counted))
    children = [_box(row, scope.under(count.label)) for row in count.rows if isinstance(row, Count)]
    return Box((count.label, "\nn = ", n), children)
