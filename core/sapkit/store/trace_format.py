"""The folder `trace` of a run: what `sap explain` and `sap diff` need, so that they need no data and no plugin."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from sapkit.evaluate.squeezing import blocks

PLAN, CANDIDATES, EXCLUSIONS = "trace/plan.json", "trace/candidates.csv", "trace/exclusions.csv"
CELLS, CORRECTIONS = "trace/cells.json", "trace/corrections.json"


# How a result is printed, as one letter. A digit is its number of decimals.
DIGITS = {"p": "p", "nominal p": "n", "ratio": "r", "plain": "g"}


NOT_PRINTED = "-"


_ENCODER = json.JSONEncoder(separators=(",", ":"))


def compact(content: Any) -> Iterator[bytes]:
    """JSON in pieces. Outside a list, arrays and iterators stand for lists, and a function for what it returns."""
    yield from map(str.encode, _pieces(content))
    yield b"\n"


def _pieces(content: Any) -> Iterator[str]:
    if callable(content):
        yield from _pieces(content())
    elif isinstance(content, np.ndarray):
        yield "["
        for rows in blocks(len(content)):
            yield "," * bool(rows.start) + _ENCODER.encode(content[rows].tolist())[1:-1]
        yield "]"
    elif isinstance(content, Iterator):
        yield "["
        for number, item in enumerate(content):
            yield "," * bool(number)
            yield from _pieces(item)
        yield "]"
    elif isinstance(content, dict):
        yield "{"
        for number, (key, item) in enumerate(content.items()):
            yield f"{',' * bool(number)}{_ENCODER.encode(key)}:"
            yield from _pieces(item)
        yield "}"
    else:
        yield _ENCODER.encode(content)
