"""Keeps computed values. Of a long table's, only those in use are kept at full size."""

from __future__ import annotations

from collections import OrderedDict
from typing import Any, NamedTuple

from sapkit.evaluate.squeezing import LONG, Squeezed, expanded, squeezed
from sapkit.evaluate.values import Array, Coded, Values
from sapkit.plan.node import Node

_AT_FULL_SIZE, _FEWEST = 1 << 24, 2  # bytes, and variables


class _Stored(NamedTuple):
    levels: Array | None
    rows: Squeezed
    cells: Squeezed | None

    @classmethod
    def of(cls, values: Values) -> _Stored:
        levels, rows = (values.levels, values.codes) if isinstance(values, Coded) else (None, values.data)
        return cls(levels, squeezed(rows), None if values.cells is None else squeezed(values.cells))

    def values(self) -> Values:
        rows, cells = expanded(self.rows), None if self.cells is None else expanded(self.cells)
        return Values(rows, cells) if self.levels is None else Coded(self.levels, rows, cells)


class Memo:
    def __init__(self) -> None:
        self._kept: dict[Node, Any] = {}
        self._in_use: OrderedDict[Node, Values] = OrderedDict()
        self._bytes = 0

    def __contains__(self, node: Node) -> bool:
        return node in self._kept

    def __setitem__(self, node: Node, value: Any) -> None:
        self._kept[node] = value
        if isinstance(value, Values) and len(value) >= LONG:
            self._use(node, value)

    def __getitem__(self, node: Node) -> Any:
        if node in self._in_use:
            self._in_use.move_to_end(node)
            return self._in_use[node]
        value = self._kept[node]
        return self._use(node, value.values()) if isinstance(value, _Stored) else value

    def _use(self, node: Node, values: Values) -> Values:
        self._in_use[node] = values
        self._bytes += _size(values)
        while len(self._in_use) > _FEWEST and self._bytes > _AT_FULL_SIZE:
            oldest, own = self._in_use.popitem(last=False)
            self._bytes -= _size(own)
            if not isinstance(self._kept[oldest], _Stored):
                self._kept[oldest] = _Stored.of(own)
        return values


def _size(values: Values) -> int:
    rows = values.codes if isinstance(values, Coded) else values.data
    return rows.nbytes + (0 if values.cells is None else values.cells.nbytes)
