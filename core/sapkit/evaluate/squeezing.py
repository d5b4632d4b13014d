"""Long arrays in a fraction of their memory: narrowed, coded, as runs, or taken a block at a time."""

from __future__ import annotations

from typing import Any, NamedTuple
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
LONG, _BLOCK = 1 << 14, 1 << 15  # rows


def factorized(data: Array) -> tuple[Array, Array]:
    """The distinct values, and each one's place among them. Numbers go by their bits, so that none changes."""
    if len(data) > _BLOCK:
        parts = [_factorized(data[rows]) for rows in blocks(len(data))]
        levels, codes = _factorized(np.concatenate([own for own, _ in parts]))
        starts = np.cumsum([0, *(len(own) for own, _ in parts)])
        return levels, np.concatenate([codes[start:][own] for start, (_, own) in zip(starts, parts, strict=False)])
    return _factorized(data)


def _factorized(data: Array) -> tuple[Array, Array]:
    import pandas as pd

    keys = np.ascontiguousarray(data, float).view(np.int64) if data.dtype.kind == "f" else data
    codes, levels = pd.factorize(keys, size_hint=1024, use_na_sentinel=False)
    return (levels.view(float) if data.dtype.kind == "f" else levels), narrowed(codes)


def narrowed(numbers: Array) -> Array:
    """Places, from -1 up, in the smallest type that holds them. Arithmetic on them needs a wider one."""
    return numbers.astype(np.min_scalar_type(-int(numbers.max(initial=0)) - 2), copy=False)


def blocks(size: int) -> list[slice]:
    """Work that is done a block of rows at a time needs little memory. There is at least one block."""
    return [slice(start, start + _BLOCK) for start in range(0, max(size, 1), _BLOCK)]


def gathered(table: Array, positions: Array) -> Array:
    """`table[positions]`. numpy would first widen all the positions to 8 bytes."""
    if len(positions) <= _BLOCK:
        return table.take(positions, axis=0)
    found = np.empty((len(positions), *table.shape[1:]), table.dtype)
    for rows in blocks(len(positions)):
        found[rows] = table.take(positions[rows], axis=0)
    return found


_counted: WeakValueDictionary[int, Array] = WeakValueDictionary()


def counting(start: int, stop: int) -> Array:
    """The numbers of rows, which must not be changed. A long table has several such arrays, and they share memory."""
    whole = next((it for size, it in _counted.items() if size >= stop), None)
    if stop - start < LONG or (whole is None and 2 * start > stop):
        return np.arange(start, stop, dtype=np.int32 if stop < 2**31 else int)
    if whole is None:
        whole = _counted[stop + stop // 4] = np.arange(stop + stop // 4, dtype=np.int32 if stop < 2**30 else int)
        whole.flags.writeable = False
    return whole[start:stop]


def rows_where(holds: Array) -> Array:
    return taken(counting(0, len(holds)), holds)


def taken(array: Array, rows: Array) -> Array:
    """`array[rows]`, of an array that is never changed: a long one is not copied if they are all its rows."""
    if len(rows) == len(array) >= LONG and (
        rows.all() if rows.dtype.kind == "b" else rows[0] == 0 and (np.diff(rows) == 1).all()
    ):
        return array
    return array[rows]


class _Bits(NamedTuple):
    bits: Array
    size: int


class _Runs(NamedTuple):
    """Whole numbers as runs of equal steps. An export lists a form's rows together, so the runs are long."""

    steps: Array
    lengths: Array


Squeezed = Array | _Bits | _Runs


def squeezed(array: Array) -> Squeezed:
    if len(array) < LONG or array.dtype.kind not in "bi":
        return array
    if array.dtype.kind == "b":
        return _Bits(np.packbits(array), len(array))
    steps = np.diff(array, prepend=array.dtype.type(0))
    is_start = np.append(True, steps[1:] != steps[:-1])
    if np.count_nonzero(is_start) * (4 + array.itemsize) > array.nbytes / 2:
        return array
    return _Runs(steps[is_start], np.diff(np.flatnonzero(is_start), append=len(array)).astype(np.int32))


def expanded(it: Squeezed) -> Array:
    if isinstance(it, _Bits):
        return np.unpackbits(it.bits, count=it.size).view(bool)
    if isinstance(it, _Runs):
        steps = np.repeat(it.steps, it.lengths)
        return np.cumsum(steps, out=steps, dtype=steps.dtype)
    return it
