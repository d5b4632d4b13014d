"""Shift tables: a category at baseline against the same category later."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from sapkit.errors import PlanError
from sapkit.evaluate.grouping import crossed
from sapkit.outputs.descriptive.counts import count_entry, visible_levels
from sapkit.outputs.model_data import expect_one_each
from sapkit.outputs.scope import AFTER_GROUPS, Block, Scope
from sapkit.plan import Reading, Variable
from sapkit.plan.expression import common_table


@dataclass(eq=False)
class Shift(Block):
    """For each arm, a line for each level at `baseline`, with the subjects at each level `after` it across the columns.

    Each has one value for a subject, such as the worst grade; under `Each`, one for each test. A missing value has a
    line or a column of its own. Percentages are of all the arm's subjects in the table.
    """

    baseline: Variable
    after: Variable
    _: KW_ONLY
    readings: Sequence[Reading] = ()

    def __post_init__(self) -> None:
        if not (self.baseline.expect("category").label and self.after.expect("category").label):
            raise PlanError("The two categories of a shift table need labels: add .named(...).")
        common_table([self.baseline, self.after])

    def build(self, scope: Scope) -> None:
        study, table = scope.study, common_table(map(scope.checked, [self.baseline, self.after]))
        rows, subject = scope.counted.rows(table), study.subject_of(table)
        before, after = (study.on(table, it).data for it in (self.baseline, self.after))
        distinct = np.unique(crossed(subject, before, after)[rows], return_index=True)[1]
        expect_one_each(scope, subject[rows][distinct], "A shift table", "put it under Each")
        lines, columns = (visible_levels(scope, it) for it in (self.baseline, self.after))
        scope.exhibit.stub = self.baseline.label
        for group in scope.shown:
            everyone = (scope.counted & group.members).keep(table, rows)
            size = scope.recorder(self.after, "Shift").of(group.label).count("N", everyone.subjects)
            scope.heading(group.label).cells[scope.column("N")] = (size,)
            for code, label in lines.items():
                line, own = scope.indented().line(label), everyone.at(self.baseline, code)
                within = scope.under(f"{self.baseline.name or self.baseline.label}={label}")
                line.cells[scope.column("N")] = (within.recorder(self.after).of(group.label).count("n", own.subjects),)
                for rank, (level, text) in enumerate(columns.items(), 1):
                    recorder, who = within.recorder(self.after, text).of(group.label), own.at(self.after, level)
                    column = scope.column(self.after.label, text, rank=AFTER_GROUPS + (rank if level else 1000))
                    line.cells[column] = count_entry(scope, recorder, who.subjects, everyone.subjects)
        scope.exhibit.note("Percentages are of the arm's N in the table.")
