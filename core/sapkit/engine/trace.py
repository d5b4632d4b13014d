"""Writes the folder `trace` of a run."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from sapkit.derive.time_to_event import AT_CUTOFF, TimeToEvent
from sapkit.engine.datasets import DataTable, Field, sources_of
from sapkit.engine.runner import Run
from sapkit.engine.sources import cells_behind, records_behind
from sapkit.evaluate.grouping import crossed, pick
from sapkit.evaluate.lineage import Trail
from sapkit.evaluate.values import Array, Values, text_array
from sapkit.exhibit.exhibit import Exhibit
from sapkit.exhibit.results import Result
from sapkit.plan import Variable
from sapkit.plan.expression import Expression
from sapkit.store.evidence_file import EVIDENCE, evidence_json
from sapkit.store.trace_format import CANDIDATES, CELLS, CORRECTIONS, DIGITS, EXCLUSIONS, NOT_PRINTED, PLAN, compact
from sapkit.wording.specification import specification

_CELL = {"FILE": "file", "COLUMN": "column", "TEXT": "text", "IMPUTED": "imputed", "NOTE": "note"}


def of_results(run: Run) -> Iterator[tuple[str, Iterable[bytes]]]:
    yield EVIDENCE, evidence_json(run.marks, run.study.subjects.tolist(), run.exhibits)
    yield PLAN, [f"{json.dumps(_description(run), indent=1)}\n".encode()]


def of_datasets(run: Run) -> Iterator[tuple[str, Iterable[bytes]]]:
    study = run.study
    columns: dict[str, Expression] = {name: study.plan.subject_columns[name] for name in run.datasets["adsl"].own}
    dates: list[tuple[Expression, Trail]] = []
    yield CANDIDATES, _stacked(run, list(_candidates(run, len(columns) * len(study.subjects), dates))).csv_pieces()
    yield EXCLUSIONS, _stacked(run, list(_exclusions(run))).csv_pieces()
    if not study.blind:  # a cell's place in the export could betray the arm
        written = [it for it in study.plan.datasets if it.name.lower() in run.datasets]
        records = {it.name: partial(records_behind, study, it) for it in written}
        yield CELLS, compact({"marks": run.marks, "cells": cells_behind(study, columns, dates), "records": records})
        if study.corrections:
            listed = [it._asdict() for it in sorted(study.corrections)]
            yield CORRECTIONS, compact({"marks": run.marks, "corrections": listed})


def _description(run: Run) -> dict[str, Any]:
    plan, shown = run.study.plan, run.datasets["adsl"].own
    named = {*shown, *(it.name for it in [*plan.populations, *run.endpoints]), *(it.name for it in plan.datasets)}
    return {
        "marks": run.marks,
        "populations": [
            {"name": it.name, "label": it.label, "rule": it.rule, "section": it.section} for it in plan.populations
        ],
        "endpoints": [
            {
                "name": it.name,
                "label": it.label,
                "rule": it.rule(),
                "section": it.section,
                "traced": run.blinding.traces(it),
            }
            for it in run.endpoints
        ],
        "outcomes": [it.name for it in plan.endpoints if isinstance(it, Variable)],
        "labels": {name: field.label for name, field in shown.items()},
        "levels": {name: _levels(plan.subject_columns[name]) for name in shown},
        "rules": {it.name: it.lines for own in specification(plan).values() for it in own if it.name in named},
        "titles": {it.output.name: it.title for it in run.exhibits},
        "printed": {it.output.name: _printing(it) for it in run.exhibits},
    }


def _levels(variable: Variable) -> dict[str, str]:
    levels = {"Y": "Yes", "N": "No"} if variable.kind == "condition" else variable.levels or {}
    return {code: label for code, label in levels.items() if code != label}


def _printing(exhibit: Exhibit) -> str:
    """A letter for each of the output's rows of results.csv."""
    entries = [entry for line in exhibit.lines for entry in line.cells.values()]
    entries += [entry for header in exhibit.ranks for entry in header]
    printed = {part for entry in entries for part in entry if isinstance(part, Result)}
    return "".join(
        DIGITS.get(str(it.digits), str(it.digits)[0]) if exhibit.chart or it in printed else NOT_PRINTED
        for it in exhibit.results.values()
    )


