"""A step function with pointwise limits: what Kaplan-Meier and cumulative incidence have in common."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from sapkit.errors import DataError
from sapkit.stats.columns import Array, one_of
from sapkit.stats.inference import critical
from sapkit.stats.survival.risk_sets import RiskSets

LIMITS = ("loglog", "linear")


class Curve:
    """An estimated curve. `n` counts subjects and `events` their events."""

    def __init__(self, sets: RiskSets, estimate: Array, se: Array, start: float, alpha: float, limits: str) -> None:
        self.n, self.events = int(sets.at_risk[0]), int(sets.events.sum())
        self._sets, self._estimate, self._se, self._start = sets, estimate, se, start
        self._z, self._limits = critical(alpha), one_of("limits", limits, LIMITS)

    @property
    def table(self) -> pd.DataFrame:
        """The curve at each observed time, with the numbers at risk, of events and censored."""
        sets = self._sets
        leaving = -np.diff(sets.at_risk, append=0)
        counts = {"events": sets.events.astype(int), "censored": (leaving - sets.events - sets.competing).astype(int)}
        times = sets.times.astype(float)
        return pd.DataFrame(self._columns(times) | counts, pd.Index(times, name="time"))

    def at(self, times: float | Iterable[float]) -> pd.DataFrame:
        """`estimate, se, lower, upper, at_risk` at each time; `note` gives the reason for an empty value.

        As in SAS, there is no estimate after the last follow-up unless everyone has had an event by then.
        """
        wanted = np.array(list(times) if isinstance(times, Iterable) else [times], dtype=float)
        return pd.DataFrame(self._columns(wanted), pd.Index(wanted, name="time"))

    def row_at(self, time: float) -> dict[str, Any]:
        """One row of `at`, without the cost of a frame."""
        return {name: values.item() for name, values in self._columns(np.array([time], dtype=float)).items()}

    def _columns(self, wanted: Array) -> dict[str, Array]:
        if np.isnan(wanted).any():
            raise DataError("A landmark time is missing.")
        sets = self._sets
        step = np.searchsorted(sets.times, wanted, side="right")
        unseen = (wanted > sets.times[-1]) & (sets.survival[-1] > 0)
        estimate = np.where(unseen, np.nan, np.append(self._start, self._estimate)[step])
        se = np.where(unseen, np.nan, np.append(0, self._se)[step])
        lower, upper = self._band(estimate, se)
        note = np.select(
            [unseen, estimate == 0, np.isnan(lower)],
            ["after the last follow-up", "no limits for an estimate of 0", "no limits for an estimate of 1"],
            "",
        )
        at_risk = np.append(sets.at_risk, 0)[np.searchsorted(sets.times, wanted)].astype(int)
        return {"estimate": estimate, "se": se, "lower": lower, "upper": upper, "at_risk": at_risk, "note": note}

    def _band(self, estimate: Array, se: Array) -> tuple[Array, Array]:
        inside = np.where((estimate > 0) & (estimate < 1), estimate, np.nan)
        if self._limits == "linear":
            lower, upper = np.maximum(inside - self._z * se, 0), np.minimum(inside + self._z * se, 1)
        else:
            power = np.exp(self._z * se / (inside * -np.log(inside)))
            lower, upper = inside**power, inside ** (1 / power)
        before_any_event = (estimate == 1) & (self._start == 1)
        return np.where(before_any_event, 1, lower), np.where(before_any_event, 1, upper)
