"""Rows that lack a value. Only where that leaves the arm or the primary outcome undecided is the export refused."""

from __future__ import annotations

import numpy as np

from sapkit.data.checks.checked_table import CheckedTable
from sapkit.data.mapping.words import says_unknown
from sapkit.evaluate.values import Array
from sapkit.plan import Column, Date
from sapkit.plan.plan import Plan
from sapkit.plan.stakes import stakes_of


def check_keys(plan: Plan, checked: CheckedTable) -> None:
    """The subject, and the columns without which a row cannot be told from another."""
    table = checked.table
    if table.subject:
        nobodys = ~checked.ids.where(bool)
        if stakes_of(plan).can_spare_no_row(table) or table in stakes_of(plan).deciding:
            checked.refuse(nobodys, table.subject, "is missing; expected the subject's id")
        else:
            checked.leave_out(nobodys, table.subject, "is missing, so this row was not used")
    for column in (it for it in table.columns if it.required and it.name in table.key):
        _require(plan, checked, column, checked.blank(column.name))


def check_values(plan: Plan, checked: CheckedTable) -> None:
    table, death = checked.table, plan.trial.death
    for column in table.columns:
        if column.required or column.if_missing:
            missing = checked.blank(column.name) & ~checked.known(column.name)
            if column.per_subject:
                missing &= ~np.isin(checked.ids.codes, checked.ids.codes[checked.used & ~missing])
            if column.required and column.name not in table.key:
                _require(plan, checked, column, missing)
            elif not column.required:
                message = f"is missing, so {column.if_missing}"
                checked.query(missing & checked.in_file(column.name), column.name, message, general=True)
        if table.each[column.name] is death:
            unknown = checked.texts(column.name).where(says_unknown) & ~checked.known(column.name)
            message = "may mean a death on an unknown day; expected its date, if only the year, or a blank if alive"
            checked.refuse(unknown, column.name, message)
    _query_undated(plan, checked)


def _require(plan: Plan, checked: CheckedTable, column: Column, missing: Array) -> None:
    if stakes_of(plan).can_spare_no_row(checked.table) or checked.table.each[column.name] in stakes_of(plan).deciding:
        checked.refuse(missing, column.name, f"is missing; expected {checked.given[column.name].expected}")
    else:
        checked.leave_out(missing, column.name, "is missing, so this row was not used")


def _query_undated(plan: Plan, checked: CheckedTable) -> None:
    table = checked.table
    needed = [
        it.name
        for it in table.columns
        if it.kind == "date" and table.each[it.name] in stakes_of(plan).used
        if not it.blank_means and not (isinstance(it, Date) and it.often_blank)
    ]
    if needed and (table.several or not table.one_per_subject) and table is not plan.trial.subjects:
        undated = ~np.any([checked.known(name) for name in checked.dates], axis=0) & checked.in_file(needed[0])
        if (dose := f"{table.name}DOSE") in checked.values:
            undated &= checked.values[dose] != 0  # what was not given has no day
        message = "is missing, so this record counts only where no date is needed"
        if not next(it for it in table.columns if it.name == needed[0]).if_missing:
            checked.query(undated & checked.blank(needed[0]), needed[0], message, general=True)
