"""Two stray quotation marks make one cell of all the rows between them, and the file is still valid CSV."""

from __future__ import annotations

import re

import numpy as np

from sapkit.data.readers.sheet import Sheet
from sapkit.errors import Problem

_MEND = "look for a stray quotation mark at its start and its end"


def find_swallowed_rows(sheet: Sheet, delimiter: str) -> None:
    """Refuses a cell that plainly holds rows of its file, and queries one that has enough separators to do so."""
    in_a_row = max(len(sheet.columns) - 1, 1)
    for key, column in sheet.columns.items():
        is_doubtful = column.where(lambda it: _could_be_rows(it, delimiter, in_a_row))
        for row in np.flatnonzero(is_doubtful):
            lines, place = _lines_of(column[row]), (sheet.file, int(sheet.lines[row]), sheet.headers[key])
            # In prose, a space follows a comma.
            if sum(it.count(delimiter) - it.count(f"{delimiter} ") >= in_a_row for it in lines[1:-1]) > 1:
                message = f"holds the next {len(lines) - 1} rows of the file in one cell; {_MEND}"
                sheet.errors.append(Problem(*place, message=message))
            else:
                message = f"may hold rows of the file, which would then be in no analysis; {_MEND}"
                sheet.queries.append(Problem(*place, message=message))


def _could_be_rows(text: str, delimiter: str, in_a_row: int) -> bool:
    return delimiter in text and 0 < in_a_row * (len(_lines_of(text)) - 1) <= text.count(delimiter)


def _lines_of(text: str) -> list[str]:
    return list(filter(None, re.split(r"[\r\n]", text)))
