"""Cumulative incidence and Gray's test, as in PROC LIFETEST with EVENTCODE=."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sapkit.errors import DataError
from sapkit.stats.columns import Array, Names, follow_up
from sapkit.stats.inference import Test, score_test
from sapkit.stats.survival.curve import Curve
from sapkit.stats.survival.risk_sets import RiskSets, by_stratum, just_before, risk_sets


def check_cause(cause: int) -> int:
    if isinstance(cause, str) or cause < 1 or cause != int(cause):
        raise DataError(f"cause must be a whole number of 1 or more (0 means censored); got {cause!r}.")
    return cause


def cumulative_incidence(
    data: pd.DataFrame, time: str, event: str, cause: int = 1, alpha: float = 0.05, *, limits: str = "loglog"
) -> Curve:
    """The Aalen-Johansen estimate with Aalen's (1978) variance. `event` is 0 if censored, else the cause."""
    times, codes = follow_up(data, time, event, causes=True)
    sets = risk_sets(times, codes, check_cause(cause))
    n, before = sets.at_risk, just_before(sets.survival, 1)
    incidence = _incidence(sets)
    own, other = (before**2 * d * _tie_factor(d, n) / n**2 for d in (sets.events, sets.competing))

    # The variance at t sums own (1 - a)^2 + other a^2, with a = (F(t) - F(t_j)) / S(t_j): a quadratic in F(t).
    slope = _ratio(np.ones_like(n), sets.survival)
    shift = incidence * slope
    variance = (
        np.cumsum(own * (1 + shift) ** 2 + other * shift**2)
        - 2 * incidence * np.cumsum(slope * (own * (1 + shift) + other * shift))
        + incidence**2 * np.cumsum(slope**2 * (own + other))
    )
    # Exactly 1, which the sum can miss by a rounding error.
    everyone = (sets.survival == 0) & (np.cumsum(sets.competing) == 0)
    return Curve(sets, np.where(everyone, 1, np.minimum(incidence, 1)), np.sqrt(variance.clip(0)), 0.0, alpha, limits)


def gray_test(
    data: pd.DataFrame, time: str, event: str, group: str, cause: int = 1, alpha: float = 0.05, *, strata: Names = ()
) -> Test:
    """Gray's (1988) k-sample test that the cumulative incidence of `cause` is the same in every group."""
    times, codes = follow_up(data, time, event, causes=True)
    tables, omitted = by_stratum(data, times, codes, check_cause(cause), group, strata)
    score, variance = (np.sum(parts, axis=0) for parts in zip(*map(_gray_score, tables), strict=True))
    return score_test(score, variance, alpha, omitted, "no event while two groups were at risk in one stratum")


def _gray_score(sets: RiskSets) -> tuple[Array, Array]:
    """The groups' scores and their covariance. Arrays run over times, then groups."""
    at_risk, after = sets.at_risk, sets.survival
    before, events = just_before(after, 1), sets.events.sum(axis=1, keepdims=True)
    uncensored = _ratio(at_risk, before)
    total = uncensored.sum(axis=1, keepdims=True)
    exposed = uncensored * (1 - just_before(_incidence(sets), 0))
    score = (sets.events - events * exposed / exposed.sum(axis=1, keepdims=True)).sum(axis=0)

    # Under the null hypothesis the groups share this incidence.
    jump = events / total
    pooled = np.cumsum(jump, axis=0)
    direct = uncensored[:, :, None] * (np.eye(at_risk.shape[1]) - (uncensored / total)[:, None, :])
    accrued = np.cumsum(direct * _ratio(jump, 1 - just_before(pooled, 0))[:, :, None], axis=0)
    to_come, odds = accrued[-1] - accrued, _ratio(1 - pooled, after)[:, None, :]

    own = _tie_factor(events, total * before) * _ratio(before * jump, at_risk)
    other = _tie_factor(sets.competing, at_risk) * _ratio(before**2 * sets.competing, at_risk**2)
    variance = sum(
        np.einsum("tik,tjk,tk->ij", effect, effect, weight)
        for effect, weight in [(direct + (1 - odds) * to_come, own), (odds * to_come, other)]
    )
    return score, np.asarray(variance)


def _incidence(sets: RiskSets) -> Array:
    return np.cumsum(just_before(sets.survival, 1) * _ratio(sets.events, sets.at_risk), axis=0)


def _tie_factor(events: Array, n: Array) -> Array:
    return np.where(events > 1, 1 - _ratio(events - 1, n - 1), 1)


def _ratio(numerator: Array, denominator: Array) -> Array:
    """0 where the denominator is 0: a group that has run out of subjects adds nothing."""
    return np.where(denominator != 0, numerator / np.where(denominator != 0, denominator, 1), 0)
