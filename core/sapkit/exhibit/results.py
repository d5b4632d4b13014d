"""Tidy results. Each number is computed once and recorded under a unique key; a layout only refers to it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from sapkit.errors import PlanError
from sapkit.evaluate.values import Array
from sapkit.exhibit.evidence import Counted, Estimate, Evidence, Percent

Digits = int | Literal["p", "nominal p", "ratio", "plain"]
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
    evidence: Evidence | None = None
    has_limits: bool = False  # which follow it in its cell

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

    def put(
        self, statistic: str, value: float, digits: Digits = 0, reason: str = "", evidence: Evidence | None = None
    ) -> Result:
        """`reason` is kept only if the value is missing."""
        key = (self.variable, self.level, self.by, self.group, statistic)
        if key in self.results:
            named = ", ".join(repr(part) for part in key if part)
            raise PlanError(f"Two rows give the result {named}. Give one another label, or put it in a Section.")
        is_mock = self.results.mock and digits != "plain"
        if math.isfinite(value):
            result = Result(key, float(value), "", digits, is_mock, evidence)
        else:
            reason = reason or ("too large to compute" if math.isinf(value) else "no estimate")
            result = Result(key, math.nan, reason, digits, is_mock, evidence)
        self.results[key] = result
        return result

    def count(self, statistic: str, who: Array) -> Result:
        """`who` marks the subjects, or gives the subject of each record."""
        return self.put(statistic, size_of(who), evidence=Counted.of(who))

    def percent(self, part: Array, whole: Array) -> Result:
        total, evidence = size_of(whole), Percent(Counted.of(part), Counted.of(whole))
        value = 100 * size_of(part) / total if total else math.nan
        return self.put("percent", value, 1, "nobody in the denominator", evidence)

    def take(self, statistic: str, row: Mapping[str, Any], part: str, digits: Digits, scale: float = 1) -> Result:
        """One `part` of a row from `sapkit.stats`. Its `note` says why that is missing, and its `evidence` whence."""
        source: Estimate | None = row.get("evidence")
        evidence = source and source._replace(part=part, scale=source.scale * scale)
        return self.put(statistic, row.get(part, math.nan) * scale, digits, row.get("note", ""), evidence)

    def interval(self, statistic: str, row: Mapping[str, Any], digits: Digits, scale: float = 1) -> Entry:
        """The `estimate`, `lower` and `upper` of such a row, as "1.2 (0.9, 1.6)"."""
        estimate, lower, upper = (
            self.take(statistic + suffix, row, part, digits, scale)
            for part, suffix in {"estimate": "", "lower": "_lower", "upper": "_upper"}.items()
        )
        estimate.has_limits = True
        if not (estimate.estimable or lower.estimable or upper.estimable):
            return (estimate,)
        return estimate, " (", lower, ", ", upper, ")"


def confidence(alpha: float) -> str:
    return f"{100 * (1 - alpha):.10g}% CI"


def size_of(who: Array) -> int:
    return int(np.count_nonzero(who)) if who.dtype.kind == "b" else len(who)
