"""Rows of ungraded events: who had them, and how many there were."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from sapkit.outputs.descriptive.counts import count_entry, tally, visible_levels
from sapkit.outputs.model_data import versus
from sapkit.outputs.p_values import table_test, yes_and_no
from sapkit.outputs.scope import Block, Scope
from sapkit.plan import Variable


@dataclass(eq=False)
class Incidence(Block):
    """Subjects and events on the records `where` a condition holds: overall, and in each level of `by`.

    Each arm is compared with the control by Fisher's exact test, unless neither has such an event.
    """

    label: str
    by: Sequence[Variable]
    _: KW_ONLY
    where: Variable

    def build(self, scope: Scope) -> None:
        self._lines(scope.where(self.where), self.label, self.label, self.by)
        scope.exhibit.note("Percentages are of the N that heads the columns.")
        scope.exhibit.method("P-values are two-sided, from Fisher's exact test.", "fisher")

    def _lines(self, scope: Scope, variable: Variable | str, label: str, inner: Sequence[Variable]) -> None:
        line, recorder = scope.line(label, is_heading=bool(inner)), scope.recorder(variable, label)
        for group in scope.shown:
            events = scope.study.subject_of(self.where.table)[(scope.counted & group.members).rows(self.where.table)]
            line.cells[scope.column_of(group, "n (%)")] = count_entry(
                scope, recorder.of(group.label), *tally(scope, group)
            )
            line.cells[scope.column_of(group, "Events")] = (recorder.of(group.label).count("events", events),)
        for arm, control in scope.versus_control():
            cells = [yes_and_no(*tally(scope, it)) for it in (arm, control)]
            if any(yes.any() for yes, _ in cells) or scope.study.shells:
                p = table_test(recorder.of(versus(arm, control)), "fisher", cells)
                line.cells[scope.column(f"P-value vs {control.label}", arm.label)] = (p,)
        below = scope.under(label) if isinstance(variable, Variable) else scope
        for code, text in visible_levels(scope, inner[0]).items() if inner else ():
            self._lines(below.counting(scope.counted.at(inner[0], code)), inner[0], text, inner[1:])
