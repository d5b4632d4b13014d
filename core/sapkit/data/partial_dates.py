"""Settles partial dates within their limits, and queries dates that cannot be right."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sapkit.data.checks.checked_table import CheckedTable
from sapkit.data.mapping.part import sequence_column
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, Values, text_array
from sapkit.plan.columns import Column, Date


def settle_dates(
    study: Study, checked: CheckedTable, rows: Array, origins: Array, limits: Mapping[str, Array]
) -> dict[str, Values]:
    """The date columns on the chosen rows. `limits` holds, by name, the last day that each row's dates can be."""
    settled: dict[str, Values] = {}
    columns = [column for column in checked.table.columns if column.kind == "date"]
    for column in sorted(columns, key=lambda column: bool(_end_of(column))):
        own = {f"its end date, {_end_of(column)}": settled[_end_of(column)].data} if _end_of(column) else {}
        settled[column.name] = _settle(study, checked, column.name, rows, origins, {**limits, **own})
    return settled


def _end_of(column: Column) -> str:
    return column.ends if isinstance(column, Date) else ""


def _settle(
    study: Study, checked: CheckedTable, name: str, rows: Array, origins: Array, limits: Mapping[str, Array]
) -> Values:
    days, first, last = checked.values[name][rows].T
    span, rows = last - first, checked.sources(name, rows)
    imputed = text_array(["", "D", "M"])[(span > 0).astype(int) + (span > 31)]
    notes = np.full(len(rows), "", dtype=object)

    def query(marked: Array, message: str, *, general: bool = False) -> None:
        study.queries.update(replace(checked.problem(row, name, message), general=general) for row in rows[marked])

    message = "is a partial date that this plan does not impute, so it counts as missing where the day is needed"
    query((span > 0) & np.isnan(days), message, general=True)
    for what, limit in limits.items():
        capped = (days > limit) & (first <= limit)
        days = np.where(capped, limit, days)
        notes[capped] = f"imputed date capped at {what}"
        query(capped, f"would be imputed after {what}, and was capped there")
        query(first > limit, f"is after {what}; it was used as recorded")

    sequence = checked.texts(sequence_column(checked.table).name).take(rows)
    details = origins[rows], sequence, checked.texts(name, written=True).take(rows), imputed, notes, first, last
    return Values(days, study.cells.add(checked.table.name, name, checked.given[name].name, *details))
