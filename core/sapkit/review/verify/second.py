"""A second engine's answer, and how far from it the first may lie."""

from __future__ import annotations

import math
from typing import Any, NamedTuple, Protocol

ROUNDING = 1e-9  # relative: the same formula, summed in another order
MADE_IT = "{} computed it in the first place, and no other library has it"


class NotChecked(Exception):
    """The message is the reason."""


class Second(NamedTuple):
    """A `value` of NaN says that there is no estimate. `leeway` is what an iterative fit may add to rounding.

    If it `is_marginal`, part of its model has no estimate, and the first engine may give NE for more of it.
    """

    value: float
    engine: str
    leeway: float = 0
    is_marginal: bool = False

    def times(self, scale: float) -> Second:
        return self._replace(value=self.value * scale, leeway=self.leeway * abs(scale))

    def agrees_with(self, first: float) -> bool:
        if not (math.isfinite(first) and math.isfinite(self.value)):
            return math.isnan(first) and not math.isfinite(self.value)
        return abs(first - self.value) <= self.leeway + ROUNDING * abs(self.value)


class Engine(Protocol):
    """It is made from a calculation's rows and options."""

    def answer(self, what: str, at: Any, part: str) -> Second: ...
