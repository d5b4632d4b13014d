"""Reads a run folder back."""

from __future__ import annotations

import csv
import json
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

from sapkit.errors import UsageError
from sapkit.render.csv_text import from_cell
from sapkit.store import manifest, trace_format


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
    def plan(self) -> dict[str, Any]:
        try:
            return json.loads((self.folder / trace_format.PLAN).read_bytes())
        except (OSError, ValueError) as error:
            raise self._damaged(trace_format.PLAN, error) from error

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
