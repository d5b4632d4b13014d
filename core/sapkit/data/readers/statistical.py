"""SAS, SPSS and Stata files. Their rows are numbered as those programs do, from 1."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import numpy as np

from sapkit.data.readers import limits
from sapkit.data.readers.delimited import WESTERN, looks_eastern
from sapkit.data.readers.grid import Request, cell_text
from sapkit.data.readers.sheet import Sheet, Texts, folded, refusal
from sapkit.errors import Problem, SapError

STATISTICAL = {".sas7bdat": "sas7bdat", ".xpt": "xport", ".sav": "sav", ".zsav": "sav", ".dta": "dta"}
_CARD = 80  # a transport file is written in records of this many bytes


def read_statistical(path: Path, request: Request) -> Sheet:
    kind = STATISTICAL[path.suffix.strip().lower()]
    try:
        values, about, guessed = _read(path, kind, request)
    except (SapError, MemoryError):
        raise
    except Exception as error:  # the library raises many kinds for a damaged file
        message = f"cannot be read as a {path.suffix} file ({error}); it may be cut short or damaged"
        raise refusal(request.file, message) from error
    rows = max(map(len, values.values()), default=0)
    if kind == "xport":
        _check_transport(path, sum(about.variable_storage_width.values()), request.file)
    elif about.number_rows and rows != about.number_rows:
        raise refusal(request.file, f"is cut short: it has {rows} of its {about.number_rows} rows")
    columns = [_texts(values[name], about.readstat_variable_types.get(name) == "float") for name in values]
    sheet = Sheet.of(request.file, list(values), columns, np.arange(1, rows + 1), "typed" if kind == "sav" else "sas")
    for name, labels in about.variable_value_labels.items():
        sheet.labels[folded(name)] = {cell_text(code): label.strip() for code, label in labels.items()}
    sheet.queries += [Problem(request.file, message=WESTERN)] if guessed else []
    return sheet


def _read(path: Path, kind: str, request: Request) -> tuple[dict[str, list[Any]], Any, bool]:
    """The file's own encoding is tried first. A transport file declares none."""
    import pyreadstat

    def read(encoding: str | None, **options: Any) -> tuple[dict[str, list[Any]], Any]:
        with path.open("rb") as file:  # the library cannot open every Windows path itself
            return getattr(pyreadstat, f"read_{kind}")(file, encoding=encoding, output_format="dict", **options)

    limits.check_rows(read("ISO-8859-1", metadataonly=True)[1].number_rows or 0, request.file)
    try:
        values, about = read(request.encoding if request.encoding and kind == "dta" else None)
    except (UnicodeDecodeError, pyreadstat.ReadstatError):
        values, about = read(request.encoding or "WINDOWS-1252")
        texts = {it for column in values.values() for it in column if isinstance(it, str) and not it.isascii()}
        if not request.encoding and any(looks_eastern(text.encode("cp1252", "replace")) for text in texts):
            raise refusal(request.file, "is not UTF-8 or Western text; set encoding in study.toml") from None
        return values, about, not request.encoding
    return values, about, False


def _texts(values: list[Any], single_precision: bool) -> Texts:
    if single_precision:  # Stata's default type holds 1.1 as 1.10000002
        values = [float(str(np.float32(it))) if isinstance(it, float) else it for it in values]
    return Texts.of(map(cell_text, values))


def _check_transport(path: Path, row_bytes: int, file: str) -> None:
    """A transport file does not count its rows, so a cut shows only as a last row that is incomplete."""
    content = path.read_bytes()
    starts = [it.start() + _CARD for it in re.finditer(rb"HEADER RECORD\*{7}OBS", content)]
    if len(starts) > 1:
        raise refusal(file, "holds several datasets; write one transport file for each")
    left_over = (len(content) - starts[0]) % max(row_bytes, 1) if starts else 0
    if not starts or len(content) % _CARD or content[len(content) - left_over :].strip(b" \0"):
        raise refusal(file, "is cut short: its last row is incomplete")
