"""Values of one table that are at odds with each other."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from sapkit.data.checks.checked_table import CheckedTable
from sapkit.evaluate.grouping import crossed
from sapkit.evaluate.values import Array
from sapkit.plan import Category, Number
from sapkit.plan.columns import unlikely

# SDTM's columns that the dictionary fixes for a term.
_OF_A_TERM = ("BODSYS", "SOC", "PTCD")


def query_unlikely_for_its_test(checked: CheckedTable) -> None:
    for column in (it for it in checked.table.columns if isinstance(it, Number) and it.plausible_by):
        test, ranges = column.plausible_by or ("", {})
        for code, (low, high) in ranges.items():
            outside = (checked.values[column.name] < low) | (checked.values[column.name] > high)
            checked.query(outside & (checked.values[test] == code), column.name, unlikely(low, high))


def give_each_term_one_class(checked: CheckedTable) -> None:
    """A term on two rows of a table would be undercounted on both."""
    for term in (name for name in checked.values if name.endswith("DECOD")):
        for name in (it for it in (term.removesuffix("DECOD") + end for end in _OF_A_TERM) if it in checked.values):
            terms, values, known = checked.values[term], checked.values[name], checked.known(name)
            # Every class has an "Other" of its own.
            rows = checked.used & checked.known(term) & ~checked.texts(term).where(lambda it: it[:5].lower() == "other")
            classes: dict[str, Counter[object]] = defaultdict(Counter)
            for (own, value), times in Counter(zip(terms[rows & known], values[rows & known], strict=True)).items():
                classes[own][value] = times
            for own in {*terms[rows & ~known], *(it for it, found in classes.items() if len(found) > 1)} & set(classes):
                _unify(checked, name, rows & (terms == own), classes[own])


def _unify(checked: CheckedTable, name: str, rows: Array, found: Counter[object]) -> None:
    (usual, most), *others = sorted(found.items(), key=lambda it: (-it[1], str(it[0])))
    values, is_tie = checked.values[name], bool(others) and others[0][1] == most
    shown = usual if isinstance(usual, str) else f"{usual:.0f}"
    message = f"is not the same on all records of this term; they all count under {shown!r}, the commonest"
    checked.query(rows & ((values != usual) | is_tie), name, message)
    values[rows] = usual


def query_order(checked: CheckedTable) -> None:
    """A cycle, visit or operation that is dated before one with a lower number."""
    table = checked.table
    counters = {it.name: _numbers(checked, it) for it in table.columns if it.name in [*table.key, *checked.headings]}
    series = [
        it.name
        for it in table.columns
        if it.kind == "category" and (it.required or it.name in table.key) and it.name not in checked.headings
    ]
    for name, numbers in counters.items():
        if numbers is not None and checked.dates and table.subject and name != "FORM":
            within = table.key if name in table.key else series
            groups = crossed(checked.ids.codes, *(checked.texts(it).codes for it in within if it != name))
            _query_order(checked, name, checked.dates[0], numbers, groups)


def _numbers(checked: CheckedTable, column: object) -> Array | None:
    if isinstance(column, Number) and column.whole:
        return checked.values[column.name]
    is_heading = isinstance(column, Category) and column.name in checked.headings
    if isinstance(column, Category) and is_heading and all(map(str.isdigit, column.labels)):
        texts = checked.texts(column.name)
        one_of_each = dict(zip(*np.unique(texts.codes, return_index=True), strict=True))
        values = checked.values[column.name]
        each = [
            float(values[one_of_each[n]] or "nan") if n in one_of_each else np.nan for n in range(len(texts.distinct))
        ]
        return np.array(each)[texts.codes]
    return None


def _query_order(checked: CheckedTable, name: str, date: str, numbers: Array, groups: Array) -> None:
    _, first, last = checked.values[date].T
    rows = np.flatnonzero(checked.used & ~np.isnan(numbers) & ~np.isnan(first))
    rows = rows[np.lexsort([first[rows], numbers[rows], groups[rows]])]
    # Each number's earliest record stands for it, and is held against that of the number before.
    rows = rows[np.unique(crossed(groups[rows], numbers[rows]), return_index=True)[1]]
    before, after = rows[:-1], rows[1:]
    wrong = (groups[before] == groups[after]) & (last[after] < first[before])
    for earlier, row in zip(before[wrong], after[wrong], strict=True):
        message = (
            f"is before the date in {checked.cite(earlier, row)}, whose {name} is lower; both were used as recorded"
        )
        checked.queries.append(replace(checked.problem(row, date, message), general=True))
