"""How data are held during a run.

Numbers are floats and dates are days since 1970 (or since study day 1), with NaN for missing. Categories are
strings, with "" for missing. Conditions are booleans and are never missing. A long column that is kept is `Coded`.
"""

from __future__ import annotations

import weakref
from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property, lru_cache
from itertools import count
from typing import Any, ClassVar

import numpy as np

from sapkit.evaluate.squeezing import LONG, Squeezed, factorized, gathered, narrowed
from sapkit.evaluate.squeezing import Array as Array
from sapkit.plan.node import Records

_MISSING = {"f": np.nan, "O": "", "b": False}
# Differences smaller than this are floating-point error: 76.66... - 86.66... is a change of exactly -10.
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Values:
    """One variable's values. A date also has `cells`: the number of the input cell that each came from, or -1."""

    data: Array
    cells: Array | None = None

    def __len__(self) -> int:
        return len(self.data)

    def __bool__(self) -> bool:
        return True

    @cached_property
    def known(self) -> Array:
        return ~np.isnan(self.data) if self.data.dtype.kind == "f" else self.data != _MISSING[self.data.dtype.kind]

    @property
    def traced(self) -> Array:
        return np.broadcast_to(np.int32(-1), len(self)) if self.cells is None else self.cells

    @cached_property
    def _numbered(self) -> tuple[dict[str, int], Array]:
        position: dict[str, int] = defaultdict(count().__next__)
        return position, narrowed(np.fromiter(map(position.__getitem__, self.data), np.int32, len(self.data)))

    def has(self, code: str) -> Array:
        """Where a category has this level. Tables ask it of every level, so the texts are compared only once."""
        position, numbers = self._numbered
        return numbers == position.get(code, -1)

    def mapped(self, function: Callable[[str], Any], dtype: type) -> Values:
        """A function of each of a category's values, called once for each level."""
        position, numbers = self._numbered
        return looked_up(np.array([function(code) for code in position], dtype=dtype), numbers)

    def at(self, rows: Array | slice | np.integer | int) -> Any:
        return self.data[rows]

    def take(self, positions: Array) -> Values:
        """The values at `positions`, where -1 gives a missing value."""
        return looked_up(_padded(self.data), positions, self._cells_at(positions))

    def _cells_at(self, positions: Array) -> Array | None:
        return None if self.cells is None else gathered(np.append(self.cells, np.int32(-1)), positions)

    def where(self, keep: Array) -> Values:
        return Values(np.where(keep, self.data, _padded(self.data[:0])), self._cells_where(keep))

    def _cells_where(self, keep: Array) -> Array | None:
        return None if self.cells is None else np.where(keep, self.cells, -1)

    def replaced(self, rows: Array, other: Values) -> Values:
        cells = None if self.cells is None and other.cells is None else np.where(rows, other.traced, self.traced)
        if isinstance(self, Coded) and isinstance(other, Coded):
            codes = np.where(rows, other.codes + np.int32(len(self.levels)), self.codes)
            return looked_up(np.concatenate([self.levels, other.levels]), codes, cells)
        return Values(np.where(rows, other.data, self.data), cells)

    def traced_to(self, cells: Array) -> Values:
        return Values(self.data, cells)

    def packed(self) -> Values:
        """The same values in the least memory."""
        if len(self) < LONG or self.data.dtype.kind not in "fO":
            return self
        levels, codes = factorized(self.data)
        return Coded(levels, codes, self.cells) if len(levels) < len(codes) / 4 else self


class Coded(Values):
    """Distinct `levels`, and each row's place among them: a byte or two a row, in place of eight."""

    levels: Array
    codes: Array
    _spelt_out: ClassVar[deque[tuple[weakref.ref[Array], Array]]] = deque(maxlen=1)

    def __init__(self, levels: Array, codes: Array, cells: Array | None = None) -> None:
        vars(self).update(levels=levels, codes=codes, cells=cells)

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def data(self) -> Array:
        """Only the column last asked for is kept in full, since loops ask for one many times."""
        for codes, data in tuple(self._spelt_out):
            if codes() is self.codes:
                return data
        self._spelt_out.clear()
        self._spelt_out.append((weakref.ref(self.codes), data := gathered(self.levels, self.codes)))
        return data

    @cached_property
    def known(self) -> Array:
        return gathered(Values(self.levels).known, self.codes)

    @cached_property
    def _numbered(self) -> tuple[dict[str, int], Array]:
        return {code: number for number, code in enumerate(self.levels.tolist())}, self.codes

    def at(self, rows: Array | slice | np.integer | int) -> Any:
        return self.levels[self.codes[rows]]

    def take(self, positions: Array) -> Values:
        codes = gathered(np.append(self.codes, narrowed(np.array([len(self.levels)]))), positions)
        return looked_up(_padded(self.levels), codes, self._cells_at(positions))

    def where(self, keep: Array) -> Values:
        codes = np.where(keep, self.codes, narrowed(np.array([len(self.levels)])))
        return looked_up(_padded(self.levels), codes, self._cells_where(keep))

    def traced_to(self, cells: Array) -> Values:
        return Coded(self.levels, self.codes, cells)

    def packed(self) -> Values:
        return self


def _padded(data: Array) -> Array:
    return np.append(data, np.array([_MISSING[data.dtype.kind]], dtype=data.dtype))


def looked_up(table: Array, positions: Array, cells: Array | None = None) -> Values:
    """`table[positions]`, which is not spelt out if it is long."""
    if len(positions) < max(LONG, 4 * len(table)) or table.dtype.kind not in "fO":
        return Values(gathered(table, positions), cells)
    levels, codes = factorized(table)
    return Coded(levels, gathered(codes, positions), cells)


def stacked(first: Values, second: Values) -> Values:
    """Without their cells."""
    if not isinstance(first, Coded):
        return Values(np.concatenate([first.data, second.data]))
    levels, codes = (second.levels, second.codes) if isinstance(second, Coded) else factorized(second.data)
    codes = np.concatenate([first.codes, codes + np.int32(len(first.levels))])
    return looked_up(np.concatenate([first.levels, levels]), codes)


@dataclass(frozen=True)
class MadeFrom:
    """The records of `table` behind a derived dataset. Its row i was made from the record `own[i]` or, if the records
    have `groups`, from all those in that group.
    """

    table: Records
    own: Array
    groups: Squeezed | None = None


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


EPOCH = date(1970, 1, 1)


@lru_cache(maxsize=1 << 14)
def date_text(day: float) -> str:
    return (EPOCH + timedelta(days=int(day))).isoformat()


@lru_cache(maxsize=1 << 14)
def number_text(value: float) -> str:
    """Full precision, with no ".0" on a whole number."""
    return "" if value != value else repr(float(value) + 0.0).removesuffix(".0")
