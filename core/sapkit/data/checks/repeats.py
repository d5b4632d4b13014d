"""The same row twice, and two different entries of one thing. The order of the rows never decides."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from sapkit.data.checks.checked_table import CheckedTable
from sapkit.data.mapping.part import sequence_column
from sapkit.data.readers.sheet import folded, is_blank
from sapkit.evaluate.grouping import crossed
from sapkit.evaluate.squeezing import blocks
from sapkit.evaluate.values import Array
from sapkit.plan.plan import Plan
from sapkit.plan.stakes import stakes_of


def count_once(checked: CheckedTable) -> None:
    """Rows are compared in all their file's columns: two events may differ only in one that the plan does not read."""
    table = checked.table
    cited, sequence = table.subject or table.headers[0], folded(sequence_column(table).name)
    for rows in _groups(checked.fingerprints(checked.values), checked.used):
        first_of: dict[object, int] = {}
        for row in rows:
            part, own = checked.place(row)
            cells = {
                key: it for key, column in part.sheet.columns.items() if not is_blank(it := column[part.rows[own]])
            }
            content = {
                key: it for key, it in cells.items() if key != sequence and not part.sheet.about[key].is_bookkeeping
            }
            read = tuple(checked.texts(name)[row] for name in table.headers)
            whole = first_of.setdefault((read, frozenset(cells.items())), row)
            alike = first_of.setdefault((read, frozenset(content.items()), None), row)
            if whole != row:
                checked.used[row] = False
                message = f"repeats {checked.cite(whole, row)} in every column, and was counted once"
                checked.queries.append(checked.problem(row, cited, message))
            elif alike != row and not _has_key(checked):
                message = f"differs from {checked.cite(alike, row)} only in its sequence number; both were used"
                checked.queries.append(checked.problem(row, cited, message))


def settle_entries(plan: Plan, checked: CheckedTable, as_of: float) -> None:
    table = checked.table
    if _has_key(checked):
        keys = crossed(checked.ids.codes, *map(checked.comparable, table.key))
        placed = checked.used & checked.ids.where(bool) if table.subject else checked.used.copy()
        for name in table.key:
            placed &= checked.known(name) | checked.blank(name)  # an unreadable key is refused as it is
        for rows in _groups(keys, placed):
            _merge(plan, checked, _by_declared_rule(checked, _already_made(checked, rows, as_of)))
    for column in (it for it in table.columns if it.per_subject):
        values, known = checked.comparable(column.name), checked.known(column.name) & checked.used
        pairs = crossed(checked.ids.codes, values)
        distinct = np.zeros_like(known)
        distinct[np.flatnonzero(known)[np.unique(pairs[known], return_index=True)[1]]] = True
        for rows in _groups(checked.ids.codes, distinct):
            _dispute(plan, checked, column.name, rows, "expected one value for each subject")
            checked.erase(column.name, checked.ids.codes == checked.ids.codes[rows[0]])


def _has_key(checked: CheckedTable) -> bool:
    return bool(checked.table.key) or (checked.table.one_per_subject and not checked.table.several)


def _groups(keys: Array, among: Array) -> Iterator[list[int]]:
    """The rows of each key that occurs more than once."""
    ordered = keys[among]
    ordered.sort()
    ordered = ordered[1:][ordered[1:] == ordered[:-1]]
    if not len(ordered):
        return
    repeated = [ordered.take(np.searchsorted(ordered, keys[it]), mode="clip") == keys[it] for it in blocks(len(keys))]
    rows = np.flatnonzero(among & np.concatenate(repeated))
    rows = rows[np.argsort(keys[rows], kind="stable")]
    for group in np.split(rows, np.flatnonzero(keys[rows][1:] != keys[rows][:-1]) + 1):
        yield group.tolist()


def _already_made(checked: CheckedTable, rows: list[int], as_of: float) -> list[int]:
    """An entry that gives way to one made after the cut-off still stood on that day."""
    if checked.table.latest not in checked.dates:
        return rows
    later = [row for row in rows if checked.values[checked.table.latest][row, 1] > as_of]
    if len(later) == len(rows):
        return rows
    checked.used[later] = False
    return [row for row in rows if row not in later]


def _by_declared_rule(checked: CheckedTable, rows: list[int]) -> list[int]:
    """The entries that remain. One that lacks the deciding value could be the one to use, so then all do."""
    table = checked.table
    name = table.latest or table.earliest
    if not name or not checked.known(name)[rows].all():
        return rows
    values = checked.comparable(name)[rows].tolist()
    best = max(values) if table.latest else min(values)
    winners = [row for row, value in zip(rows, values, strict=True) if value == best]
    for row in (it for it in rows if it not in winners):
        which = f"{'later' if table.latest else 'earlier'} entry in {checked.cite(winners[0], row)}"
        checked.used[row] = False
        checked.queries.append(checked.problem(row, table.subject or name, f"gives way to the {which}, which was used"))
    return winners


def _merge(plan: Plan, checked: CheckedTable, rows: list[int]) -> None:
    table, (kept, *others) = checked.table, rows
    expected = f"expected one row for each {' and '.join(['subject'] * bool(table.subject) + table.key)}"
    for name in checked.values if others else ():
        values = checked.values[name]
        filled = [row for row in rows if _is_filled(values[row])]
        if values.ndim == 2 and filled:  # a date agrees with a partial one that holds it
            best = min(filled, key=lambda row: values[row, 2] - values[row, 1])
            rivals = [
                row for row in filled if not values[row, 1] <= values[best, 1] <= values[best, 2] <= values[row, 2]
            ]
        else:
            best, rivals = next(iter(filled), kept), [row for row in filled if values[row] != values[filled[0]]]
        if rivals:
            _dispute(plan, checked, name, [best, *rivals], expected)
            checked.erase(name, [kept])
            checked.used[kept] &= not checked.given[name].required
        elif best != kept:
            checked.borrow(name, kept, best)
    for row in others:
        checked.used[row] = False
        message = f"is a second entry of {checked.cite(kept, row)}; the two count as one record"
        checked.queries.append(checked.problem(row, table.subject or table.key[0], message))


def _is_filled(value: object) -> bool:
    return bool(value) if isinstance(value, str) else not np.isnan(value).all()  # type: ignore[call-overload]


def _dispute(plan: Plan, checked: CheckedTable, name: str, rows: list[int], expected: str) -> None:
    table, first = checked.table, rows[0]
    variable = table.each[name]
    is_vital = variable in stakes_of(plan).deciding or variable is plan.trial.death
    is_vital |= checked.given[name].required and stakes_of(plan).can_spare_no_row(table)
    for row in rows[1:]:
        differs = f"differs from {checked.cite(first, row)} ({checked.texts(name, written=True)[first]!r})"
        if is_vital:
            checked.errors.append(checked.problem(row, name, f"{differs}; {expected}, so keep the right one"))
        else:
            checked.queries.append(checked.problem(row, name, f"{differs}, so neither value was used"))
