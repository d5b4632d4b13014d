"""The ticks of an axis of time."""

from __future__ import annotations

import re
from collections.abc import Sequence

from sapkit.exhibit.exhibit import Exhibit
from sapkit.plan import MONTH, WEEK, YEAR

_DAYS = {"day": 1, "week": WEEK, "month": MONTH, "year": YEAR}
_MOST_TICKS = 10


MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 600)


DECIMAL_STEPS = tuple(digit * 10**power for power in range(5) for digit in (1, 2, 5))


def tick_step(span: float, steps: tuple[int, ...]) -> int:
    return next((step for step in steps if span / step <= _MOST_TICKS), steps[-1])


def times_of(labels: Sequence[str]) -> list[float] | None:
    """In days, for visits such as Baseline, Week 4 and 6 months; None unless all are such, and in order."""
    times = []
    for label in map(str.lower, labels):
        numbers, units = re.findall(r"\d+(?:\.\d+)?", label), re.findall("|".join(_DAYS), label)
        if len(numbers) == 1 and len(units) < 2:
            times.append(float(numbers[0]) * (_DAYS[units[0]] if units else 1))
        elif label == "baseline":
            times.append(0.0)
        else:
            return None
    return times if times == sorted(set(times)) else None


def visit_ticks(exhibit: Exhibit, labels: Sequence[str]) -> dict[float, str]:
    if (times := times_of(labels)) is None:
        exhibit.note("The visits are evenly spaced, since their names give no times.")
    return dict(zip(times or map(float, range(len(labels))), labels, strict=True))
