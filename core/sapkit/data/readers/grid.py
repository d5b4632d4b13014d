"""What the readers share: finding the header among rows of cells, and a typed cell's text."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, time
from itertools import chain, count, islice

import numpy as np

from sapkit.data.readers import limits
from sapkit.data.readers.sheet import About, Sheet, Texts, folded, refusal
from sapkit.errors import Problem
from sapkit.evaluate.squeezing import narrowed

# The header is looked for in this many rows.
TOP = 50
_CHUNK = 512


@dataclass(frozen=True)
class Request:
    """`file` is the name for messages. `wanted` holds the folded headers that the table expects."""

    file: str
    wanted: frozenset[str] = frozenset()
    sheet: str = ""
    header_row: int = 0
    encoding: str = ""
    delimiter: str = ""
    skip_rows: int = 0


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return value
    if value is None or value != value:
        return ""
    if isinstance(value, date | time):
        return value.isoformat()
    return repr(value + 0.0).removesuffix(".0") if isinstance(value, float) else str(value)


def percent_text(fraction: float) -> str:
    return f"{100 * fraction:.12g}%"


def header_rank(row: Sequence[str], wanted: frozenset[str]) -> int:
    return len(wanted & set(map(folded, row)))


def sheet_of_rows(
    rows: Iterator[Sequence[str]], request: Request, maker: str, about: Mapping[int, About] | None = None
) -> Sheet:
    top = list(islice(rows, max(TOP, request.header_row)))
    start = header_position(top, request)
    header, first, errors = list(top[start]), start + 2 + request.skip_rows, []
    body, width, line = islice(chain(top[start + 1 :], rows), request.skip_rows, None), len(header), first
    positions: list[dict[str, int]] = [defaultdict(count().__next__) for _ in header]
    codes = [[np.empty(0, np.int32)] for _ in header]
    while chunk := list(islice(body, _CHUNK)):
        if set(map(len, chunk)) != {width}:
            for number, row in enumerate(chunk):
                if len(row) != width:
                    chunk[number], fault = _fitted(row, header)
                    errors += [Problem(request.file, line + number, message=fault)] if fault else []
        for position, own, cells in zip(positions, codes, zip(*chunk, strict=True), strict=True):
            own.append(np.fromiter(map(position.__getitem__, cells), np.int32, len(chunk)))
        line += len(chunk)
        limits.check_rows(line, request.file)
    columns = [
        Texts(list(position), narrowed(np.concatenate(own))) for position, own in zip(positions, codes, strict=True)
    ]
    sheet = Sheet.of(request.file, header, columns, np.arange(first, line), maker, about)
    sheet.errors += errors
    sheet.errors += other_headers(sheet)
    sheet.header_row = start + 1
    if request.skip_rows:
        sheet.query(f"was read from row {first} on, as skip_rows in study.toml says")
    if any(sum(map(bool, row)) > max(2, width / 2) for row in top[:start]) and not request.header_row:
        message = "was taken as the header; the rows above it look like data, and were not used"
        sheet.queries.append(Problem(request.file, start + 1, message=message))
    return sheet


def other_headers(sheet: Sheet) -> list[Problem]:
    """Where two files were pasted together whose columns differ."""
    keys, found = list(sheet.columns), []
    for row in np.flatnonzero(sheet.columns[keys[0]].where(lambda it: folded(it) in sheet.columns)) if keys else ():
        names = [folded(it[row]) for it in sheet.columns.values()]
        if names != keys and len(set(names) & set(keys)) > max(1, len(keys) / 2):
            message = (
                "is a second header with other columns than the first; put the rows below it in a file of their own"
            )
            found.append(Problem(sheet.file, int(sheet.lines[row]), message=message))
    return found


def header_position(top: Sequence[Sequence[str]], request: Request) -> int:
    """The row that names most of the wanted columns; failing that, the first that is wider than a title."""
    filled = [sum(bool(cell.strip()) for cell in row) for row in top]
    if not any(filled):
        raise refusal(request.file, "is empty; expected a header row, even with no records")
    if request.header_row:
        if request.header_row > len(top) or not filled[request.header_row - 1]:
            raise refusal(request.file, f"has nothing in row {request.header_row}, which header_row names")
        return request.header_row - 1
    ranks = [header_rank(row, request.wanted) for row in top]
    return ranks.index(max(ranks)) if any(ranks) else next(n for n, it in enumerate(filled) if 2 * it > max(filled))


def _fitted(row: Sequence[str], header: Sequence[str]) -> tuple[list[str], str]:
    """The row at the header's width; or an empty row, and what is wrong."""
    width = len(header)
    spare = row[width:] if len(row) > width else header[len(row) :]
    if "".join(row).strip() and "".join(spare).strip():
        too_short = "the file may be cut short; if this is a footer, set last_row in study.toml"
        cause = "a separator in a value needs quotation marks" if len(row) > width else too_short
        return [""] * width, f"has {len(row)} cells; expected {width}, as in the header ({cause})"
    return [*row, *[""] * width][:width], ""
