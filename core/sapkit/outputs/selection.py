"""A set of subjects, and of their records, that narrows as a table's rows nest."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from sapkit.errors import PlanError
from sapkit.evaluate.squeezing import gathered
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array
from sapkit.plan import Variable
from sapkit.plan.columns import Rare
from sapkit.plan.node import Records


@dataclass(frozen=True)
class Selection:
    """Conditions on one dataset must hold on the same record; a subject is in only while such a record remains."""

    study: Study
    subjects: Array
    records: Mapping[Records, Array] = field(default_factory=dict)

    @classmethod
    def everyone(cls, study: Study) -> Selection:
        return cls(study, np.ones(len(study.subjects), dtype=bool))

    def __len__(self) -> int:
        return int(np.count_nonzero(self.subjects))

    def __and__(self, other: Selection) -> Selection:
        both = Selection(self.study, self.subjects & other.subjects, {**other.records, **self.records})
        for table, rows in other.records.items():
            if table in self.records:
                both = both.keep(table, rows)
        return both

    def where(self, condition: Variable) -> Selection:
        return self.keep(condition.table, self.study[condition].data)

    def at(self, variable: Variable, code: str) -> Selection:
        """Where a category has one level; "" is missing."""
        return self.keep(variable.table, self.study[variable].has(code))

    def keep(self, table: Records | None, rows: Array) -> Selection:
        if table is None:
            return Selection(self.study, self.subjects & rows, self.records)
        rows = rows & self.records[table] if table in self.records else rows
        has_one = np.zeros_like(self.subjects)
        has_one[self.study.subject_of(table)[rows]] = True
        return Selection(self.study, self.subjects & has_one, {**self.records, table: rows})

    def rows(self, table: Records | None) -> Array:
        if table is None:
            return self.subjects
        rows = gathered(self.subjects, self.study.subject_of(table))
        return rows & self.records[table] if table in self.records else rows

    def having(self, variable: Variable) -> Array:
        """The subject of each known value, in the order of `values`."""
        return self.study.subject_of(variable.table)[self.rows(variable.table) & self.study[variable].known]

    def values(self, variable: Variable) -> Array:
        """The known values. A subject with several would be counted several times, so that is an error."""
        values = self.study[variable]
        rows = self.rows(variable.table) & values.known
        times = np.bincount(self.study.subject_of(variable.table)[rows], minlength=len(self.subjects))
        if (times > 1).any():
            raise PlanError(
                f"{variable!r} has several values for subject {self.study.subjects[times > 1][0]}. "
                "Narrow the records with where=, or reduce them with .max(), .mean() or the like."
            )
        return values.at(rows)

    def levels(self, variable: Variable) -> dict[str, str]:
        """The label of each code: the declared levels, or else those that occur here, in alphabetical order."""
        if variable.expect("category").levels is not None:
            levels = (variable.levels or {}).items()
            return {code: str(it) for code, it in levels if not isinstance(it, Rare) or self.at(variable, code)}
        if self.study.shells:
            return {"xx": f"<{variable.label or 'level'}>"}
        found = set(self.study[variable].at(self.rows(variable.table))) - {""}
        return {code: code for code in sorted(found, key=_reading_order)}


def _reading_order(text: str) -> tuple[list[str | int], str]:
    """Alphabetical, but with "Cycle 2" before "Cycle 10"."""
    parts = re.split(r"([0-9]+)", text.casefold())
    return [int(part) if position % 2 else part for position, part in enumerate(parts)], text
