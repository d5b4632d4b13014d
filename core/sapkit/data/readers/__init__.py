"""Reads a file as a sheet of text, one format a module."""

from __future__ import annotations

from pathlib import Path

from sapkit.data.readers import limits
from sapkit.data.readers.dataset_json import read_dataset_json
from sapkit.data.readers.delimited import read_delimited
from sapkit.data.readers.grid import Request
from sapkit.data.readers.kinds import STATISTICAL, WORKBOOKS, expect_readable, kind_of
from sapkit.data.readers.sheet import Sheet, refusal
from sapkit.data.readers.statistical import read_statistical
from sapkit.data.readers.workbooks import read_workbook

# The files among which a table is looked for by its name.
EXTENSIONS = ".csv .tsv .txt .xlsx .xlsm .xls .ods .sas7bdat .xpt .sav .zsav .dta .json .ndjson".split()  # noqa: SIM905


def read_sheet(path: Path, request: Request) -> Sheet:
    try:
        limits.check_size(path, request.file)
        expect_readable(kind := kind_of(path), request.file)
        if kind in WORKBOOKS:
            return read_workbook(path, kind, request)
        if kind in STATISTICAL:
            return read_statistical(path, kind, request)
        return (read_dataset_json if kind == "json" else read_delimited)(path, request)
    except OSError as error:
        raise refusal(request.file, f"cannot be read: {error.strerror or error}") from error
    except MemoryError as error:
        raise refusal(request.file, "does not fit in this computer's memory; drop the columns not needed") from error
