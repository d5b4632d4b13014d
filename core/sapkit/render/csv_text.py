"""CSV files that are safe to open in a spreadsheet."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice

from sapkit.evaluate.values import Array, text_array

_NUMBER = re.compile(r"[+-]?\d+\.?\d*([eE][+-]?\d+)?", re.ASCII)
_NEEDS_QUOTES, _EMPTY_ROW = re.compile('[",;\t\r\n]'), '""'
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def to_csv(header: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
    """An empty `header` writes none."""
    return b"".join(csv_pieces(header, rows))


def csv_pieces(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[bytes]:
    rows = chain([header] if header else [], rows)
    while lines := [",".join(map(_cell, row)) or _EMPTY_ROW for row in islice(rows, 10_000)]:
        yield _ended(lines)


def columns_to_csv(columns: Sequence[tuple[Sequence[str], Array]]) -> bytes:
    """Rows alone, none of them empty. Each column is its distinct texts, and each row's place among them."""
    cells = [text_array(list(map(_cell, texts))).take(codes).tolist() for texts, codes in columns]
    return _ended(map(",".join, zip(*cells, strict=True)))


def _ended(lines: Iterable[str]) -> bytes:
    return "\r\n".join([*lines, ""]).encode()


@lru_cache(maxsize=1 << 16)
def _cell(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula. Negative numbers stay numbers."""
    if text.lstrip("'").startswith(_FORMULA_STARTS) and not _NUMBER.fullmatch(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def from_cell(text: str) -> str:
    """Takes that apostrophe off again."""
    return text[1:] if text[:1] == "'" and text.lstrip("'").startswith(_FORMULA_STARTS) else text
