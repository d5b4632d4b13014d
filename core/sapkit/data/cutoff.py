"""An export as it stood on an earlier day."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from sapkit.data import adjudication
from sapkit.data.checking import CheckedTable
from sapkit.errors import Problem
from sapkit.plan import Date, Input
from sapkit.plan.study import Study
from sapkit.plan.values import Array


@dataclass
class Cut:
    """The `subjects` who had entered, each table's `rows` that had been written, and what was left out, in words."""

    subjects: Array
    rows: dict[Input, Array] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    queries: list[Problem] = field(default_factory=list)


def cut(whole: Study, tables: dict[Input, CheckedTable], used: dict[Input, Array], day: float) -> Cut:
    """Also removes the later dates from the rows that remain. `used` gives the rows that `whole` has of each table."""
    trial = whole.plan.trial
    assert trial.entry is not None
    entered = ~(whole[trial.entry].data > day)
    result, later, undated = Cut(whole.subjects[entered]), Counter[str](), Counter[str]()
    for table, checked in tables.items():
        is_later, is_dated = _by_own_dates(checked, day)
        own = used[table]
        if table in trial.record_dates:
            dates = whole.on(table, trial.record_dates[table])
            is_later[own] |= dates.data > day
            is_dated[own] |= dates.known
        for column in (it for it in table.variables.values() if it in trial.record_dates):
            too_late = own[whole.on(table, trial.record_dates[column]).data > day]
            checked.values[column.name][too_late] = "" if column.kind == "category" else np.nan
        is_later &= table is not trial.subjects
        keep, present = ~is_later, entered[whole.subject_of(table)] | (not table.subject)
        keep &= ~checked.ids.where(set(whole.subjects[~entered]).__contains__)
        result.rows[table] = keep
        later[table.name] = int(is_later[own][present].sum())
        undated[table.name] = int((keep & checked.used & ~is_dated).sum()) * (
            table is not trial.subjects and bool(table.subject)
        )
        result.queries += _remove_later_dates(checked, day, keep)
        if table.name == adjudication.NAME:
            for rows, message in [
                (is_later, "is after the cut-off, so this adjudication was left out and the derived outcome stands"),
                (keep, "is not after the cut-off, so this adjudication applies, though it may have been decided later"),
            ]:
                result.queries += [checked.problem(row, "DATE", message) for row in np.flatnonzero(rows)]
    result.notices = [
        f"An analysis as of the cut-off. Left out: {(~entered).sum()} {trial.noun} who entered later, and "
        f"{later.total()} later records of the others. Records with no date were kept, and may hold later facts: "
        f"{', '.join(f'{name} {count}' for name, count in (+undated).items()) or 'there are none'}."
    ]
    return result


def _by_own_dates(checked: CheckedTable, day: float) -> tuple[Array, Array]:
    """A row is later if all its dates are, or a required one that does not merely end an interval."""
    size, ends = len(checked.ids.codes), _ends(checked.table)
    all_later, required_later, is_dated = np.ones(size, bool), np.zeros(size, bool), np.zeros(size, bool)
    for column in (it for it in checked.table.columns if it.kind == "date"):
        earliest = checked.values[column.name][:, 1]
        is_dated |= ~np.isnan(earliest)
        all_later &= ~(earliest <= day)
        required_later |= (earliest > day) & column.required & (column.name not in ends)
    return (all_later & is_dated) | required_later, is_dated


def _ends(table: Input) -> set[str]:
    return {column.ends for column in table.columns if isinstance(column, Date)}


def _remove_later_dates(checked: CheckedTable, day: float, keep: Array) -> Iterator[Problem]:
    """The required end of an interval that was still running is put at the cut-off, with a query."""
    for column in (it for it in checked.table.columns if it.kind == "date"):
        values = checked.values[column.name]
        later = values[:, 1] > day
        values[later] = day if column.required else np.nan
        for row in np.flatnonzero(later & keep & column.required):
            yield checked.problem(
                row, column.name, "is after the cut-off, and was put there; the rest of the row stands"
            )
