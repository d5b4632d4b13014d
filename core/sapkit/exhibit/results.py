"""Tidy results. Each number is computed once and recorded under a unique key; a layout only refers to it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from sapkit.errors import PlanError

Digits = int | Literal["p", "ratio", "plain"]
Key = tuple[str, str, str, str, str]


@dataclass(eq=False, slots=True)
class Result:
    """`key` is variable, level, by, group and statistic. A value of NaN has its reason in `note`.

    A `mock` result belongs to a shell, and prints as xx.
    """

    key: Key
    value: float
    note: str
    digits: Digits
    mock: bool = False

    @property
    def estimable(self) -> bool:
        return self.mock or self.value == self.value


# What a cell shows: text and results, run together.
Entry = tuple[str | Result, ...]


class Results(dict[Key, Result]):
    """An output's results, in the order of results.csv."""

    mock = False


@dataclass(slots=True)
class Recorder:
    """Records results under one key, which lacks only their statistic."""

    results: Results
    variable: str = ""
    level: str = ""
    by: str = ""
    group: str = ""

    def of(self, group: str) -> Recorder:
        return Recorder(self.results, self.variable, self.level, self.by, group)

    def put(self, statistic: str, value: float, digits: Digits = 0, reason: str = "") -> Result:
        """`reason` is kept only if the value is missing."""
        key = (self.variable, self.level, self.by, self.group, statistic)
        if key in self.results:
            named = ", ".join(repr(part) for part in key if part)
            raise PlanError(f"Two rows give the result {named}. Give one another label, or put it in a Section.")
        known = math.isfinite(value)
        reason = reason or ("too large to compute" if math.isinf(value) else "no estimate")
        result = Result(key, float(value) if known else math.nan, "" if known else reason, digits)
        result.mock = self.results.mock and digits != "plain"
        self.results[key] = result
        return result

    def percent(self, count: int, total: int) -> Result:
        return self.put("percent", 100 * count / total if total else math.nan, 1, "nobody in the denominator")

    def interval(self, statistic: str, row: Mapping[str, Any], digits: Digits, scale: float = 1) -> Entry:
        """The `estimate`, `lower` and `upper` of a row from `sapkit.stats`, as "1.2 (0.9, 1.6)"."""
        estimate, lower, upper = (
            self.put(statistic + suffix, row.get(field, math.nan) * scale, digits, row.get("note", ""))
            for field, suffix in {"estimate": "", "lower": "_lower", "upper": "_upper"}.items()
        )
        if not (estimate.estimable or lower.estimable or upper.estimable):
            return (estimate,)
        return estimate, " (", lower, ", ", upper, ")"


def confidence(alpha: float) -> str:
    return f"{100 * (1 - alpha):.10g}% CI"
