"""Settles partial dates within their limits, and queries dates that cannot be right."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sapkit.data.checks.checked_table import CheckedTable
from sapkit.data.mapping.part import sequence_column
from sapkit.data.readers.sheet import Texts
from sapkit.evaluate.squeezing import blocks, taken
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, Values
from sapkit.plan.columns import Column, Date


def settle_dates(
    study: Study, checked: CheckedTable, rows: Array, origins: Array, limits: Mapping[str, Values]
) -> dict[str, Values]:
    """The date columns on the chosen rows. `limits` holds, by name, the last day that each row's dates can be."""
    settled: dict[str, Values] = {}
    columns = [column for column in checked.table.columns if column.kind == "date"]
    for column in sorted(columns, key=lambda column: bool(_end_of(column))):
        own = {f"its end date, {_end_of(column)}": settled[_end_of(column)]} if _end_of(column) else {}
        settled[column.name] = _settle(study, checked, column.name, rows, origins, {**limits, **own})
    return settled


def _end_of(column: Column) -> str:
    return column.ends if isinstance(column, Date) else ""


def _settle(
    study: Study, checked: CheckedTable, name: str, rows: Array, origins: Array, limits: Mapping[str, Values]
) -> Values:
    days, first, last = (Values(checked.values[name][:, part]).packed().take(rows) for part in range(3))
    rows, span = checked.sources(name, rows), np.concatenate([_span(first, last, it) for it in blocks(len(rows))])
    first, last = (first, last) if span.any() or (days.known != first.known).any() else (days, days)
    notes, capped_at = [""], np.zeros(len(rows), np.int8)

    def query(marked: Array, message: str, *, general: bool = False) -> None:
        study.queries.update(replace(checked.problem(row, name, message), general=general) for row in rows[marked])

    message = "is a partial date that this plan does not impute, so it counts as missing where the day is needed"
    query((span > 0) & ~days.known, message, general=True)
    for what, limit in limits.items():
        capped, is_after = (
            np.concatenate([dates.at(it) > limit.at(it) for it in blocks(len(rows))]) for dates in (days, first)
        )
        if (capped := capped & ~is_after & first.known).any():
            days = days.replaced(capped, Values(limit.data).packed())
        capped_at[capped] = len(notes)
        notes.append(f"imputed date capped at {what}")
        query(capped, f"would be imputed after {what}, and was capped there")
        query(is_after, f"is after {what}; it was used as recorded")

    texts = checked.texts(sequence_column(checked.table).name).take(rows), checked.texts(name, written=True).take(rows)
    remarks = (
        Texts(names, it) if it.any() else Texts.repeated("", len(it))
        for names, it in [(["", "D", "M"], span), (notes, capped_at)]
    )
    numbers = study.cells.add(
        checked.table.name, name, checked.given[name].name, taken(origins, rows), *texts, *remarks, first, last
    )
    return days.traced_to(numbers)


def _span(first: Values, last: Values, rows: slice) -> Array:
    """0 for a full date, 1 if the day is unknown, and 2 if the month is too."""
    days = last.at(rows) - first.at(rows)
    return (days > 0).astype(np.int8) + (days > 31)
