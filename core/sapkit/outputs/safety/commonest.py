"""The short table of adverse events that a summary has."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass

from sapkit.outputs.descriptive.counts import count_entry, tally
from sapkit.outputs.scope import Block, Scope
from sapkit.plan import EVERYONE, Variable
from sapkit.plan.variable import as_condition


@dataclass(eq=False)
class CommonestEvents(Block):
    """Subjects with any event, and with each of the `most` frequent terms: of any grade, and of grade 3 or more."""

    grade: Variable
    term: Variable
    _: KW_ONLY
    where: Variable = EVERYONE
    most: int = 15

    def __post_init__(self) -> None:
        self._is_severe = self.grade.expect("number") >= 3
        self.term.expect("category")
        as_condition(self.where)

    def build(self, scope: Scope) -> None:
        table = scope.checked(self.term).table
        scope = scope.where(self.where)
        scope = scope.counting(scope.counted.keep(table, scope.counted.rows(table)))
        self._line(scope, "Any adverse event")
        levels = scope.visible.levels(self.term)
        sizes = {code: len(scope.visible.at(self.term, code)) for code in levels}
        ranked = sorted((it for it in levels if sizes[it] or scope.study.shells), key=lambda it: -sizes[it])
        for code in ranked[: self.most]:
            self._line(scope.counting(scope.counted.at(self.term, code)).indented(), levels[code])
        if len(ranked) > self.most:
            tied = sum(sizes[it] == sizes[ranked[self.most - 1]] for it in ranked[self.most :])
            left = f" {tied} more, later in the alphabet, {'is' if tied == 1 else 'are'} as common as the last."
            scope.exhibit.note(f"These are the {self.most} commonest of {len(ranked)} terms.{left * bool(tied)}")
        scope.exhibit.note("Percentages are of the N that heads the columns.")

    def _line(self, scope: Scope, label: str) -> None:
        line = scope.line(label)
        for heading, own in {"Any grade": scope, "Grade 3 or more": scope.where(self._is_severe)}.items():
            recorder = scope.under(heading).recorder(self.term, label)
            scope.fill(
                line, [count_entry(scope, recorder.of(it.label), *tally(own, it)) for it in scope.shown], heading
            )
