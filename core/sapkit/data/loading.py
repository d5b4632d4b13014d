"""Reads an export into a study, or refuses it with all its problems at once."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from sapkit.data import files, settings
from sapkit.data.adjudication import read_adjudications
from sapkit.data.checking import CheckedTable, check_table
from sapkit.data.dates import settle_dates
from sapkit.errors import InputError, Problem
from sapkit.plan.datasets import Input
from sapkit.plan.plan import Plan
from sapkit.plan.study import EPOCH, Settings, Study
from sapkit.plan.values import Array, Rows, Values, text_array


def load(plan: Plan, folder: Path, inputs: Sequence[Input]) -> Study:
    """`inputs` must include the subject table."""
    if not folder.is_dir():
        raise InputError([Problem(str(folder), message="is not a folder; expected one that holds the export's files")])
    errors: list[Problem] = []
    chosen = Settings()
    try:
        chosen = settings.read_settings(folder, plan.trial)
    except InputError as refusal:
        errors += refusal.problems
    tables = {}
    for table in inputs:
        try:
            tables[table] = _read(table, folder, plan)
            errors += tables[table].errors
        except InputError as refusal:
            errors += refusal.problems

    ids = set(tables[plan.trial.subjects].ids) - {""} if plan.trial.subjects in tables else set()
    try:
        if (overrides := read_adjudications(plan, folder, ids)) is not None:
            tables[overrides.table] = overrides
            errors += overrides.errors
    except InputError as refusal:
        errors += refusal.problems
    errors += _coverage_errors(plan, tables, ids) + _clock_errors(list(tables.values()), chosen)
    if errors:
        raise InputError(errors)

    study = Study(plan, chosen, text_array(sorted(ids)))
    study.study_days = any(True in checked.clocks for checked in tables.values())
    study.synthetic = any(checked.synthetic for checked in tables.values())
    study.file_hashes = {table.sheet.file: table.sheet.sha256 for table in tables.values() if table.sheet.sha256}
    if (folder / settings.FILE).exists():
        study.file_hashes[settings.FILE] = hashlib.sha256((folder / settings.FILE).read_bytes()).hexdigest()
    _attach_all(study, tables)
    return study


def _read(table: Input, folder: Path, plan: Plan) -> CheckedTable:
    path, expected = files.find(folder, table.name), f"{table.name.lower()}.csv"
    if path is not None:
        checked = check_table(table, files.read_csv(path), plan.trial.partial_dates)
        if not len(checked.ids):
            checked.queries.append(Problem(path.name, message="has a header but no records"))
        return checked
    if not table.optional:
        columns = ", ".join(table.headers)
        raise InputError([Problem(expected, message=f"is not in the folder; expected {table.label}, with {columns}")])
    empty = files.Sheet(expected, "", {name.upper(): [] for name in table.headers}, [], [], set())
    checked = check_table(table, empty, plan.trial.partial_dates)
    checked.queries.append(Problem(expected, message="is not in the folder, and was read as having no records"))
    return checked


def _coverage_errors(plan: Plan, tables: dict[Input, CheckedTable], ids: set[str]) -> list[Problem]:
    errors = []
    for table, checked in tables.items():
        file = checked.sheet.file
        if checked.sheet.problems or table.subject.upper() not in checked.sheet.columns:
            continue
        if table is plan.trial.subjects and not len(checked.ids):
            errors.append(Problem(file, message="has no rows; expected the trial's subjects"))
        if table.every_subject:
            message = "has no row; expected one for every subject"
            errors += [Problem(file, subject=subject, message=message) for subject in ids - set(checked.ids)]
    return errors


def _clock_errors(tables: list[CheckedTable], chosen: Settings) -> list[Problem]:
    days = [checked.clocks[True] for checked in tables if True in checked.clocks]
    dates = [checked.clocks[False] for checked in tables if False in checked.clocks]
    if days and dates:
        message = (
            f"holds study days, but {dates[0].column} in {dates[0].file} holds dates; expected one kind throughout"
        )
        return [replace(place, message=message) for place in days]
    if days and chosen.cutoff:
        return [Problem(settings.FILE, message="has a cutoff date, but the data give study days; remove it")]
    return []


def _attach_all(study: Study, tables: dict[Input, CheckedTable]) -> None:
    trial, cutoff = study.plan.trial, study.settings.cutoff
    limits = {} if cutoff is None else {"the cut-off": np.full(len(study.subjects), float((cutoff - EPOCH).days))}
    if trial.death is not None:
        # Death limits every other date, so it is settled first.
        sources = study.plan.inputs_of([trial.death])
        draft = replace(study, inputs={}, queries=set(), _computed={})
        for table in sources:
            _attach(draft, tables[table], limits)
        limits["death"] = draft[trial.death].data
    for checked in tables.values():
        _attach(study, checked, limits)


def _attach(study: Study, checked: CheckedTable, limits: dict[str, Array]) -> None:
    position = {subject: number for number, subject in enumerate(study.subjects)}
    subject = np.array([position.get(name, -1) if checked.table.subject else 0 for name in checked.ids], dtype=int)
    message = f"is not a subject in {study.plan.trial.subjects.name}, so this row was not used"
    study.queries.update(checked.problem(row, checked.table.subject, message) for row in np.flatnonzero(subject < 0))
    study.queries.update(checked.queries)

    rows = np.flatnonzero(subject >= 0)
    dates = settle_dates(study, checked, rows, {what: limit[subject[rows]] for what, limit in limits.items()})
    columns = {name: dates.get(name) or Values(values[rows]) for name, values in checked.values.items()}
    lines = np.array(checked.sheet.lines, dtype=int)[rows]
    study.inputs[checked.table.name] = Rows(subject[rows], columns, checked.sheet.file, lines)
