"""Round steps for an axis of time."""

from __future__ import annotations

_MOST_TICKS = 10


MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 600)


DECIMAL_STEPS = tuple(digit * 10**power for power in range(5) for digit in (1, 2, 5))


def tick_step(span: float, steps: tuple[int, ...]) -> int:
    return next((step for step in steps if span / step <= _MOST_TICKS), steps[-1])