def _stacked(run: Run, parts: list[tuple[Array, dict[str, Array | str]]]) -> DataTable:
    subject = np.concatenate([np.empty(0, int), *(own for own, _ in parts)])
    order = np.argsort(subject, kind="stable")
    columns = {
        name: np.concatenate([np.broadcast_to(text_array(values[name]), len(own)) for own, values in parts])[order]
        for name in (parts[0][1] if parts else ())
    }
    return DataTable(
        "", run.study, subject[order], {name: Field("", "category", Values(it)) for name, it in columns.items()}
    )


def _candidates(
    run: Run, item: int, trails: list[tuple[Expression, Trail]]
) -> Iterator[tuple[Array, dict[str, Array | str]]]:
    """Numbers them from `item`, and adds each source's rows to the `trails`."""
    study = run.study
    for endpoint in (it for it in run.endpoints if isinstance(it, TimeToEvent) and run.blinding.traces(it)):
        outcomes = study[endpoint].derived or study[endpoint]
        followed = np.flatnonzero(outcomes.description == AT_CUTOFF)
        blank = dict.fromkeys(["ROW", *_CELL, "ITEM"], "")
        named = {"PARAMCD": endpoint.name, "ROLE": "censor", "SOURCE": AT_CUTOFF}
        yield followed, {**named, "DATE": str(study.settings.as_of), "DECIDED": "Y", **blank}
        for role, description, variable in endpoint.candidates():
            dates, subject = study[variable], study.subject_of(variable.table)
            # A partial date that is not imputed has a cell but no value.
            rows = np.flatnonzero((dates.known | (dates.traced >= 0)) & outcomes.start.known[subject])
            # Several records may point to one cell, as the lesions of an assessment do.
            rows = rows[np.unique(crossed(dates.at(rows), subject[rows], dates.traced[rows]), return_index=True)[1]]
            cells, subject = sources_of(study, dates.traced[rows]), subject[rows]
            won = (outcomes.description[subject] == description) & (outcomes.end.traced[subject] == dates.traced[rows])
            # Computed dates may share their cell, as those counted from randomization do.
            off = np.abs(dates.at(rows) - outcomes.end.data[subject])
            won &= pick(subject, len(study.subjects), won, off)[subject] == np.arange(len(rows))
            keep = dates.known[rows] | (cells["imputed"] != "")
            columns = {
                "DATE": study.texts(dates.at(rows), "date"),
                "DECIDED": study.texts(won & dates.known[rows], "condition"),
                "ROW": study.texts(cells["row"], "number"),
                **{name: cells[field] for name, field in _CELL.items()},
            }
            named = {"PARAMCD": endpoint.name, "ROLE": role, "SOURCE": description}
            items, item = item + np.arange(keep.sum()), item + int(keep.sum())
            trails.append((variable, Trail(items, rows[keep])))
            kept = {name: values[keep] for name, values in columns.items()}
            yield subject[keep], {**named, **kept, "ITEM": text_array(list(map(str, items.tolist())))}


def _exclusions(run: Run) -> Iterator[tuple[Array, dict[str, Array | str]]]:
    study = run.study
    for population in study.plan.populations:
        why = population.why_not
        if why is not None and f"{population.name}FL" in run.datasets["adsl"].own and not run.blinding.withholds(why):
            subject = np.flatnonzero(~study[population.where].data & study[why].known)
            reasons = text_array([(why.levels or {}).get(code, code) for code in study[why].data[subject]])
            yield subject, {"POPULATION": population.name, "REASON": reasons}
