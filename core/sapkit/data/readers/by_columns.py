"""Reads a large, regular CSV file by columns, with pandas' parser."""

from __future__ import annotations

import csv
import io
from collections import defaultdict
from collections.abc import Iterable
from itertools import count

import numpy as np

from sapkit.data.readers.sheet import Texts
from sapkit.evaluate.squeezing import narrowed
from sapkit.evaluate.values import Array

_QUOTE, _NEWLINE, _RETURN = b'"\n\r'


def columns_of(blocks: Iterable[bytes], delimiter: str, width: int) -> list[Texts] | None:
    """Each block is whole rows in UTF-8. None if one is irregular: pandas would pad a short row, and names no row."""
    import pandas as pd

    positions: list[dict[str, int]] = [defaultdict(count().__next__) for _ in range(width)]
    codes = [[np.empty(0, np.int8)] for _ in range(width)]
    for block in blocks:
        if not (rows := _regular_rows(block, ord(delimiter), width)):
            return None
        # Not as categories: pandas 3 makes numbers of those, and so 7 of the id 007.
        options = {"header": None, "dtype": object, "na_filter": False, "skip_blank_lines": False}
        try:
            frame = pd.read_csv(io.BytesIO(block), sep=delimiter, low_memory=False, **options)
        except ValueError:  # pandas reports a lack of memory so too
            return None
        if frame.shape != (rows, width):
            return None
        for position, own, (_, column) in zip(positions, codes, frame.items(), strict=True):
            local, texts = pd.factorize(column.to_numpy())
            own.append(narrowed(np.fromiter(map(position.__getitem__, texts), int))[local])
    if any(len(text) > csv.field_size_limit() for position in positions for text in position):
        return None
    return [Texts(list(position), np.concatenate(own)) for position, own in zip(positions, codes, strict=True)]


def _regular_rows(block: bytes, delimiter: int, width: int) -> int:
    """The number of rows, if each has `width` cells and all quotation marks are as RFC 4180 has them; else 0."""
    letters = np.frombuffer(block, np.uint8)
    if not letters.all() or (letters[np.flatnonzero(letters == _RETURN) + 1] != _NEWLINE).any():
        return 0
    ends, quotes = np.flatnonzero((letters == delimiter) | (letters == _NEWLINE)), np.flatnonzero(letters == _QUOTE)
    if len(quotes):
        if not _are_paired(letters, quotes, delimiter):
            return 0
        ends = ends[np.searchsorted(quotes, ends) % 2 == 0]
    rows, is_last = len(ends) // width, letters[ends] == _NEWLINE
    return rows if len(ends) == rows * width and is_last.sum() == rows and is_last[width - 1 :: width].all() else 0


def _are_paired(letters: Array, quotes: Array, delimiter: int) -> bool:
    """The letter before the first is the last, which ends a line."""
    beside = np.concatenate([letters[quotes[0::2] - 1], letters[quotes[1::2] + 1]])
    return len(quotes) % 2 == 0 and bool(np.isin(beside, [delimiter, _QUOTE, _NEWLINE, _RETURN]).all())
