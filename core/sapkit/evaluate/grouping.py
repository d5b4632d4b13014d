"""Numbers groups of rows, and picks or adds up within them."""

from __future__ import annotations

import numpy as np

from sapkit.evaluate.squeezing import LONG, Array, blocks, factorized, gathered, narrowed, rows_where
from sapkit.evaluate.values import Coded, Values


def ranks(data: Array | Values) -> Array:
    """Equal values get equal numbers, 0, 1, 2..., in sorted order."""
    return _ranks(data).astype(int, copy=False)


def narrow_ranks(data: Array | Values) -> Array:
    return narrowed(_ranks(data))


def _ranks(data: Array | Values) -> Array:
    data = (Values(data) if isinstance(data, np.ndarray) else data).packed()
    if isinstance(data, Coded):
        return _ranks(gathered(narrow_ranks(data.levels), data.codes))
    data = data.data.view(np.int8) if data.data.dtype.kind == "b" else data.data
    if data.dtype.kind == "i" and len(data) and 0 <= data.min() <= (most := int(data.max())) < 4 * len(data):
        present = np.zeros(most + 1, bool)  # marking is quicker than sorting
        present[data] = True
        return gathered(narrowed(np.cumsum(present, dtype=np.int32) - 1), data)
    if data.dtype.kind == "i" and len(data) >= LONG:
        levels, codes = factorized(data)
        return gathered(narrowed(np.unique(levels, return_inverse=True)[1]), codes)
    if data.dtype.kind != "O":
        return np.unique(data, return_inverse=True)[1]
    items = data.tolist()
    number = {value: position for position, value in enumerate(sorted(set(items)))}
    return np.fromiter(map(number.__getitem__, items), int, len(items))


def crossed(*keys: Array | Values) -> Array:
    """A number for each combination of the keys, in sorted order."""
    return narrow_crossed(*keys).astype(int, copy=False)


def narrow_crossed(*keys: Array | Values) -> Array:
    result = _ranks(keys[0])
    for own in map(_ranks, keys[1:]):
        size = int(own.max(initial=0)) + 1
        result = result.astype(np.int32 if (int(result.max(initial=0)) + 1) * size < 2**31 else int)
        result *= size
        result += own
        result = _ranks(result)
    return result


def pick(groups: Array, n_groups: int, usable: Array, *keys: Array) -> Array:
    """For each group, the position of its usable row with the lowest keys (the first key counts most), or -1."""
    rows = rows_where(usable.astype(bool, copy=False))
    for key in keys:
        own, group = gathered(key, rows), gathered(groups, rows)
        own = own if own.dtype.kind in "if" else _ranks(own)
        lowest = np.empty(n_groups, own.dtype)
        lowest[group] = own
        np.fmin.at(lowest, group, own)  # a missing key comes last
        lowest = gathered(lowest, group)
        rows = rows[(own == lowest) | (lowest != lowest)]
    chosen = np.full(n_groups, len(usable), np.int32)
    np.minimum.at(chosen, groups[rows], rows)
    return np.where(chosen < len(usable), chosen, np.int64(-1))


def members(groups: Array, wanted: Array, most: int = 2**31) -> tuple[Array, Array]:
    """The first rows of each `wanted` group: the place in `wanted` that asks for it, and the row. -1 is no group."""
    is_wanted = np.zeros(max(int(groups.max(initial=0)), int(wanted.max(initial=0))) + 2, bool)
    is_wanted[wanted[wanted >= 0]] = True
    rows = np.concatenate([_first_of_each(groups[it], is_wanted, most) + it.start for it in blocks(len(groups))])
    own = gathered(groups, rows).astype(np.int32, copy=False)
    if (own[1:] < own[:-1]).any():
        rows = rows[np.argsort(own, kind="stable")]
        own.sort()
    first, end = (np.searchsorted(own, wanted.astype(own.dtype), side) for side in ("left", "right"))
    end = np.minimum(end, first + most)
    asker = np.repeat(np.arange(len(wanted), dtype=np.int32), end - first)
    places = np.repeat((end - np.cumsum(end - first)).astype(np.int32), end - first)
    places += np.arange(len(places), dtype=np.int32)
    return asker, gathered(rows, places)


def _first_of_each(groups: Array, is_wanted: Array, most: int) -> Array:
    rows = np.flatnonzero(is_wanted[groups]).astype(np.int32)
    if most >= len(rows):
        return rows
    rows = rows[np.argsort(groups[rows], kind="stable")]
    return rows[np.arange(len(rows)) - np.searchsorted(groups[rows], groups[rows]) < most]


def totals(groups: Array, n_groups: int, data: Array) -> tuple[Array, Array]:
    """Each group's sum and count of known values. Adding in sorted order makes the sum independent of row order."""
    rows = np.flatnonzero(~np.isnan(data))
    known = np.bincount(groups[rows], minlength=n_groups)
    rows = rows[np.argsort(data[rows])] if known.max(initial=0) > 2 else rows
    return np.where(known > 0, np.bincount(groups[rows], data[rows], n_groups), np.nan), known
