"""Reads an export into a study, or refuses it with all its problems at once."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path

from sapkit.data import adjudication, arms
from sapkit.data.attaching import attach_all
from sapkit.data.checks import apply_policy
from sapkit.data.checks.checked_table import CheckedTable
from sapkit.data.checks.qualifiers import convert_units
from sapkit.data.cutoff import cut, with_dating_inputs
from sapkit.data.mapping import study_toml
from sapkit.data.mapping.conventions import standardize
from sapkit.data.mapping.parts import Part, parts_of
from sapkit.data.readers.export_folder import Folder, legible
from sapkit.data.readers.sheet import folded
from sapkit.errors import InputError, Problem
from sapkit.evaluate.study import Settings, Study
from sapkit.evaluate.values import text_array
from sapkit.plan.datasets import Input
from sapkit.plan.plan import Plan
from sapkit.plan.stakes import stakes_of


def load(
    plan: Plan, path: Path | Folder, inputs: Sequence[Input], as_of: date | None = None, blind: int | None = None
) -> Study:
    """`inputs` must include the subject table. With `as_of`, here or in study.toml, whatever came later is left out.

    With `blind`, the seed of the dummy arms, the true ones are never read.
    """
    folder, overrides = path if isinstance(path, Folder) else Folder(path), adjudication.adjudication_table(plan)
    path = folder.path
    chosen = study_toml.read_study_file(path, plan.trial, [*plan.inputs, overrides])
    chosen = replace(chosen, settings=replace(chosen.settings, as_of=as_of or chosen.settings.as_of))
    inputs = with_dating_inputs(plan, inputs) if chosen.settings.as_of else inputs
    if overrides.name in chosen.tables or folder.find(overrides.name):
        inputs = [*inputs, overrides]
    parts, errors = _read(folder, chosen, inputs)
    claimed = _claimed(folder, chosen, [*plan.inputs, overrides])
    unused = _unused(folder, claimed)
    errors += [
        replace(it, message=f"would be ignored; name it {adjudication.NAME.lower()}")
        for it in unused
        if "adjudic" in folded(it.file)
    ]
    standardize([part for own in parts.values() for part in own])
    subjects, key = parts.get(plan.trial.subjects, []), plan.trial.subjects.subject
    ids = {name for part in subjects if key in part.texts for name in part.texts[key].counts()} - {""}
    for table in parts.keys() - {plan.trial.subjects}:
        _match_ids(table, parts[table], ids)
    if blind is None:
        arms.explain_absence(plan, parts)
    else:
        arms.deal_dummies(plan, parts, blind)
    day = chosen.settings.cutoff_day if chosen.settings.as_of else math.nan
    tables = {table: _checked(plan, table, own, ids, day) for table, own in parts.items()}
    errors += [
        error for checked in tables.values() for error in [*checked.errors, *_coverage_errors(plan, checked, ids)]
    ]
    errors += _clock_errors(list(tables.values()), chosen.settings)
    if errors:
        raise InputError(errors)
    if (path / study_toml.FILE).exists():
        folder.record(path / study_toml.FILE)
    read = dict(folder.hashes)
    for file, _ in claimed:
        with suppress(OSError):  # whatever outputs are chosen, an export has one fingerprint
            folder.record(file)
    study = Study(plan, chosen.settings, text_array(sorted(ids)), blind=blind is not None, file_hashes=read)
    study.export_hashes = folder.hashes
    study.queries.update(unused)
    study.study_days = any(True in checked.clocks for checked in tables.values())
    study.synthetic = any(part.synthetic for own in parts.values() for part in own)
    return cut(study, tables) if study.settings.as_of else attach_all(study, tables, {})[0]


def mapped(plan: Plan, folder: Folder) -> dict[Input, list[Part]]:
    """Where each table's rows are in the export's files."""
    chosen = study_toml.read_study_file(folder.path, plan.trial, [*plan.inputs, adjudication.adjudication_table(plan)])
    return _read(folder, chosen, plan.inputs)[0]


def _checked(plan: Plan, table: Input, parts: Sequence[Part], ids: set[str], as_of: float) -> CheckedTable:
    for part in parts:
        convert_units(table, part)
    checked = CheckedTable(table, parts, plan.trial.partial_dates)
    apply_policy(plan, checked, ids, as_of)
    return checked


def empty_study(plan: Plan) -> Study:
    """A study of nobody, for the shells."""
    source = study_toml.Source(empty=True)
    tables = {it: CheckedTable(it, parts_of(it, source, Folder(Path()), mapped=True), None) for it in plan.inputs}
    return attach_all(Study(plan, Settings(), text_array([]), shells=True), tables, {})[0]


def _read(
    folder: Folder, chosen: study_toml.StudyFile, inputs: Sequence[Input]
) -> tuple[dict[Input, list[Part]], list[Problem]]:
    parts: dict[Input, list[Part]] = {}
    errors = []
    for table in inputs:
        for source in chosen.tables.get(table.name, [chosen.default]):
            try:
                found = parts_of(table, source, folder, mapped=table.name in chosen.tables)
                parts.setdefault(table, []).extend(found)
            except InputError as refusal:
                errors += refusal.problems
    return parts, errors


def _claimed(folder: Folder, chosen: study_toml.StudyFile, inputs: Sequence[Input]) -> set[tuple[Path, str]]:
    """The files and sheets that a table comes from, whether or not this run reads that table."""
    claimed = set()
    for table in inputs:
        for source in (it for it in chosen.tables.get(table.name, [chosen.default]) if not it.empty):
            with suppress(InputError):  # it is refused when the table is read
                if place := folder.place_of(table.name, source.file, source.sheet):
                    claimed.add((place[0], folded(place[1])))
    return claimed


def _unused(folder: Folder, claimed: set[tuple[Path, str]]) -> list[Problem]:
    books = {path for path, _ in folder.sheets}
    places = [*((path, "") for path in folder.files if path not in books), *folder.sheets]
    message = f"was not read. If it holds records, name it under its table in {study_toml.FILE}"
    return [
        Problem(legible(path.name) + f" [{sheet}]" * bool(sheet), message=message)
        for path, sheet in places
        if not {(path, ""), (path, folded(sheet))} & claimed
    ]


def _match_ids(table: Input, parts: Sequence[Part], ids: set[str]) -> None:
    """A spreadsheet turns 001 into 1. An id that is nobody's goes to the one subject that it can mean, with a query."""

    def loose(name: str) -> str:
        return folded(name).lstrip("0")

    for part in (part for part in parts if table.subject in part.texts):
        if strangers := sorted(set(part.texts[table.subject].counts()) - ids - {""}):
            claims = Counter(map(loose, ids))
            owner = {loose(name): name for name in ids if claims[loose(name)] == 1}
            meant = {name: owner[loose(name)] for name in strangers if loose(name) in owner}
            part.texts[table.subject] = part.texts[table.subject].map(lambda name: meant.get(name, name))  # noqa: B023
            message = "differs from the subject's id only in leading zeros or letter case, and was taken for it"
            part.queries += [Problem(part.file, 0, part.headers[table.subject], meant[it], it, message) for it in meant]


