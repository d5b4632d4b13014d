"""How data are held during a run.

Numbers are floats and dates are days since 1970 (or since study day 1), with NaN for missing. Categories are
strings, with "" for missing. Conditions are booleans and are never missing.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sapkit.plan.node import Records

Array = NDArray[Any]

_MISSING = {"f": np.nan, "O": "", "b": False}
# Differences smaller than this are floating-point error: 76.66... - 86.66... is a change of exactly -10.
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Values:
    """One variable's values. A date also has `cells`: the number of the input cell that each came from, or -1."""

    data: Array
    cells: Array | None = None

    @cached_property
    def known(self) -> Array:
        return ~np.isnan(self.data) if self.data.dtype.kind == "f" else self.data != _MISSING[self.data.dtype.kind]

    @property
    def traced(self) -> Array:
        return np.full(len(self.data), -1) if self.cells is None else self.cells

    @cached_property
    def _numbered(self) -> tuple[dict[str, int], Array]:
        position: dict[str, int] = defaultdict(count().__next__)
        return position, np.fromiter(map(position.__getitem__, self.data), np.int32, len(self.data))

    def has(self, code: str) -> Array:
        """Where a category has this level. Tables ask it of every level, so the texts are compared only once."""
        position, numbers = self._numbered
        return numbers == position.get(code, -1)

    def mapped(self, function: Callable[[str], Any], dtype: type) -> Values:
        """A function of each of a category's values, called once for each level."""
        position, numbers = self._numbered
        return Values(np.array([function(code) for code in position], dtype=dtype)[numbers])

    def take(self, positions: Array) -> Values:
        """The values at `positions`, where -1 gives a missing value."""
        padded = np.append(self.data, np.array([_MISSING[self.data.dtype.kind]], dtype=self.data.dtype))
        return Values(padded[positions], None if self.cells is None else np.append(self.cells, -1)[positions])

    def where(self, keep: Array) -> Values:
        return self.take(np.where(keep, np.arange(len(keep)), -1))

    def replaced(self, rows: Array, other: Values) -> Values:
        cells = None if self.cells is None and other.cells is None else np.where(rows, other.traced, self.traced)
        return Values(np.where(rows, other.data, self.data), cells)


@dataclass(frozen=True)
class MadeFrom:
    """The records of `table` behind a derived dataset. Its row i was made from the record `own[i]` or, if the records
    have `groups`, from all those in that group.
    """

    table: Records
    own: Array
    groups: Array | None = None


@dataclass(frozen=True)
class Rows:
    """A dataset: each row's subject number and its columns. `origin` numbers the export's row behind each."""

    subject: Array
    columns: dict[str, Values]
    file: str = ""
    origin: Array | None = None
    made_from: MadeFrom | None = None


def text_array(values: Any) -> Array:
    return np.array(values, dtype=object)


def ranks(data: Array) -> Array:
    """Equal values get equal numbers, 0, 1, 2..., in sorted order."""
    if data.dtype.kind == "i" and len(data) and 0 <= data.min() <= data.max() < 4 * len(data):
        return (np.cumsum(np.bincount(data) > 0) - 1)[data]  # counting is quicker than sorting
    if data.dtype.kind != "O":
        return np.unique(data, return_inverse=True)[1]
    items = data.tolist()
    number = {value: position for position, value in enumerate(sorted(set(items)))}
    return np.fromiter(map(number.__getitem__, items), int, len(items))


def crossed(*keys: Array) -> Array:
    """A number for each combination of the keys, in sorted order."""
    result = np.zeros(len(keys[0]), dtype=int)
    for key in keys:
        own = ranks(key)
        result = ranks(result * (own.max(initial=0) + 1) + own)
    return result


def pick(groups: Array, n_groups: int, usable: Array, *keys: Array) -> Array:
    """For each group, the position of its usable row with the lowest keys (the first key counts most), or -1."""
    rows = np.flatnonzero(usable)
    rows = rows[np.lexsort([*(key[rows] for key in reversed(keys)), groups[rows]])]
    found, first = np.unique(groups[rows], return_index=True)
    chosen = np.full(n_groups, -1)
    chosen[found] = rows[first]
    return chosen


def members(groups: Array, wanted: Array) -> tuple[Array, Array]:
    """Every row of each `wanted` group: the place in `wanted` that asks for it, and the row. -1 is no group."""
    rows = np.flatnonzero(groups >= 0)
    rows = rows[np.argsort(groups[rows], kind="stable")]
    first, end = (np.searchsorted(groups[rows], wanted, side) for side in ("left", "right"))
    asker = np.repeat(np.arange(len(wanted)), end - first)
    return asker, rows[first[asker] + np.arange(len(asker)) - (np.cumsum(end - first) - (end - first))[asker]]


def totals(groups: Array, n_groups: int, data: Array) -> tuple[Array, Array]:
    """Each group's sum and count of known values. Adding in sorted order makes the sum independent of row order."""
    rows = np.flatnonzero(~np.isnan(data))
    rows = rows[np.argsort(data[rows])]
    known = np.bincount(groups[rows], minlength=n_groups)
    return np.where(known > 0, np.bincount(groups[rows], data[rows], n_groups), np.nan), known


EPOCH = date(1970, 1, 1)


@lru_cache(maxsize=1 << 14)
def number_text(value: float) -> str:
    """Full precision, with no ".0" on a whole number."""
    return "" if value != value else repr(float(value) + 0.0).removesuffix(".0")
