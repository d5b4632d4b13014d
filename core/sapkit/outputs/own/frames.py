"""The frame that a plugin's own statistic or figure is given."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from sapkit.errors import PlanError, suggest
from sapkit.evaluate.frames import plain
from sapkit.evaluate.grouping import ranks
from sapkit.evaluate.values import Array
from sapkit.outputs.model_data import expect_one_each, note_missing_as_no
from sapkit.outputs.scope import Block, Group, Scope
from sapkit.outputs.selection import Selection
from sapkit.plan import Reading, Variable
from sapkit.plan.expression import common_table

if TYPE_CHECKING:
    import pandas as pd


@dataclass(eq=False)
class OnFrame(Block):
    label: str
    function: Any
    columns: Mapping[str, Variable]
    _: KW_ONLY
    may_be_missing: Sequence[str] = ()
    repeated: bool = False
    method: str = ""
    readings: Sequence[Reading] = ()

    _is_transparent = False

    def __post_init__(self) -> None:
        is_named = isinstance(self.columns, Mapping) and all(isinstance(it, Variable) for it in self.columns.values())
        if not (isinstance(self.label, str) and callable(self.function) and is_named and self.columns):
            raise PlanError(
                f'{type(self).__name__} takes a label, a function, and its columns, such as {{"age": AGE}}.'
            )
        if taken := {"subject", "arm"} & set(self.columns):
            raise PlanError(f"The frame of {self.label} already has a column {min(taken)!r}. Choose another name.")
        for name in (it for it in self.may_be_missing if it not in self.columns):
            raise PlanError(f"{self.label} has no column {name!r}. {suggest(name, self.columns)}")
        self.columns = dict(self.columns)
        common_table(self.columns.values())

    @property
    def _method(self) -> str:
        told = getattr(getattr(self.function, "func", self.function), "__doc__", "") or ""
        return (
            self.method
            or " ".join(told.split("\n\n")[0].split())
            or f"{self.label} is made by the plugin's own function."
        )

    def _rows(self, scope: Scope, who: Selection) -> tuple[Array, Array]:
        """The rows of those in scope that have the values, in an order that is not the export's; and their subjects."""
        study, table = scope.study, common_table(map(scope.checked, self.columns.values()))
        values = {name: study.on(table, it) for name, it in self.columns.items()}
        needed = (
            name for name, it in self.columns.items() if it.kind != "condition" and name not in self.may_be_missing
        )
        usable = np.all([(scope.counted & who).rows(table), *(values[name].known for name in needed)], axis=0)
        rows, subject = np.flatnonzero(usable), study.subject_of(table)
        rows = rows[np.lexsort([*(ranks(it.data[rows]) for it in reversed(values.values())), subject[rows]])]
        if not self.repeated:
            expect_one_each(scope, subject[rows], self.label, "set repeated=True if the function allows for them")
        return rows, subject[rows]

    def _note_left_out(self, scope: Scope) -> None:
        seen = scope.visible
        lacking = len(seen) - len(np.unique(self._rows(scope, seen)[1]))
        scope.left_out(lacking, "with a value missing", self.label)
        for variable in self.columns.values():
            note_missing_as_no(scope, variable)

    def _frame(self, scope: Scope, rows: Array, groups: Sequence[Group]) -> pd.DataFrame:
        """`arm` says in which of the `groups` a row is or, with none, in which arm of the trial."""
        import pandas as pd

        study, table = scope.study, common_table(self.columns.values())
        columns = {"arm": scope.trial.arm_of(scope.exhibit.population.as_treated), **self.columns}
        data: dict[str, Any] = {"subject": study.subjects[study.subject_of(table)[rows]]}
        labels = {}
        for name, variable in columns.items():
            values = study.on(table, variable).take(rows)
            if variable.kind == "category":
                labels[name] = scope.counted.levels(variable)
                data[name] = pd.Categorical(plain(values, "category"), list(labels[name]))
            elif variable.kind == "date" and study.study_days:
                data[name] = values.data + (values.data >= 0)
            else:
                data[name] = plain(values, variable.kind)
        if groups:
            is_coded = len({it.code for it in groups} - {""}) == len(groups)
            labels["arm"] = {it.code if is_coded else it.label: it.label for it in groups}
            codes = np.argmax([it.members.rows(table)[rows] for it in groups], axis=0)
            data["arm"] = pd.Categorical.from_codes(codes, list(labels["arm"]))
        frame = pd.DataFrame(data)
        frame.attrs["labels"] = labels
        return frame


def in_any(groups: Sequence[Group]) -> Selection:
    """The subjects, and the records, of these groups."""
    first = groups[0].members
    records = {table: np.any([it.members.rows(table) for it in groups], axis=0) for table in first.records}
    return Selection(first.study, np.any([it.members.subjects for it in groups], axis=0), records)
