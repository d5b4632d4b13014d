"""The text of a cell, with a {field} for each estimate."""

from __future__ import annotations

import re
from collections.abc import Mapping
from string import Formatter
from typing import Any, NamedTuple

from sapkit.errors import PlanError
from sapkit.exhibit.results import Digits, Entry, Recorder, Result


class Field(NamedTuple):
    name: str
    digits: Digits
    scale: float


class Template:
    """A field's format is like ".2f", or ".1%" for a proportion in percent. With none, it has the block's `digits`."""

    def __init__(self, text: str, digits: int) -> None:
        self._parts: list[str | Field] = []
        for literal, name, form, _ in Formatter().parse(text):
            self._parts += [literal] * bool(literal)
            if name is None:
                continue
            if not name.isidentifier() or not (found := re.fullmatch(r"(?:\.(\d)([f%]))?", form or "")):
                raise PlanError(f"{text!r} must have fields such as {{estimate}}, {{se:.3f}}, {{share:.1%}} or {{p}}.")
            is_p = name == "p" or name.endswith("_p")
            own: Digits = int(found[1]) if form else "p" if is_p else digits
            self._parts.append(Field(name, own, 100 if found[2] == "%" else 1))
        self.names = [it.name for it in self._parts if isinstance(it, Field)]
        if not self.names:
            raise PlanError(f"{text!r} shows no estimate. Name one in braces, such as {{estimate}}.")

    def entry(self, recorder: Recorder, statistic: str, row: Mapping[str, Any], known: dict[str, Result]) -> Entry:
        """`known` holds the results of this row that other cells show too."""
        for it in self._parts:
            if isinstance(it, Field) and it.name not in known:
                name = statistic if it.name == "estimate" else f"{statistic}_{it.name}"
                known[it.name] = recorder.take(name, row, it.name, it.digits, it.scale)
        first, *others = (known[name] for name in self.names)
        first.has_limits |= len(others) > 1 and self.names[1].endswith("lower") and self.names[2].endswith("upper")
        if not any(it.estimable for it in (first, *others)):
            return (first,)
        return tuple(it if isinstance(it, str) else known[it.name] for it in self._parts)
