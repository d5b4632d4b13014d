"""Rows that record nothing: blank forms, words for none, and tests that the plan does not use."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from sapkit.data.checks.checked_table import CheckedTable
from sapkit.data.mapping.parsing import is_dose
from sapkit.data.mapping.words import is_yes_or_no, says_none, says_not_done
from sapkit.data.readers.sheet import folded
from sapkit.evaluate.values import Array
from sapkit.plan import Category, Text
from sapkit.plan.plan import Plan
from sapkit.plan.stakes import stakes_of


def leave_out(plan: Plan, checked: CheckedTable, subjects: Collection[str]) -> None:
    table = checked.table
    _pass_over_unused(checked)
    empty = _is_empty(checked)
    if table is plan.trial.subjects or table.every_subject:
        # A subject's only row stands, however little it holds.
        filled = np.isin(checked.ids.codes, checked.ids.codes[checked.used & ~empty])
        empty &= filled | ~checked.ids.where(subjects.__contains__)
    checked.leave_out(empty, table.subject or table.headers[0], "is a form with nothing on it, so it is no record")
    for column in table.columns if not table.one_per_subject else ():
        if isinstance(column, Text | Category) and (column.topic or column.required):
            none = checked.texts(column.name).where(says_none)
            none &= isinstance(column, Text) or ~checked.known(column.name)  # "None" can be a level
            checked.leave_out(none, column.name, "says that there was none, so this row is no record")
    if table.results:
        lacking = [_gives_nothing(checked, name) for name in table.results]
        checked.leave_out(np.all(lacking, axis=0), table.results[0], "has no value, so this row was not used")


def _gives_nothing(checked: CheckedTable, name: str) -> Array:
    if is_dose(name):  # "Unknown" was still a dose
        return ~checked.texts(name).where(bool)
    return checked.blank(name) | checked.texts(name).where(says_not_done)


def _pass_over_unused(checked: CheckedTable) -> None:
    table = checked.table
    for column in (it for it in table.columns if isinstance(it, Category) and it.others_unused):
        texts, others = checked.texts(column.name), checked.parsed[column.name].refused
        # With no known code at all, the file more likely spells them in its own way.
        for code in others if checked.known(column.name).any() else ():
            rows = texts.where(code.__eq__)
            checked.pass_over(rows, column.name, repr(code), "the plan does not analyse under that code")
    for name, codes in table.nothing_if.items():
        values = checked.comparable(name)
        for code in codes:
            rows = values == (code if values.dtype == object else float(code))
            checked.pass_over(rows, name, code, "is no event")


def _is_empty(checked: CheckedTable) -> Array:
    table = checked.table
    content = [it for it in table.columns if it.kind == "date" or it.name not in [*table.key, *checked.headings]]
    if all(it.kind == "date" for it in content):  # such a row says that there was a report, even with no date
        content = table.columns
    empty = np.full(len(checked.used), bool(content))
    for column in content:
        nothing = _gives_nothing(checked, column.name) if is_dose(column.name) else checked.blank(column.name)
        if isinstance(column, Text) and not table.one_per_subject:
            nothing |= checked.texts(column.name).where(says_none)
        empty &= nothing
    return empty


def read_none_as_blank(plan: Plan, checked: CheckedTable) -> None:
    """A reason for exclusion that says "None" must exclude nobody."""
    table = checked.table
    for column in table.columns:
        if isinstance(column, Text) and table.each[column.name] in stakes_of(plan).of_populations:
            texts, stands = checked.texts(column.name), checked.known(column.name)
            none = stands & texts.where(lambda text: says_none(text) and not is_yes_or_no(text))
            checked.query(none, column.name, "gives no value, and was read as a blank")
            checked.erase(column.name, none)
            if not {"y", "yes", "1", "true"} & set(map(folded, texts.counts())):
                message = "may mean that there is nothing to record, but counts as text in the rule of a population"
                checked.query(stands & texts.where(is_yes_or_no), column.name, message, general=True)
