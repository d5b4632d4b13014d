"""Tells which encoding a text file is in."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from sapkit.data.readers.grid import Request
from sapkit.data.readers.sheet import refusal

WESTERN = "is not UTF-8, and was read as Windows-1252; if that is wrong, set encoding in study.toml"
NOT_TEXT = "is not text, a workbook, or a file of SAS, SPSS or Stata; or it is damaged"
BLOCK = 1 << 20
_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_UTF8_LETTER = rb"(?<![\x80-\xff])(?:[\xc2\xc3][\x80-\xbf]|\xef\xbb\xbf)(?![\x80-\xff])"


def marked_encoding(head: bytes) -> str:
    return next((encoding for mark, encoding in _MARKS.items() if head.startswith(mark)), "")


def _blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while block := file.read(BLOCK):
            yield block


def encoding_of(path: Path, request: Request) -> tuple[str, bool]:
    """What the file marks, then UTF-8 if it is valid, then the setting; and whether the answer is a guess."""
    with path.open("rb") as file:
        head = file.read(4096)
    if encoding := marked_encoding(head):
        return encoding, False
    if b"\0" in head:
        even, odd = head[0::2].count(0), head[1::2].count(0)
        if min(even, odd) > max(even, odd) / 10 or even + odd < len(head) / 10:
            raise refusal(request.file, NOT_TEXT)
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
