"""The ways to put a laboratory test's results into ordered classes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sapkit.derive.labs import units
from sapkit.derive.labs.ctcae import (
    BASELINE,
    CRITERIA,
    DIPSTICK,
    EXCESS,
    HIGH,
    LOW,
    NORMAL_LIMIT,
    VALUE,
    Ladder,
    times_normal,
)
from sapkit.errors import PlanError, suggest
from sapkit.evaluate.values import Array


@dataclass(frozen=True)
class LabResults:
    """One test's results. `baseline` is in each result's unit, and is missing up to and at the baseline itself."""

    value: Array
    unit: Array
    low: Array
    high: Array
    baseline: Array
    facts: Mapping[str, Array]


@dataclass(frozen=True, eq=False)
class LabMeasure:
    """One test in one direction. `code` is its PARAMCD, and `levels` name its classes from the best, 0, up."""

    code: str
    test: str
    label: str
    direction: str
    levels: Sequence[str]
    ladders: Sequence[Ladder]
    version: str = ""  # of CTCAE, if the classes are its grades

    @property
    def units(self) -> list[str]:
        """The units that can be classed; none if any will do."""
        own = [unit for ladder in self.ladders for unit in ladder.limits if unit]
        return list(dict.fromkeys([*own, *units.UNITS.get(self.test, ())])) if own else []

    @property
    def scale(self) -> str:
        """The classes in words."""
        return f"CTCAE {self.version}, {self.direction}" if self.version else ", ".join(self.levels)

    def classes(self, results: LabResults) -> Array:
        """The highest class reached. It is missing if a normal limit or a unit that could raise it is."""
        least, most = self.class_range(results)
        return np.where(least == most, least, np.nan)

    def class_range(self, results: LabResults) -> tuple[Array, Array]:
        """The lowest and the highest class that each result could have."""
        is_normal = (results.value >= results.low) & (results.value <= results.high)
        # A result above the upper limit is not below the lower one, and the reverse.
        other_side = results.value >= results.high if self.direction == LOW else results.value <= results.low
        reached, possible = np.zeros(len(results.value)), np.zeros(len(results.value))
        for ladder in self.ladders:
            applies = results.facts[ladder.when] if ladder.when else True
            for grade, limit in enumerate(self._limits(ladder, results).T, 1):
                excess = (results.value - limit) * (1 if self.direction == HIGH else -1)
                allowance = 1e-9 * np.abs(limit)  # 1.5 x 0.7 is 1.05 on paper, though not in binary
                passed = excess >= -allowance if grade in ladder.inclusive else excess > allowance
                reached = np.maximum(reached, grade * (passed & applies))
                if ladder.of != BASELINE and next(iter(ladder.limits.values()))[grade - 1] is not None:
                    possible = np.maximum(possible, grade * (np.isnan(limit) & applies & ~is_normal & ~other_side))
        reached[np.isnan(results.value)] = np.nan
        return reached, np.maximum(reached, possible)

    def _limits(self, ladder: Ladder, results: LabResults) -> Array:
        """Each result's limit for each grade, in its own unit."""
        steps = {unit: np.array(limits, dtype=float) for unit, limits in ladder.limits.items()}
        if "" in steps:
            normal = results.high if self.direction == HIGH else results.low
            scale = {NORMAL_LIMIT: normal, BASELINE: results.baseline, VALUE: np.ones(len(normal))}[ladder.of]
            return np.outer(scale, steps[""])
        # CTCAE's SI and conventional limits are not exact conversions, so a unit's own come first.
        first, own = next(iter(steps)), {units.spelling(unit): limits for unit, limits in steps.items()}
        limits = np.full((len(results.value), len(steps[first])), np.nan)
        for unit in set(results.unit):
            converted = steps[first] * (units.factor(self.test, first, unit) or np.nan)
            limits[results.unit == unit] = own.get(units.spelling(unit), converted)
        if ladder.of == EXCESS:  # over the baseline, if that was above the normal limit
            limits[:, 0] = 0
            return limits + np.where(results.baseline > results.high, results.baseline, results.high)[:, None]
        return limits


def ctcae_grade(test: str, direction: str, label: str, *, version: str) -> LabMeasure:
    """Grades 0 to 4 by CTCAE `version` "4.03" or "5.0". `direction` is "low" or "high"."""
    if version not in CRITERIA:
        raise PlanError(f"There are no limits for CTCAE {version!r}; use one of {', '.join(CRITERIA)}.")
    if (test, direction) not in CRITERIA[version]:
        known = suggest(f"{test} {direction}", [" ".join(key) for key in CRITERIA[version]])
        raise PlanError(f"CTCAE {version} has no numeric grades for {test} {direction}. {known}")
    levels = [f"Grade {grade}" for grade in range(4 if test.startswith(DIPSTICK) else 5)]
    ladders = CRITERIA[version][test, direction]
    return LabMeasure(f"{test}-{direction.upper()}", test, label, direction, levels, ladders, version)


def above_normal(test: str, label: str) -> LabMeasure:
    """Normal or High. Normal is any result that is not above the upper limit."""
    return LabMeasure(f"{test}-ULN", test, label, HIGH, ["Normal", "High"], [times_normal(1)])


def multiples_of_normal(test: str, direction: str, label: str, multiples: Sequence[float]) -> LabMeasure:
    """Bands of the result over its lower ("low") or upper ("high") normal limit, beginning at the first multiple."""
    if direction not in (LOW, HIGH) or list(multiples) != sorted(set(multiples), reverse=direction == LOW):
        raise PlanError(f"The multiples of {test} must fall for 'low' and rise for 'high'; got {multiples}.")
    sign, limit = ("<", "LLN") if direction == LOW else (">", "ULN")
    ends = [*(f" to {multiple:g}" for multiple in multiples[1:]), ""]
    levels = ["Normal", *(f"{sign} {start:g}{end} × {limit}" for start, end in zip(multiples, ends, strict=True))]
    return LabMeasure(f"{test}-X{limit}", test, label, direction, levels, [times_normal(*multiples)])


def urine_dipstick(label: str, levels: Sequence[str] = ("Negative/trace", "1+", "2+", "3+", "4+")) -> LabMeasure:
    """Urine protein by dipstick, from the text of the result."""
    return LabMeasure(DIPSTICK, DIPSTICK, label, HIGH, levels, [Ladder(VALUE, {"": (0.9, 1.9, 2.9, 3.9)})])
