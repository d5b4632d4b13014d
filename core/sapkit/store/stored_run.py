"""Reads a run folder back."""

from __future__ import annotations

import csv
import json
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from sapkit.errors import UsageError
from sapkit.plan.plan import with_repeats
from sapkit.render.csv_text import from_cell
from sapkit.store import manifest, trace_format
from sapkit.store.evidence_file import EVIDENCE, StoredEvidence
from sapkit.store.result_files import RESULT_COLUMNS


class StoredRun:
    def __init__(self, folder: Path) -> None:
        found = manifest.read_manifest(folder)
        if found is None or found.get("shells"):
            raise UsageError(
                f"{folder} is not a run folder: expected one that sap run wrote, with its {manifest.FILE}."
            )
        if found["format_version"] > manifest.FORMAT_VERSION:
            raise UsageError(f"{folder} was written by a later version of sap. Upgrade sapkit to read it.")
        self.folder, self.manifest = folder, found

    @cached_property
    def altered(self) -> dict[str, str]:
        return manifest.altered_files(self.folder, self.manifest)

    @cached_property
    def plan(self) -> dict[str, Any]:
        return self.json(trace_format.PLAN)

    @cached_property
    def evidence(self) -> StoredEvidence | None:
        """None for a run of format 1."""
        if self.manifest["format_version"] < 2:
            return None
        try:
            return StoredEvidence(self.json(EVIDENCE))
        except (LookupError, TypeError, ValueError) as error:
            raise self._damaged(EVIDENCE, error) from error

    @cached_property
    def results(self) -> dict[str, list[dict[str, str]]]:
        """The rows of results.csv, by output."""
        found: dict[str, list[dict[str, str]]] = {}
        for row in self.rows("results.csv"):
            if row.keys() != set(RESULT_COLUMNS):
                raise self._damaged("results.csv", ValueError("its columns are not ours"))
            found.setdefault(row["output"], []).append(row)
        return found

    def select(self, ids: Sequence[str]) -> list[str]:
        """The outputs with these ids and their repeats; with none, all of them."""
        names = list(dict.fromkeys([*self.plan["printed"], *self.results]))
        return with_repeats(ids, names, "This run") if ids else names

    def json(self, name: str) -> dict[str, Any]:
        try:
            return json.loads((self.folder / name).read_bytes())
        except (OSError, ValueError) as error:
            raise self._damaged(name, error) from error

    @property
    def datasets(self) -> list[str]:
        return [name for name in self.manifest["outputs"] if name.startswith("datasets/") and name.endswith(".csv")]

    def rows(self, name: str, subject: str | None = None) -> Iterator[dict[str, str]]:
        try:
            with (self.folder / name).open(encoding="utf-8-sig", newline="") as file:
                reader = csv.reader(file)
                header = next(reader, [])
                for row in filter(None, reader):
                    if subject is None or from_cell(row[0]) == subject:
                        yield dict(zip(header, map(from_cell, row), strict=True))
        except (OSError, ValueError, csv.Error) as error:
            raise self._damaged(name, error) from error

    def _damaged(self, name: str, error: Exception) -> UsageError:
        return UsageError(f"{self.folder / name} is missing or damaged ({error}). Run the trial again.")