def _coverage_errors(plan: Plan, checked: CheckedTable, ids: set[str]) -> list[Problem]:
    table, subjects = checked.table, plan.trial.subjects
    if not table.subject or any(part.errors for part in checked.parts):
        return []
    present = set(checked.ids.counts()) - {""}
    if table is subjects:
        return (
            []
            if len(checked.ids.codes)
            else [Problem(checked.file, message="has no rows; expected the trial's subjects")]
        )
    if not ids:
        return []
    if table.name == adjudication.NAME:
        return checked.problems(table.subject, dict.fromkeys(present - ids, f"is not a subject in {subjects.name}"))
    errors = []
    for part in checked.parts:
        if len(own := set(part.texts[table.subject].counts())) > 2 and not own & ids:
            message = f"holds none of the ids in {subjects.name}, such as {min(ids)!r}; check that it is the id column"
            errors.append(Problem(part.file, column=part.headers[table.subject], value=min(own), message=message))
    if errors:
        return errors
    if table in stakes_of(plan).lists:
        message = (
            f"is on this list but not in {subjects.name}, so would be in no analysis; add the subject there, or "
            "correct the id"
        )
        errors += checked.problems(table.subject, dict.fromkeys(present - ids, message))
    message = f"has no row; expected one for every subject in {subjects.name}"
    absent = ids - present if table.every_subject else set()
    return errors + [
        Problem(checked.file, subject=subject, message=message, field=(table.name, "")) for subject in absent
    ]


def _clock_errors(tables: list[CheckedTable], chosen: Settings) -> list[Problem]:
    days = [checked.clocks[True] for checked in tables if True in checked.clocks]
    dates = [checked.clocks[False] for checked in tables if False in checked.clocks]
    if days and dates:
        message = (
            f"holds study days, but {dates[0].column} in {dates[0].file} holds dates; expected one kind throughout"
        )
        return [replace(place, message=message) for place in days]
    if days and chosen.cutoff:
        return [Problem(study_toml.FILE, message="has a cutoff date, but the data give study days; remove it")]
    return []
