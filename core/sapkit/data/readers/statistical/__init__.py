"""SAS, SPSS and Stata files. Their rows are numbered as those programs do, from 1."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import numpy as np

from sapkit.data.readers.grid import Request, cell_text, percent_text
from sapkit.data.readers.sheet import About, Sheet, Texts, refusal
from sapkit.data.readers.statistical.built_in_formats import PERIODS, TIMES, Format, format_of
from sapkit.data.readers.statistical.library import Contents, contents_of
from sapkit.errors import SapError

_PROGRAMS = {"sas7bdat": "SAS", "xport": "SAS transport", "sav": "SPSS", "dta": "Stata"}
_CARD = 80  # a transport file is written in records of this many bytes


def read_statistical(path: Path, kind: str, request: Request) -> Sheet:
    try:
        contents = contents_of(path, kind, request)
    except (SapError, MemoryError):
        raise
    except Exception as error:  # the library raises many kinds for a damaged file
        message = f"cannot be read as a {_PROGRAMS[kind]} file ({error}); it may be cut short or damaged"
        raise refusal(request.file, message) from error
    names, promised = list(contents.values), contents.about.number_rows
    rows = max(map(len, contents.values.values()), default=0)
    if kind == "xport":
        _check_transport(path, sum(contents.about.variable_storage_width.values()), request.file)
    elif promised and rows != promised:
        raise refusal(request.file, f"is cut short: it has {rows} of its {promised} rows")
    found = [_column(contents, name, kind) for name in names]
    sheet = Sheet.of(
        request.file,
        list(map(contents.decoded, names)),
        [texts for texts, _ in found],
        np.arange(1, rows + 1),
        "typed" if kind == "sav" else "sas",
        dict(enumerate(about for _, about in found)),
    )
    if contents.doubt:
        sheet.query(contents.doubt)
    return sheet


def _column(contents: Contents, name: str, kind: str) -> tuple[Texts, About]:
    told, decoded = contents.about, contents.decoded
    form = format_of(told.original_variable_types.get(name) or "", kind)
    is_single = told.readstat_variable_types.get(name) == "float"

    def text_of(value: Any) -> str:
        if isinstance(value, str):
            return decoded(value)
        if value is None or value != value:
            return ""
        if form.is_date or form.kind in TIMES:
            return form.text(value)
        value = float(str(np.float32(value))) if is_single else value  # Stata's default type holds 1.1 as 1.10000002
        return percent_text(value) if form.kind == "percent" else cell_text(value)

    values = Texts.of(contents.values.pop(name))
    texts = Texts([text_of(it) for it in values.distinct], values.codes)
    labels = {text_of(code): decoded(it).strip() for code, it in told.variable_value_labels.get(name, {}).items()}
    about = About(decoded(told.column_names_to_labels.get(name) or ""), labels, labels_are_own=True)
    return _as_shown(texts, form, about), about


def _as_shown(texts: Texts, form: Format, about: About) -> Texts:
    filled = [it for it in texts.distinct if it]
    rest, size = ("-01", 7) if form.only == "month" else ("-01-01", 4)
    if form.kind == "own":
        about.sas_format = form.name
    elif form.kind == "padded":
        about.shown = {it: it.zfill(form.width) for it in filled if it.isdigit()}
    elif form.kind in PERIODS:
        about.unreadable = dict.fromkeys(filled, f"counts periods under the format {form.name}; convert it to a date")
    elif form.only and filled and all(it[:10].endswith(rest) for it in filled):
        about.remarks.append(f"shows only the {form.only} under the format {form.name}, and was read as a partial date")
        return texts.map(lambda it: it[:size])
    return texts


def _check_transport(path: Path, row_bytes: int, file: str) -> None:
    """A transport file does not count its rows, so a cut shows only as a last row that is incomplete."""
    content = path.read_bytes()
    starts = [it.start() + _CARD for it in re.finditer(rb"HEADER RECORD\*{7}OBS", content)]
    if len(starts) > 1:
        raise refusal(file, "holds several datasets; write one transport file for each")
    left_over = (len(content) - starts[0]) % max(row_bytes, 1) if starts else 0
    if not starts or len(content) % _CARD or content[len(content) - left_over :].strip(b" \0"):
        raise refusal(file, "is cut short: its last row is incomplete")
