"""Holds one file against its declaration, and collects every problem."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from sapkit.data.files import SYNTHETIC_MARK, Sheet
from sapkit.data.parsing import parse
from sapkit.errors import Problem, suggest
from sapkit.plan.columns import Column, Date, StudyDay
from sapkit.plan.datasets import Input
from sapkit.plan.trial import PartialDates
from sapkit.plan.values import Array, crossed, pick, ranks, text_array


@dataclass
class CheckedTable:
    """An input's typed values. `headers` gives the file's column for each declared one."""

    table: Input
    sheet: Sheet
    ids: Array
    values: dict[str, Array] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    clocks: dict[bool, Problem] = field(default_factory=dict)  # a column of study days (True), one of dates (False)
    errors: list[Problem] = field(default_factory=list)
    queries: list[Problem] = field(default_factory=list)

    @property
    def synthetic(self) -> bool:
        return any(text.upper() not in ("", "N", "NO", "0") for text in set(self.texts(SYNTHETIC_MARK)))

    def texts(self, header: str) -> list[str]:
        return self.sheet.columns.get(header.upper()) or [""] * len(self.ids)

    def problem(self, row: int | np.integer, header: str, message: str) -> Problem:
        return Problem(self.sheet.file, self.sheet.lines[row], header, self.ids[row], self.texts(header)[row], message)

    def problems(self, header: str, messages: Mapping[str, str]) -> list[Problem]:
        texts = self.texts(header) if messages else []
        return [self.problem(row, header, messages[text]) for row, text in enumerate(texts) if text in messages]


def check_table(table: Input, sheet: Sheet, partial_dates: PartialDates | None) -> CheckedTable:
    ids = text_array(sheet.columns.get(table.subject.upper()) or [""] * len(sheet.lines))
    checked = CheckedTable(table, sheet, ids, errors=list(sheet.problems))
    has_ids = bool(table.subject) and _has_column(checked, table.subject, "the subject's id")
    if has_ids:
        checked.errors += checked.problems(table.subject, {"": "is missing; expected the subject's id"})
    for declared in table.columns:
        column = _as_given(declared, sheet)
        parsed = parse(column, checked.texts(column.name), partial_dates)
        checked.values[declared.name], checked.headers[declared.name] = parsed.values, column.name
        if column.optional and column.name.upper() not in sheet.columns:
            checked.queries.append(Problem(sheet.file, column=column.name, message="is absent, and read as missing"))
        elif _has_column(checked, column.name, f"{column.label}, {column.expected}"):
            checked.errors += checked.problems(column.name, parsed.refused)
            checked.queries += checked.problems(column.name, parsed.respelt)
            if column.kind == "date" and not np.isnan(parsed.values).all():
                checked.clocks[isinstance(column, StudyDay)] = Problem(sheet.file, column=column.name)
    if has_ids:
        _check_identity(checked)
    return checked


def _as_given(column: Column, sheet: Sheet) -> Column:
    """A date column, or its study-day form if the file has that and no dates."""
    days = column.as_study_day if isinstance(column, Date) else None
    if days and days.name.upper() in sheet.columns and not any(sheet.columns.get(column.name.upper(), ())):
        return days
    return column


def _has_column(checked: CheckedTable, name: str, expected: str) -> bool:
    sheet = checked.sheet
    if name.upper() in sheet.repeated_headers:
        message = "appears more than once in the header; keep one"
    elif name.upper() not in sheet.columns:
        unused = set(sheet.columns) - {known.upper() for known in [checked.table.subject, *checked.table.variables]}
        hint = suggest(name, sorted(unused))
        message = f"is not in the header; expected {expected}" + (f". {hint}" if hint.startswith("Did") else "")
    else:
        return True
    checked.errors.append(Problem(sheet.file, column=name, message=message))
    return False


def _check_identity(checked: CheckedTable) -> None:
    """Keys must be unique, and what is declared once for a subject must not vary."""
    table, subject, lines = checked.table, ranks(checked.ids), checked.sheet.lines
    usable = checked.ids != ""
    if table.one_per_subject or table.key:
        unreadable = {problem.row for problem in checked.errors if problem.column in table.key}
        keys = crossed(subject, *(_comparable(checked.values[name]) for name in table.key))
        first = np.unique(keys, return_index=True)[1][keys]
        rule = " and ".join(["subject", *table.key])
        for row in np.flatnonzero(usable & (first != np.arange(len(keys))) & (0 not in unreadable)):
            if lines[row] not in unreadable:
                header = checked.headers[table.key[-1]] if table.key else table.subject
                message = f"repeats row {lines[first[row]]}; expected one row for each {rule}"
                checked.errors.append(checked.problem(row, header, message))
    for column in table.columns:
        if column.per_subject:
            values = _comparable(checked.values[column.name])
            known = values != "" if column.kind == "category" else ~np.isnan(values)
            first = pick(subject, len(subject), known)[subject]
            for row in np.flatnonzero(usable & known & (values != values[first])):
                message = f"differs from row {lines[first[row]]}; expected one value for each subject"
                checked.errors.append(checked.problem(row, checked.headers[column.name], message))


def _comparable(values: Array) -> Array:
    return values[:, 0] if values.ndim == 2 else values
