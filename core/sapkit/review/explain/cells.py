"""The cells that made a subject's values, in words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import groupby
from typing import Any, NamedTuple

from sapkit.store import trace_format
from sapkit.store.stored_run import StoredRun


class Cited(NamedTuple):
    """A cell of the export, which has a `file`; a cell of a derived dataset, which has a `row`; a named value; or
    a remark, which has no name.
    """

    file: str
    row: int
    column: str
    name: str
    text: str


class StoredCells:
    """Those of some items. There are none in a blind run, or in one of format 1."""

    def __init__(self, run: StoredRun, items: Collection[int]) -> None:
        self.are_stored = trace_format.CELLS in run.manifest["outputs"]
        content: dict[str, Any] = run.json(trace_format.CELLS) if self.are_stored else {"cells": [], "records": {}}
        self._labels, self._records = run.plan["labels"], content["records"]
        self._of: dict[int, list[Cited]] = defaultdict(list)
        for part in content["cells"]:
            for item, cell in zip(part["items"], part["cells"], strict=True):
                if item in items:
                    place = part.get("file", ""), part["rows"][cell] if "rows" in part else 0, part.get("column", "")
                    self._of[item].append(Cited(*place, part["name"], part["texts"][cell]))

    def of(self, item: int) -> list[Cited]:
        return sorted(set(self._of[item]), key=lambda it: (not it.name, not it.file, it.file, it.row, it.name))

    def told(self, cells: Iterable[Cited]) -> Iterator[str]:
        """A line for each row."""
        for (file, row, _), own in groupby(cells, lambda it: (it.file, it.row, it.file or it.name.partition(".")[0])):
            first, *others = own
            values = "; ".join(
                f"{it.column or it.name.rpartition('.')[2]} = {it.text or 'missing'}"
                for it in [first, *others]
                if "." in it.name or not row
            )
            if not first.name:
                yield first.text
            elif row:
                yield f"{file or first.name.partition('.')[0]}, row {row}{values and ': '}{values}"
            else:
                yield values + (f"  ({self._labels[first.name]})" if first.name in self._labels else "")

    def records(self, dataset: str, positions: Collection[int]) -> dict[int, str]:
        """The export's rows behind these rows of a dataset, if they are known."""
        stored = self._records.get(dataset)
        if stored is None:
            return {}
        found: dict[int, dict[str, set[int]]] = {stored["groups"][it]: defaultdict(set) for it in positions}
        for part in stored["files"]:
            for group, row in zip(part["groups"], part["rows"], strict=True):
                if group in found:
                    found[group][part["file"]].add(row)
        return {
            it: "; ".join(f"{file}, {_ranges(rows)}" for file, rows in found[stored["groups"][it]].items())
            for it in positions
        }


def _ranges(rows: Collection[int]) -> str:
    runs = [[row for _, row in own] for _, own in groupby(enumerate(sorted(rows)), lambda it: it[1] - it[0])]
    return f"row{'s' * (len(rows) > 1)} " + ", ".join(f"{it[0]}" + f"-{it[-1]}" * (len(it) > 1) for it in runs)
