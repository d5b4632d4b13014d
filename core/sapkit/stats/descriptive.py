"""SAS's percentiles and rounding."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from sapkit.errors import DataError, NotEstimable


def percentile(values: Iterable[float], p: float) -> float:
    """The quantile at `p` (0 to 1) under SAS's default, definition 5. Missing values are left out."""
    if not 0 <= p <= 1:
        raise DataError(f"p must lie between 0 and 1; got {p}.")
    ordered = np.sort(values if isinstance(values, np.ndarray) else np.fromiter(values, float))
    ordered = ordered[~np.isnan(ordered)]
    if not len(ordered):
        raise NotEstimable("no values")
    rank = round(len(ordered) * p, 9)  # 100 * 0.07 must count as whole
    below, above = max(math.ceil(rank) - 1, 0), min(math.floor(rank), len(ordered) - 1)
    return float(ordered[below] + ordered[above]) / 2


def quartiles(values: Iterable[float]) -> tuple[float, float, float]:
    """The first quartile, the median and the third quartile."""
    array = np.fromiter(values, float)
    return percentile(array, 0.25), percentile(array, 0.5), percentile(array, 0.75)


def sas_round(value: float, unit: float = 1) -> float:
    """The nearest multiple of `unit`, with halves going away from zero, as SAS's ROUND does."""
    if not unit > 0:
        raise DataError(f"The rounding unit must be above 0; got {unit}.")
    if not math.isfinite(value):
        return value
    units = abs(value) / unit
    # A half that binary arithmetic left a hair short is still a half.
    allowance = min(max(1e-12, 4 * math.ulp(units)), 1e-7)
    whole = math.floor(units) + (units % 1 >= 0.5 - allowance)
    per_one = round(1 / unit)
    magnitude = whole / per_one if math.isclose(per_one * unit, 1) else whole * unit
    return math.copysign(magnitude, value) + 0.0  # adding 0.0 turns -0.0 into 0.0
