"""Baseline rows with the standardized difference between the arms."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sapkit import stats
from sapkit.outputs.descriptive.counts import Counts
from sapkit.outputs.descriptive.summary import Summary
from sapkit.outputs.model_data import calculation, estimated, records_frame, versus
from sapkit.outputs.scope import Block, Scope
from sapkit.plan import Variable


def standardized_difference(scope: Scope, variable: Variable) -> Mapping[str, Any]:
    data = records_frame(scope, variable)
    source = calculation("standardized_difference", data).gives("difference")
    return estimated(
        lambda: {"estimate": stats.standardized_difference(data.assign(arm=-data["arm"]), "y", "arm")}, source
    )


@dataclass(eq=False)
class Balance(Block):
    """A category's counts or a number's summary, headed by its standardized difference between the arms."""

    variable: Variable
    digits: int = 0

    def build(self, scope: Scope) -> None:
        first, is_number = len(scope.exhibit.lines), self.variable.kind == "number"
        (Summary(self.variable, digits=self.digits) if is_number else Counts(self.variable)).build(scope)
        for pair in scope.pairs():
            row, recorder = standardized_difference(pair, self.variable), scope.recorder(self.variable)
            result = recorder.of(versus(*pair.two_arms())).take("standardized_difference", row, "estimate", 2)
            scope.exhibit.lines[first].cells[scope.column_for(pair, "Standardized\ndifference")] = (result,)
        scope.exhibit.method(
            "A standardized difference is over the root of the arms' mean variance. A category's is that of Yang and "
            "Dalton (2012), which has no sign.",
            "standardized_difference",
        )
