"""Gives a study the checked tables' rows, with their dates settled."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sapkit.data.checks.checked_table import CheckedTable
from sapkit.data.partial_dates import settle_dates
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, Rows, Values
from sapkit.plan.datasets import Input


def attach_all(
    study: Study, tables: dict[Input, CheckedTable], kept: dict[Input, Array]
) -> tuple[Study, dict[Input, Array]]:
    """Gives the study each table's `kept` rows, by default all. Also returns the numbers of those that it used."""
    trial, settings = study.plan.trial, study.settings
    last_day = {
        "the cut-off" if settings.as_of else "the database lock": np.full(len(study.subjects), settings.cutoff_day)
    }
    limits = last_day if settings.as_of or settings.cutoff else {}
    if trial.death is not None:
        # Death limits every other date, so it is settled first.
        draft = replace(study, inputs={}, queries=set(), chosen_rows={}, _computed={})
        for table in study.plan.inputs_of([trial.death]):
            _attach(draft, tables[table], limits, kept.get(table))
        limits["death"] = draft[trial.death].data
    return study, {table: _attach(study, checked, limits, kept.get(table)) for table, checked in tables.items()}


def _attach(study: Study, checked: CheckedTable, limits: dict[str, Array], kept: Array | None) -> Array:
    position, ids, table = {name: number for number, name in enumerate(study.subjects)}, checked.ids, checked.table
    subject = np.array([position.get(name, -1) if table.subject else 0 for name in ids.distinct], int)[ids.codes]
    kept = np.ones(len(subject), bool) if kept is None else kept
    message = f"is not a subject in {study.plan.trial.subjects.name}, so this row was not used"
    strangers = np.flatnonzero(kept & checked.used & (subject < 0))
    study.queries.update(checked.problem(row, table.subject, message) for row in strangers)
    study.queries.update(checked.queries_on(kept))
    rows = np.flatnonzero(kept & checked.used & (subject >= 0))
    forms = np.where(subject < 0, 0, checked.fingerprints([*checked.headings, *checked.dates]))
    numbers = [
        study.cells.add_rows(table.name, part.file, part.headers, part.lines, own, part.elsewhere)
        for part, own in zip(checked.parts, np.split(forms, checked.starts[1:-1]), strict=True)
    ]
    origins, own_limits = np.concatenate(numbers), {what: limit[subject[rows]] for what, limit in limits.items()}
    dates = settle_dates(study, checked, rows, origins, own_limits)
    columns = {name: dates.get(name) or Values(values[rows]) for name, values in checked.values.items()}
    study.inputs[table.name] = Rows(subject[rows], columns, checked.file, origins[rows])
    return rows
