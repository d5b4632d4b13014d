"""Product-limit estimates, as in PROC LIFETEST."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from sapkit.errors import DataError
from sapkit.stats.columns import Array, follow_up
from sapkit.stats.survival.curve import Curve
from sapkit.stats.survival.risk_sets import risk_sets

# A product of fractions that is 1/2 on paper can miss it by a few units in the last place.
_ROUNDING = 1e-11


class KaplanMeier(Curve):
    """A survival curve with Greenwood standard errors."""

    @cached_property
    def quantiles(self) -> pd.DataFrame:
        """The quartiles (index 0.25, 0.5, 0.75) with the limits of Brookmeyer and Crowley (1982)."""
        index = pd.Index([0.25, 0.5, 0.75], name="quantile")
        return pd.DataFrame([self.quantile(p) for p in index], index)

    def quantile(self, p: float) -> dict[str, Any]:
        """One row of `quantiles`, for any share `p` of the subjects."""
        if not 0 < p < 1:
            raise DataError(f"A quantile must lie between 0 and 1, as 0.5 for the median; got {p!r}.")
        drops = self._sets.events > 0
        times, survival, level = self._sets.times[drops], self._estimate[drops], 1 - p

        estimate = lower = upper = np.nan
        below = np.flatnonzero(survival < level - _ROUNDING)
        if len(below):
            first = below[0]
            rests_on_level = first > 0 and survival[first - 1] <= level + _ROUNDING
            estimate = (times[first - 1] + times[first]) / 2 if rests_on_level else times[first]

        band_lower, band_upper = self._band(survival, self._se[drops])
        plausible = np.flatnonzero((band_lower <= level) & (level <= band_upper))
        if len(plausible):
            # A step can carry the whole band past the level, which a later and wider band then holds again.
            lower, following = np.fmin(times[plausible[0]], estimate), plausible[-1] + 1
            # Where the curve ends at 0, SAS prints that time only if several events share it.
            if following < len(times) and (survival[following] > 0 or self._sets.events[drops][following] > 1):
                upper = times[following]

        if np.isnan(estimate):
            note = "not reached" if len(times) else "no events"
        elif not len(plausible) and self._sets.events[drops][below[0]] > 1:
            note = "tied events carry the curve and its limits past this level in one step"
        else:
            note = "the upper limit is not reached" if np.isnan(upper) else ""
        return {"estimate": float(estimate), "lower": float(lower), "upper": float(upper), "note": note}


def _product_limit(times: Array, events: Array, alpha: float, limits: str) -> KaplanMeier:
    sets = risk_sets(times, events)
    greenwood = np.cumsum(sets.events / (sets.at_risk * np.maximum(sets.at_risk - sets.events, 1)))
    return KaplanMeier(sets, sets.survival, sets.survival * np.sqrt(greenwood), 1.0, alpha, limits)


def kaplan_meier(
    data: pd.DataFrame, time: str, event: str, alpha: float = 0.05, *, limits: str = "loglog"
) -> KaplanMeier:
    """The Kaplan-Meier (1958) curve. `event` is 1 for an event and 0 if censored; `limits` may be "linear"."""
    return _product_limit(*follow_up(data, time, event), alpha, limits)


def reverse_kaplan_meier(
    data: pd.DataFrame, time: str, event: str, alpha: float = 0.05, *, limits: str = "loglog"
) -> KaplanMeier:
    """The distribution of follow-up (Schemper and Smith 1996): events and censorings change places."""
    times, events = follow_up(data, time, event)
    return _product_limit(times, 1 - events, alpha, limits)
