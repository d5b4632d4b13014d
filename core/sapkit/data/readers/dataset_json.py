"""CDISC Dataset-JSON, versions 1.0 and 1.1; the latter also with one row a line."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any

import numpy as np

from sapkit.data.readers import limits
from sapkit.data.readers.grid import Request, cell_text
from sapkit.data.readers.sheet import Sheet, Texts, refusal


def read_dataset_json(path: Path, request: Request) -> Sheet:
    try:
        names, rows, promised = _contents(path)
        widths = {len(row) if isinstance(row, list) else -1 for row in rows}
    except (ValueError, RecursionError) as error:
        raise refusal(request.file, f"cannot be read as Dataset-JSON ({error}); it may be cut short") from error
    except (KeyError, TypeError, AttributeError, IndexError) as error:
        raise refusal(request.file, "is not CDISC Dataset-JSON; expected its columns and rows") from error
    limits.check_rows(len(rows), request.file)
    if promised not in (None, len(rows)):
        raise refusal(request.file, f"has {len(rows)} rows, but says that it has {promised}; it may be cut short")
    if widths - {len(names)}:
        raise refusal(request.file, f"has a row that does not hold one value for each of its {len(names)} columns")
    columns = [Texts.of(cell_text(row[position]) for row in rows) for position in range(len(names))]
    return Sheet.of(request.file, names, columns, np.arange(1, len(rows) + 1), "sas")


def _contents(path: Path) -> tuple[list[str], list[Any], Any]:
    content = path.read_bytes()
    if path.suffix.strip().lower() == ".ndjson" or re.match(rb"[^\n]*\}\s*\n\[", content):
        dataset, *rows = (json.loads(line) for line in content.splitlines() if line.strip())
        dataset["rows"] = rows
    else:
        dataset = json.loads(content)
    if "columns" not in dataset:
        (old,) = (dataset.get("clinicalData") or dataset["referenceData"])["itemGroupData"].values()
        dataset = {"columns": old["items"], "rows": old["itemData"], "records": old.get("records")}
    return [str(column["name"]) for column in dataset["columns"]], dataset.get("rows", []), dataset.get("records")
