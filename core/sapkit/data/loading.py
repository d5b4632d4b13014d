"""Reads an export into a study, or refuses it with all its problems at once."""

from __future__ import annotations

import math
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
from sapkit.data.export.folder import Folder
from sapkit.data.mapping import study_toml
from sapkit.data.mapping.mapper import parts_of
from sapkit.data.mapping.part import Part
from sapkit.data.readers.sheet import folded
from sapkit.data.reading import Export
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
    export = Export(plan, folder, chosen, inputs, blind is not None)
    parts, ids, unused = export.parts, export.ids, export.unused()
    message = f"would be ignored; name it {adjudication.NAME.lower()}"
    errors = [*export.errors, *(replace(it, message=message) for it in unused if "adjudic" in folded(it.file))]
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
    for file, _ in export.claimed:
        with suppress(OSError):  # whatever outputs are chosen, an export has one fingerprint
            folder.record(file)
    study = Study(plan, chosen.settings, text_array(sorted(ids)), blind=blind is not None, file_hashes=read)
    study.export_hashes = folder.hashes
    study.queries.update(unused, folder.queries)
    study.corrections = export.corrections
    study.study_days = any(True in checked.clocks for checked in tables.values())
    study.synthetic = any(part.synthetic for own in parts.values() for part in own)
    return cut(study, tables) if study.settings.as_of else attach_all(study, tables, {})[0]


def mapped(plan: Plan, folder: Folder) -> dict[Input, list[Part]]:
    """Where each table's rows are in the export's files."""
    chosen = study_toml.read_study_file(folder.path, plan.trial, [*plan.inputs, adjudication.adjudication_table(plan)])
    return Export(plan, folder, chosen, plan.inputs, blind=False).parts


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
