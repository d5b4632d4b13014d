"""The folder `trace` of a run: what `sap explain` and `sap diff` need, so that they need no data and no plugin."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import orjson

from sapkit.evaluate.squeezing import Array, blocks

PLAN, CANDIDATES, EXCLUSIONS = "trace/plan.json", "trace/candidates.csv", "trace/exclusions.csv"
CELLS, CORRECTIONS = "trace/cells.json", "trace/corrections.json"


# How a result is printed, as one letter. A digit is its number of decimals.
DIGITS = {"p": "p", "nominal p": "n", "ratio": "r", "plain": "g"}
NOT_PRINTED = "-"

_ENCODER = json.JSONEncoder(separators=(",", ":"))


def compact(content: Any) -> Iterator[bytes]:
    """JSON in pieces. Outside a list, arrays and iterators stand for lists, and a function for what it returns."""
    yield from _pieces(content)
    yield b"\n"


def _pieces(content: Any) -> Iterator[bytes]:
    if callable(content):
        yield from _pieces(content())
    elif isinstance(content, np.ndarray):
        yield b"["
        for rows in blocks(len(content)):
            yield b"," * bool(rows.start) + _items(content[rows])
        yield b"]"
    elif isinstance(content, Iterator):
        yield b"["
        for number, item in enumerate(content):
            yield b"," * bool(number)
            yield from _pieces(item)
        yield b"]"
    elif isinstance(content, dict):
        yield b"{"
        for number, (key, item) in enumerate(content.items()):
            yield f"{',' * bool(number)}{_ENCODER.encode(key)}:".encode()
            yield from _pieces(item)
        yield b"}"
    else:
        yield _ENCODER.encode(content).encode()


def _items(array: Array) -> bytes:
    """A missing number is null, and a whole one has no ".0". orjson is much quicker, but knows no infinity."""
    if array.dtype.kind not in "if" or np.isinf(array).any():
        return _ENCODER.encode([None if it != it else it for it in array.tolist()])[1:-1].encode()
    listed = orjson.dumps(np.ascontiguousarray(array), option=orjson.OPT_SERIALIZE_NUMPY)
    return (listed[1:-1].replace(b".0,", b",") if array.dtype.kind == "f" else listed[1:-1]).removesuffix(b".0")
