"""Reads a file as a sheet of text, one format a module."""

from __future__ import annotations

from pathlib import Path

from sapkit.data.readers import limits
from sapkit.data.readers.dataset_json import read_dataset_json
from sapkit.data.readers.delimited import read_delimited
from sapkit.data.readers.grid import Request
from sapkit.data.readers.sheet import Sheet, refusal
from sapkit.data.readers.statistical import STATISTICAL, read_statistical
from sapkit.data.readers.workbook import WORKBOOKS, read_workbook

EXTENSIONS = (".csv", ".tsv", ".txt", *WORKBOOKS, *STATISTICAL, ".json", ".ndjson")


def read_sheet(path: Path, request: Request) -> Sheet:
    extension = path.suffix.strip().lower()
    try:
        limits.check_size(path, request.file)
        if extension in WORKBOOKS:
            return read_workbook(path, request)
        if extension in STATISTICAL:
            return read_statistical(path, request)
        return (read_dataset_json if extension.endswith("json") else read_delimited)(path, request)
    except OSError as error:
        raise refusal(request.file, f"cannot be read: {error.strerror or error}") from error
    except MemoryError as error:
        raise refusal(request.file, "does not fit in this computer's memory; drop the columns not needed") from error
