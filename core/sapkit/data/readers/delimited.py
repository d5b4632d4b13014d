"""CSV and its kin, in any of the usual encodings."""

from __future__ import annotations

import codecs
import csv
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from sapkit.data.readers.grid import TOP, Request, header_rank, sheet_of_rows
from sapkit.data.readers.sheet import Sheet, refusal
from sapkit.errors import Problem

DELIMITERS = (",", ";", "\t", "|")
WESTERN = "is not UTF-8, and was read as Windows-1252; if that is wrong, set encoding in study.toml"
_BLOCK = 1 << 20
_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_UTF8_LETTER = rb"(?<![\x80-\xff])(?:[\xc2\xc3][\x80-\xbf]|\xef\xbb\xbf)(?![\x80-\xff])"
_NOT_TEXT = "is not a text file, or is damaged. If it is a workbook or a SAS file, give it its own extension"


def read_delimited(path: Path, request: Request) -> Sheet:
    encoding, guessed = _encoding(path, request)
    with path.open(encoding=encoding, newline="") as file:
        try:
            delimiter = request.delimiter or _delimiter(file.read(_BLOCK // 16), request)
            file.seek(0)
            reader = csv.reader(file, delimiter=delimiter, skipinitialspace=True, strict=True)
            sheet = sheet_of_rows(reader, request, "semicolons" if delimiter == ";" else "text")
        except csv.Error as error:
            message = f"is not valid CSV ({error}); check its quotation marks, and that it is not cut short"
            raise refusal(request.file, message, reader.line_num) from error
        except UnicodeError as error:
            raise refusal(request.file, f"is not whole {encoding} text; set encoding in study.toml") from error
    if any("\0" in text for column in sheet.columns.values() for text in column.distinct):
        raise refusal(request.file, _NOT_TEXT)
    sheet.queries += [Problem(request.file, message=WESTERN)] if guessed else []
    return sheet


def _blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while block := file.read(_BLOCK):
            yield block


def _encoding(path: Path, request: Request) -> tuple[str, bool]:
    """What the file marks, then UTF-8 if it is valid, then the setting; and whether the answer is a guess."""
    with path.open("rb") as file:
        head = file.read(4096)
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding, False
    if b"\0" in head:
        even, odd = head[0::2].count(0), head[1::2].count(0)
        if min(even, odd) > max(even, odd) / 10 or even + odd < len(head) / 10:
            raise refusal(request.file, _NOT_TEXT)
        return "utf-16-le" if odd > even else "utf-16-be", False
    try:
        for _ in codecs.iterdecode(_blocks(path), "utf-8"):
            pass
    except UnicodeDecodeError:
        if not request.encoding and any(re.search(_UTF8_LETTER, block) for block in _blocks(path)):
            message = "mixes UTF-8 with other bytes; save it again as UTF-8, or set encoding in study.toml"
            raise refusal(request.file, message) from None
        if not request.encoding and any(map(looks_eastern, _blocks(path))):
            message = 'is not UTF-8 or Western text; set encoding in study.toml, such as encoding = "shift_jis"'
            raise refusal(request.file, message) from None
        return request.encoding or "cp1252", not request.encoding
    return "utf-8-sig", False


def looks_eastern(content: bytes) -> bool:
    """Western text has single accented letters among plain ones. Shift-JIS and the like come in runs of pairs."""
    return bool(re.search(rb"[\x80-\xff]{4}|(?:[\x81-\x9f][\x40-\xfc]){2}", content))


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
