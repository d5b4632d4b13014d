"""CSV and its kin, in any of the usual encodings."""

from __future__ import annotations

import csv
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import TextIO

from sapkit.data.readers import limits
from sapkit.data.readers.by_columns import columns_of
from sapkit.data.readers.encodings import BLOCK, NOT_TEXT, WESTERN, encoding_of
from sapkit.data.readers.grid import TOP, Request, header_position, header_rank, other_headers, sheet_of_rows
from sapkit.data.readers.sheet import Sheet, refusal
from sapkit.data.readers.stray_quotes import find_swallowed_rows
from sapkit.errors import InputError
from sapkit.evaluate.squeezing import counting

DELIMITERS = (",", ";", "\t", "|")
_LARGE, _COLUMNS_BLOCK = 100_000, 2 * BLOCK  # bytes
_LAST_LINES = ("EOF", '"EOF"', "\x1a")  # Rave's, and that of DOS
_ESCAPES = {'\\"': '""', "\\\\": "\\"}
_FIXED = "has columns of fixed width, as for a SAS INPUT statement; export it as CSV, or as SAS datasets"


def read_delimited(path: Path, request: Request) -> Sheet:
    encoding, guessed = encoding_of(path, request)
    with path.open(encoding=encoding, newline="") as file:
        try:
            sheet = _read(file, request)
        except UnicodeError as error:
            raise refusal(request.file, f"is not whole {encoding} text; set encoding in study.toml") from error
    if any("\0" in text for column in sheet.columns.values() for text in column.distinct):
        raise refusal(request.file, NOT_TEXT)
    if guessed:
        sheet.query(WESTERN)
    return sheet


def _read(file: TextIO, request: Request) -> Sheet:
    start = file.read(BLOCK // 16).replace("\ufeff", "")
    delimiter = request.delimiter or _delimiter(start, request)
    if _is_fixed_width(start, delimiter):
        raise refusal(request.file, _FIXED)
    sheet = _under_either_quoting(file, delimiter, request)
    find_swallowed_rows(sheet, delimiter)
    return sheet


def _under_either_quoting(file: TextIO, delimiter: str, request: Request) -> Sheet:
    """A quotation mark within a value is doubled. Only if that does not fit is a backslash taken to escape it."""
    try:
        sheet = _by_columns(file, delimiter, request) or _parsed(file, delimiter, request)
    except InputError:
        if escaped := _with_backslashes(file, delimiter, request):
            return escaped
        raise
    is_doubtful = bool(sheet.errors) or any(
        text.endswith("\\") for column in sheet.columns.values() for text in column.distinct
    )
    escaped = _with_backslashes(file, delimiter, request) if is_doubtful else None
    return escaped if escaped and len(escaped.lines) >= len(sheet.lines) else sheet


def _by_columns(file: TextIO, delimiter: str, request: Request) -> Sheet | None:
    """The quick way, for a large file whose first line is its header. Whatever is amiss is left to `_parsed`."""
    if os.fstat(file.fileno()).st_size < _LARGE or request.skip_rows or len(delimiter.encode()) > 1 or delimiter == " ":
        return None
    top = list(islice(_rows(_lines(file), delimiter, request.file), max(TOP, request.header_row)))
    if header_position(top, request) or len(top[0]) < 2 or re.search("[\r\n]", "".join(top[0])):
        return None
    file.seek(0)
    file.readline()
    if (columns := columns_of(_blocks(file), delimiter, len(top[0]))) is None:
        return None
    limits.check_rows(end := len(columns[0].codes) + 2, request.file)
    sheet = Sheet.of(request.file, top[0], columns, counting(2, end), _maker(delimiter))
    sheet.errors += other_headers(sheet)
    return sheet


def _blocks(file: TextIO) -> Iterator[bytes]:
    """The text of `_lines`, cut between rows."""
    following = file.read(_COLUMNS_BLOCK)
    while following:
        parts = [following + file.readline()]
        quotes = parts[0].count('"')
        while quotes % 2 and len(parts) < 1000:
            parts.append(file.readline())
            quotes += parts[-1].count('"')
        text, following = "".join(parts).replace("\ufeff", ""), file.read(_COLUMNS_BLOCK)
        if not following:
            text = "\n".join(_without_its_end(text.split("\n")))
        if text:
            yield text.encode() + b"\n" * (not text.endswith("\n"))


def _maker(delimiter: str) -> str:
    return "semicolons" if delimiter == ";" else "text"


def _with_backslashes(file: TextIO, delimiter: str, request: Request) -> Sheet | None:
    with suppress(InputError):
        if not (sheet := _parsed(file, delimiter, request, backslashes=True)).errors:
            return sheet
    return None


def _parsed(file: TextIO, delimiter: str, request: Request, *, backslashes: bool = False) -> Sheet:
    lines = _lines(file)
    if backslashes:
        lines = (re.sub(r'\\["\\]', lambda it: _ESCAPES[it[0]], line) for line in lines)
    return sheet_of_rows(_rows(lines, delimiter, request.file), request, _maker(delimiter))


def _rows(lines: Iterator[str], delimiter: str, file: str) -> Iterator[list[str]]:
    """A fault is placed in the row where it begins: an unclosed quotation mark shows only much later."""
    number = 1
    try:
        for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True):
            yield row
            number += 1
    except csv.Error as error:
        message = f"is not valid CSV ({error}); check its quotation marks, and that it is not cut short"
        raise refusal(file, message, number) from error


def _lines(file: TextIO) -> Iterator[str]:
    """Without byte order marks, which secuTrial puts before every cell, or a last line that only marks the end."""
    file.seek(0)
    held: list[str] = []
    while lines := file.readlines(BLOCK // 16):
        yield from held
        held = [line.replace("\ufeff", "") for line in lines]
    yield from _without_its_end(held)


def _without_its_end(lines: list[str]) -> list[str]:
    while lines and not lines[-1].strip():
        lines.pop()
    return lines[:-1] if lines and lines[-1].strip() in _LAST_LINES else lines


def _is_fixed_width(start: str, delimiter: str) -> bool:
    lines = start.splitlines()[:TOP]
    is_padded = all(len(re.findall(r"\S +\S", line)) > 1 for line in lines) and any("    " in it for it in lines)
    return len(lines) > 1 and is_padded and sum(delimiter in line for line in lines) < len(lines) / 2


def _delimiter(start: str, request: Request) -> str:
    if declared := re.match(r'"?sep=(.)', start):
        return declared[1]
    lines = list(islice(start.splitlines(), max(TOP, request.header_row)))

    def merit(delimiter: str) -> tuple[int, int]:
        rows = [[cell.strip(' "') for cell in line.split(delimiter)] for line in lines]
        widths = [len(row) for row in rows if len(row) > 1]
        usual = max(map(widths.count, widths), default=0)
        return max((header_rank(row, request.wanted) for row in rows), default=0), usual

    return max(DELIMITERS, key=merit)
