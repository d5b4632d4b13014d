"""The restricted mean, and differences between two groups' Kaplan-Meier curves."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sapkit.errors import DataError, NotEstimable
from sapkit.stats.columns import first_and_last, follow_up
from sapkit.stats.inference import Contrast, Estimate, critical, normal_contrast, null_value
from sapkit.stats.survival.kaplan_meier import kaplan_meier
from sapkit.stats.survival.risk_sets import just_before, risk_sets


@dataclass(frozen=True)
class RestrictedMean(Estimate):
    """The area under a survival curve, with its standard error."""

    se: float


def restricted_mean(data: pd.DataFrame, time: str, event: str, tau: float, alpha: float = 0.05) -> RestrictedMean:
    """The area under the Kaplan-Meier curve up to `tau`, as in PROC LIFETEST with RMST.

    There is none if `tau` is after the last follow-up, unless the curve has reached 0.
    """
    if not 0 < tau < np.inf:
        raise DataError(f"tau must be a time above 0; got {tau}.")
    sets = risk_sets(*follow_up(data, time, event))
    if tau > sets.times[-1] and sets.survival[-1] > 0:
        raise NotEstimable("the restriction time is after the last follow-up")
    areas = just_before(sets.survival, 1) * np.diff(np.minimum(sets.times, tau), prepend=0)
    still_to_come = np.append(np.cumsum(areas[::-1])[::-1][1:], 0)
    greenwood = sets.events / (sets.at_risk * np.maximum(sets.at_risk - sets.events, 1))
    mean, se = float(areas.sum()), float(np.sqrt(still_to_come**2 @ greenwood))
    return RestrictedMean(mean, mean - float(critical(alpha)) * se, mean + float(critical(alpha)) * se, se)


def restricted_mean_difference(
    data: pd.DataFrame,
    time: str,
    event: str,
    group: str,
    tau: float,
    alpha: float = 0.05,
    *,
    margin: float | None = None,
    better: str | None = None,
) -> Contrast:
    """The restricted mean of the group's first level, less that of its last. The test is as in `risk_difference`."""

    def of(rows: pd.DataFrame) -> tuple[float, float]:
        mean = restricted_mean(rows, time, event, tau)
        return mean.estimate, mean.se

    return _difference(data, group, of, alpha, margin, better)


def landmark_difference(
    data: pd.DataFrame,
    time: str,
    event: str,
    group: str,
    at: float,
    alpha: float = 0.05,
    *,
    margin: float | None = None,
    better: str | None = None,
) -> Contrast:
    """The Kaplan-Meier estimate `at` a time in the group's first level, less that in its last.

    It has the sum of their Greenwood variances. The test is as in `risk_difference`.
    """
    if margin is not None and margin >= 1:
        raise DataError(f"The margin is a proportion, such as 0.1 for 10 percentage points; got {margin:g}.")

    def of(rows: pd.DataFrame) -> tuple[float, float]:
        rate = kaplan_meier(rows, time, event).at(at).iloc[0]
        if np.isnan(rate["estimate"]):
            raise NotEstimable(rate["note"])
        return float(rate["estimate"]), float(rate["se"])

    found = _difference(data, group, of, alpha, margin, better)
    return replace(found, lower=float(np.maximum(found.lower, -1)), upper=float(np.minimum(found.upper, 1)))


def _difference(
    data: pd.DataFrame,
    group: str,
    of: Callable[[pd.DataFrame], tuple[float, float]],
    alpha: float,
    margin: float | None,
    better: str | None,
) -> Contrast:
    null, (*groups, groupless) = null_value(margin, better, of_ratio=False), first_and_last(data, group)
    if not all(rows.any() for rows in groups):
        raise NotEstimable("only one group")
    (first, first_se), (last, last_se) = (of(data[rows]) for rows in groups)
    found = normal_contrast(first - last, float(np.hypot(first_se, last_se)), alpha, null, better)
    return replace(found, omitted=int(groupless.sum()))
