"""trace/evidence.json: for each row of results.csv, who was counted, or the rows and the method of its estimate.

Sets, columns and calculations are each written once, and cited by their place in their list. docs/outputs.md has the
layout.
"""

from __future__ import annotations

import hashlib
from base64 import b64decode, b64encode
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from sapkit.evaluate.values import Array, text_array
from sapkit.exhibit.evidence import Calculation, Counted, Estimate, Evidence, Percent
from sapkit.exhibit.exhibit import Exhibit
from sapkit.exhibit.places import Place, places_of
from sapkit.store import trace_format

EVIDENCE = "trace/evidence.json"


class _Writer:
    def __init__(self) -> None:
        self.sets: dict[Counted, int] = {}
        self.calculations: dict[Calculation, int] = {}
        self.columns: list[tuple[Calculation, str]] = []
        self._columns: dict[Any, int] = {}

    def entry(self, it: Evidence | None) -> Any:
        if isinstance(it, Counted):
            return self.sets.setdefault(it, len(self.sets))
        if isinstance(it, Percent):
            return [self.entry(it.part), self.entry(it.whole)]
        if isinstance(it, Estimate):
            at = {"calculation": self._number(it.at)} if isinstance(it.at, Calculation) else it.at
            return [self._number(it.calculation), it.what, at, it.part, it.scale]
        return None

    def _number(self, calculation: Calculation) -> int:
        return self.calculations.setdefault(calculation, len(self.calculations))

    def calculation(self, it: Calculation) -> dict[str, Any]:
        columns = {name: self._column(it, name) for name in it.columns}
        return {"method": it.method, "options": dict(it.options), "rows": self.entry(it.rows), "columns": columns}

    def _column(self, it: Calculation, name: str) -> int:
        is_text = (values := it.columns[name]).dtype.kind == "O"
        content = repr(_listed(values)).encode() if is_text else values.astype(float).tobytes()
        number = self._columns.setdefault((is_text, hashlib.sha256(content).digest()), len(self.columns))
        self.columns += [(it, name)] * (number == len(self.columns))
        return number


def _listed(values: Array) -> list[str | None] | Array:
    if values.dtype.kind == "O":
        return [it if isinstance(it, str) else None for it in values.tolist()]
    return values.astype(float)


def _places(exhibit: Exhibit) -> dict[str, Any]:
    rows: dict[tuple[str, ...], int] = {}
    columns: dict[tuple[str, ...], int] = {}
    places = places_of(exhibit)
    row = np.array([rows.setdefault(it.row, len(rows)) for it in places], int)
    column = np.array([columns.setdefault(it.column, len(columns)) for it in places], int)
    return {"rows": list(rows), "columns": list(columns), "row": row, "column": column}


def evidence_json(marks: Sequence[str], subjects: Sequence[str], exhibits: Sequence[Exhibit]) -> Iterator[bytes]:
    writer = _Writer()
    results = {it.output.name: None if it.evidence is None else list(map(writer.entry, it.evidence)) for it in exhibits}
    places = {it.output.name: _places(it) for it in exhibits if not it.is_private}
    calculations = list(map(writer.calculation, writer.calculations))
    sets = (it.subjects if it.is_list else b64encode(it.packed).decode() for it in writer.sets)
    content: dict[str, Any] = {
        "marks": list(marks),
        "subjects": list(subjects),
        "sets": sets,
        "columns": (_listed(it.columns[name]) for it, name in writer.columns),
    }
    return trace_format.compact(content | {"calculations": calculations, "results": results, "places": places})


class StoredEvidence:
    """`subjects` are the ids, and `of` gives an output's evidence in the order of its results."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self.subjects, self._results = text_array(content["subjects"]), content["results"]
        self._places = content["places"]
        self._sets = [
            Counted(b64decode(it)) if isinstance(it, str) else Counted.of(np.array(it, int)) for it in content["sets"]
        ]
        columns = [
            text_array(it) if any(isinstance(value, str) for value in it) else np.array(it, float)
            for it in content["columns"]
        ]
        self._calculations = [
            Calculation(
                it["method"],
                self._sets[it["rows"]],
                {name: columns[own] for name, own in it["columns"].items()},
                it["options"],
            )
            for it in content["calculations"]
        ]

    @property
    def outputs(self) -> list[str]:
        return list(self._results)

    def of(self, output: str) -> list[Evidence | None] | None:
        """None if it is withheld."""
        entries = self._results.get(output, [])
        return None if entries is None else list(map(self._entry, entries))

    def places(self, output: str) -> list[Place]:
        it = self._places[output]
        pairs = zip(it["row"], it["column"], strict=True)
        return [Place(tuple(it["rows"][row]), tuple(it["columns"][column])) for row, column in pairs]

    def _entry(self, it: Any) -> Evidence | None:
        if not isinstance(it, list):
            return None if it is None else self._sets[it]
        if len(it) == 2:
            return Percent(self._sets[it[0]], self._sets[it[1]])
        calculation, what, at, part, scale = it
        at = self._calculations[at["calculation"]] if isinstance(at, dict) else at
        return Estimate(self._calculations[calculation], what, at, part, scale)
