"""Gives a study the checked tables' rows, with their dates settled."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sapkit.data.checks.checked_table import CheckedTable
from sapkit.data.partial_dates import settle_dates
from sapkit.evaluate.squeezing import LONG, rows_where, taken
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, Rows, Values, looked_up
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
        draft = replace(study, inputs={}, queries=set())
        for table in study.plan.inputs_of([trial.death]):
            _attach(draft, tables[table], limits, kept.get(table))
        limits["death"] = draft[trial.death].data
    return study, {table: _attach(study, checked, limits, kept.get(table)) for table, checked in tables.items()}


def _attach(study: Study, checked: CheckedTable, limits: dict[str, Array], kept: Array | None) -> Array:
    position, ids, table = {name: number for number, name in enumerate(study.subjects)}, checked.ids, checked.table
    subject = np.array([position.get(name, -1) if table.subject else 0 for name in ids.distinct], np.int32)[ids.codes]
    kept = np.ones(len(subject), bool) if kept is None else kept
    message = f"is not a subject in {study.plan.trial.subjects.name}, so this row was not used"
    strangers = np.flatnonzero(kept & checked.used & (subject < 0))
    study.queries.update(checked.problem(row, table.subject, message) for row in strangers)
    study.queries.update(checked.queries_on(kept))
    rows = rows_where(kept & checked.used & (subject >= 0))
    origins = _numbered_rows(study, checked, subject < 0)
    subject = taken(subject, rows)
    dates = settle_dates(study, checked, rows, origins, {what: looked_up(it, subject) for what, it in limits.items()})
    columns = {name: dates.get(name) or Values(values).packed().take(rows) for name, values in checked.values.items()}
    study.inputs[table.name] = Rows(
        subject if len(subject) >= LONG else subject.astype(int), columns, checked.file, taken(origins, rows)
    )
    return rows


def _numbered_rows(study: Study, checked: CheckedTable, is_stranger: Array) -> Array:
    forms = checked.fingerprints([*checked.headings, *checked.dates])
    forms[is_stranger] = 0
    numbers = [
        study.cells.add_rows(checked.table.name, part.file, part.headers, part.lines, own, part.elsewhere)
        for part, own in zip(checked.parts, np.split(forms, checked.starts[1:-1]), strict=True)
    ]
    return np.concatenate(numbers) if len(numbers) > 1 else numbers[0]
