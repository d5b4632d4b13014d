"""Gathers the cells behind each derived value, and the export's rows behind each row of a dataset."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from sapkit.derive.time_to_event import Outcomes
from sapkit.evaluate.lineage import Column, End, Trail, lineage
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, Rows, Values, text_array
from sapkit.plan import Dataset, Input
from sapkit.plan import operations as op
from sapkit.plan.expression import Expression

_IMPUTED = {"D": "day imputed", "M": "day and month imputed"}


def cells_behind(
    study: Study, columns: dict[str, Expression], others: Iterable[tuple[Expression, Trail]]
) -> Iterator[dict[str, Any]]:
    """The items of the `columns` come first: each column's in turn, by subject."""
    everyone = np.arange(len(study.subjects))
    own = [(it, Trail(number * len(everyone) + everyone, everyone)) for number, it in enumerate(columns.values())]
    names = {
        it: name for name, it in reversed(columns.items()) if not isinstance(it.operation, op.ColumnOf | op.Constant)
    }
    found = lineage(study, [*own, *others], names)
    for end in list(found):
        yield from _described(study, end, found.pop(end), names)


def _described(study: Study, end: End, trail: Trail, names: dict[Expression, str]) -> Iterator[dict[str, Any]]:
    rows, cells = np.unique(trail.rows, return_inverse=True)
    if isinstance(end, str):
        yield _part({"name": ""}, trail.items, cells, text_array([end]))
        return
    if not isinstance(end, Column):
        name = names[end] if isinstance(end, Expression) else end.name
        texts = (
            _texts(study, end, study[end].take(rows)) if isinstance(end, Expression) else _outcomes(study, end, rows)
        )
        yield _part({"name": name}, trail.items, cells, texts)
        return
    table: Rows = study[end.dataset]
    texts, head = text_array([""] * len(rows)), {"name": ".".join(filter(None, [end.dataset.name, end.name]))}
    if isinstance(end.dataset, Dataset) and end.name:
        texts = _texts(study, end.dataset[end.name], table.columns[end.name].take(rows), isinstance(end.dataset, Input))
    if table.origin is None or not isinstance(end.dataset, Input):
        yield _part(head, trail.items, cells, texts, rows + 2)
        return
    for file, column, among, lines in study.cells.places(table.origin[rows], end.name):
        place = np.full(len(rows), -1)
        place[among] = np.arange(len(among))
        own = Trail(trail.items, cells).to(place)
        yield _part(head | {"file": file, "column": column}, own.items, own.rows, texts[among], lines)


def _part(head: dict[str, str], items: Array, cells: Array, texts: Array, rows: Array | None = None) -> dict[str, Any]:
    numbered = {} if rows is None else {"rows": rows}
    return {**head, **numbered, "texts": texts, "items": items, "cells": cells}


def _texts(study: Study, variable: Expression, values: Values, is_input: bool = False) -> Array:
    if variable.kind == "category":
        return values.mapped(lambda code: str((variable.levels or {}).get(code, code)), object).data
    if variable.kind == "condition":
        return text_array(["No", "Yes"])[values.data.astype(int)]
    texts = study.texts(values.data, variable.kind)
    if is_input and values.cells is not None:
        cells = study.cells.describe(values.cells)
        for row in np.flatnonzero((cells["imputed"] != "") | (cells["note"] != "")):
            done = _IMPUTED.get(cells["imputed"][row], "") if texts[row] else "a partial date"
            notes = "; ".join(filter(None, [done, cells["note"][row]]))
            texts[row] = f"{texts[row] or 'missing'} (recorded as {cells['text'][row]}: {notes})"
    return texts


def _outcomes(study: Study, endpoint: Any, subjects: Array) -> Array:
    found: Outcomes = study[endpoint]
    days = study.texts(found.end.data[subjects], "date")
    return text_array([day and f"{it}, {day}" for it, day in zip(found.description[subjects], days, strict=True)])


def records_behind(study: Study, dataset: Dataset) -> dict[str, Any] | None:
    """For each row of the dataset its group, and for each file the group and number of each row that was used."""
    made_from = study[dataset].made_from
    if made_from is None:
        return None
    sources, group = np.unique(made_from.own, return_inverse=True)
    trail = Trail(*[np.arange(len(sources), dtype=np.int32)] * 2).back(replace(made_from, own=sources))
    table: Rows = study[made_from.table]
    while table.made_from is not None:
        trail, table = trail.back(table.made_from), study[table.made_from.table]
    if table.origin is None:
        return None
    files = (
        {"file": file, "groups": trail.items[among], "rows": lines}
        for file, _, among, lines in study.cells.places(table.origin[trail.rows], "")
    )
    return {"groups": group, "files": files}
