"""Finds a table's file and reads it as text."""

from __future__ import annotations

import codecs
import csv
import hashlib
import io
from dataclasses import dataclass
from pathlib import Path

from sapkit.errors import InputError, Problem

# A column that the simulator adds to every file, so that no copy of one passes for real data.
SYNTHETIC_MARK = "SYNTHETIC"


@dataclass(frozen=True)
class Sheet:
    """A file's cells by column, under upper-case headers. `lines` numbers the rows as a spreadsheet does."""

    file: str
    sha256: str
    columns: dict[str, list[str]]
    lines: list[int]
    problems: list[Problem]
    repeated_headers: set[str]


def find(folder: Path, name: str) -> Path | None:
    matches = sorted(path for path in folder.iterdir() if path.name.strip().lower() == f"{name.lower()}.csv")
    if len(matches) > 1:
        raise InputError([Problem(matches[0].name, message=f"{matches[1].name} is the same table; keep one of them")])
    return matches[0] if matches else None


def read_csv(path: Path) -> Sheet:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError([Problem(path.name, message=f"cannot be read: {error.strerror}")]) from error

    records: list[list[str]] = []
    try:
        records.extend(csv.reader(io.StringIO(_decode(content, path.name), newline=""), strict=True))
    except csv.Error as error:
        problem = Problem(path.name, len(records) + 1, message=f"is not valid CSV ({error}); check its quotation marks")
        raise InputError([problem]) from error

    filled = [(line, record) for line, record in enumerate(records, 1) if "".join(record).strip()]
    if not filled:
        raise InputError([Problem(path.name, message="is empty; expected a header row, even with no records")])
    header = [name.strip().upper() for name in filled[0][1]]
    _check_layout(path.name, filled)
    lines, rows, problems = [], [], []
    for line, record in filled[1:]:
        if len(record) == len(header) or (len(record) > len(header) and not "".join(record[len(header) :]).strip()):
            lines.append(line)
            rows.append(record)
        else:
            message = f"has {len(record)} cells; expected {len(header)}, as in the header"
            problems.append(Problem(path.name, line, message=message))
    columns = {name: [row[position].strip() for row in rows] for position, name in enumerate(header)}
    repeated = {name for name in header if header.count(name) > 1}
    return Sheet(path.name, hashlib.sha256(content).hexdigest(), columns, lines, problems, repeated)


def _check_layout(file: str, filled: list[tuple[int, list[str]]]) -> None:
    line, header = filled[0]
    if len(header) == 1 and (";" in header[0] or "\t" in header[0]):
        raise InputError([Problem(file, line, message="is separated by semicolons or tabs; save it with commas")])
    if sum(bool(cell.strip()) for cell in header) == 1 and len(filled) > 1 and any(filled[1][1][1:]):
        raise InputError([Problem(file, line, message="looks like a title; the first row must name the columns")])


def _decode(content: bytes, file: str) -> str:
    marked_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if marked_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError([Problem(file, line, message="is not UTF-8 text; save it as 'CSV UTF-8'")]) from error
