"""The arithmetic of a trial's design."""

from __future__ import annotations

import math
from dataclasses import dataclass

from scipy import special

from sapkit.errors import DataError
from sapkit.stats.inference import critical


def _drift(hazard_ratio: float, allocation: float) -> float:
    """The log-rank statistic's mean, per root event."""
    if not (hazard_ratio > 0 and allocation > 0):
        raise DataError(f"hazard_ratio and allocation must be above 0; got {hazard_ratio} and {allocation}.")
    return abs(math.log(hazard_ratio)) * math.sqrt(allocation) / (1 + allocation)


def logrank_events(hazard_ratio: float, power: float = 0.8, alpha: float = 0.05, *, allocation: float = 1) -> int:
    """The events that a two-sided log-rank test needs (Schoenfeld 1981), rounded up. `allocation` is 2 for 2:1."""
    if hazard_ratio == 1 or not alpha / 2 < power < 1:
        raise DataError("The hazard ratio must differ from 1, and the power must lie between alpha / 2 and 1.")
    return math.ceil(float((critical(alpha) + special.ndtri(power)) / _drift(hazard_ratio, allocation)) ** 2)


def logrank_power(hazard_ratio: float, events: float, alpha: float = 0.05, *, allocation: float = 1) -> float:
    """The chance that a two-sided log-rank test is significant in the right direction (Schoenfeld 1981)."""
    if not events >= 0:
        raise DataError(f"events must be 0 or more; got {events}.")
    return float(special.ndtr(_drift(hazard_ratio, allocation) * math.sqrt(events) - critical(alpha)))


@dataclass(frozen=True)
class TwoStage:
    """The chances of declaring success and of stopping after the first stage, and the expected number of subjects."""

    success: float
    early_stop: float
    expected_n: float


def two_stage(rate: float, *, first_n: int, stop_at_most: int, n: int, succeed_at_least: int) -> TwoStage:
    """A two-stage design (Simon 1989) at a true response `rate`.

    `success` is the type I error at the null rate, and the power at the alternative.
    """
    if not (0 <= rate <= 1 and 0 <= stop_at_most < first_n <= n and 0 < succeed_at_least <= n):
        raise DataError("Expected a rate from 0 to 1, stop_at_most < first_n <= n, and succeed_at_least <= n.")

    def at_least(responses: int, subjects: int) -> float:
        return float(special.bdtrc(responses - 1, subjects, rate)) if responses <= subjects else 0.0

    success = sum(
        (at_least(first, first_n) - at_least(first + 1, first_n)) * at_least(succeed_at_least - first, n - first_n)
        for first in range(stop_at_most + 1, first_n + 1)
    )
    goes_on = at_least(stop_at_most + 1, first_n)
    return TwoStage(success, 1 - goes_on, first_n + goes_on * (n - first_n))
