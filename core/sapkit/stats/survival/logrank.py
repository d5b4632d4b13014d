"""The log-rank test and its weighted forms, as in PROC LIFETEST, and the max-combo test."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from sapkit.errors import DataError, NotEstimable
from sapkit.stats.columns import Array, Names, follow_up, one_of
from sapkit.stats.inference import Test, check_size, normal_p, null_value, score_test
from sapkit.stats.survival.risk_sets import RiskSets, by_stratum, just_before

Weights = str | tuple[float, float]
_NAMED = ("logrank", "wilcoxon", "tarone", "peto", "modified-peto")
_NO_COMPARISON = "no event while two groups were at risk in one stratum"
_DIRECTIONS = 1 << 18


@dataclass(frozen=True)
class LogRankTest(Test):
    """`statistic` is the chi-square. With two groups `z` is its root, below 0 if the first has the lower hazard."""

    z: float = np.nan


@dataclass(frozen=True)
class MaxComboTest(Test):
    """`z` has a value for each of the weights, and `statistic` is the most extreme."""

    z: tuple[float, ...] = ()


class _Scores:
    """At each time in each stratum: the groups' events less those expected, and what their variance needs."""

    def __init__(self, data: pd.DataFrame, time: str, event: str, group: str, strata: Names) -> None:
        self._strata, self.omitted = by_stratum(data, *follow_up(data, time, event), 1, group, strata)
        at_risk = np.concatenate([sets.at_risk for sets in self._strata])
        events = np.concatenate([sets.events for sets in self._strata])
        n, d = at_risk.sum(axis=1), events.sum(axis=1)
        self.share, self._n, self._d = at_risk / n[:, None], n, d
        self.excess = events - d[:, None] * self.share

    def weights(self, kind: Weights) -> Array:
        return np.concatenate([_weights(sets, kind) for sets in self._strata])

    def spread(self, weights: Array) -> Array:
        return np.asarray(weights * self._d * (self._n - self._d) / np.maximum(self._n - 1, 1))

    def expect_two_groups(self) -> None:
        if self.share.shape[1] != 2:
            raise DataError(f"This test compares two groups; there are {self.share.shape[1]}.")


def _weights(sets: RiskSets, kind: Weights) -> Array:
    n, d = sets.at_risk.sum(axis=1), sets.events.sum(axis=1)
    if not isinstance(kind, str):
        if np.shape(kind) != (2,) or not min(kind) >= 0:
            raise DataError(f"Fleming-Harrington weights are (rho, gamma), each 0 or more; got {kind!r}.")
        survival = just_before(np.cumprod(1 - d / n), 1)
        return np.asarray(survival ** kind[0] * (1 - survival) ** kind[1])
    if "peto" in one_of("weights", kind, _NAMED):
        return np.asarray(np.cumprod(1 - d / (n + 1)) * (1 if kind == "peto" else n / (n + 1)))
    return np.asarray(n ** {"logrank": 0, "wilcoxon": 1, "tarone": 0.5}[kind])


def logrank(
    data: pd.DataFrame,
    time: str,
    event: str,
    group: str,
    strata: Names = (),
    alpha: float = 0.05,
    *,
    weights: Weights = "logrank",
    better: str | None = None,
) -> LogRankTest:
    """The k-sample log-rank test, with scores and variances summed over strata.

    `weights` may be "wilcoxon" (Gehan's), "tarone", "peto", "modified-peto", or Fleming and Harrington's (rho, gamma).
    With two groups, `better` gives the one-sided test that the first one's hazard is "lower" or "higher".
    """
    null_value(None, better, of_ratio=True)
    scores = _Scores(data, time, event, group, strata)
    weight = scores.weights(weights)
    score, spread = weight @ scores.excess, scores.spread(weight**2)
    variance = np.diag(spread @ scores.share) - (scores.share.T * spread) @ scores.share
    test = score_test(score, variance, alpha, scores.omitted, _NO_COMPARISON)
    z = float(np.sign(score[0]) * np.sqrt(test.statistic)) if len(score) == 2 else np.nan
    if better:
        scores.expect_two_groups()
    return LogRankTest(test.statistic, test.df, normal_p(z, better) if better else test.p, alpha, test.omitted, z)


def max_combo(
    data: pd.DataFrame,
    time: str,
    event: str,
    group: str,
    strata: Names = (),
    alpha: float = 0.05,
    *,
    weights: Sequence[Weights] = ((0, 0), (1, 0), (0, 1), (1, 1)),
    better: str | None = None,
) -> MaxComboTest:
    """The most extreme of several weighted log-rank tests of two groups (Lin et al. 2020).

    `better` is as in `logrank`.
    """
    null_value(None, better, of_ratio=True)
    scores = _Scores(data, time, event, group, strata)
    scores.expect_two_groups()
    weight = np.array([scores.weights(it) for it in weights])
    covariance = (scores.spread(weight) * scores.share.prod(axis=1)) @ weight.T
    if (sd := np.sqrt(np.diag(covariance))).min() < 1e-9:
        raise NotEstimable(_NO_COMPARISON if sd.max() < 1e-9 else "too few events for a test that weights late ones")
    z = weight @ scores.excess[:, 0] / sd
    extreme = {None: np.abs(z), "higher": z, "lower": -z}[better].max()
    p = _chance_of_exceeding(extreme, covariance / np.outer(sd, sd), is_two_sided=better is None)
    return MaxComboTest(float(extreme), np.nan, p, check_size(alpha), scores.omitted, tuple(z.tolist()))


def _chance_of_exceeding(limit: float, correlation: Array, *, is_two_sided: bool) -> float:
    """Along each direction the chance is a chi-square tail, so an even spread of directions keeps the relative error
    small however small the p-value is. The usual correlation matrix is singular.
    """
    from scipy.stats import qmc

    values, vectors = np.linalg.eigh(correlation)
    root = (vectors * np.sqrt(values.clip(0)))[:, values > 1e-10]
    rank = root.shape[1]
    directions = special.ndtri(qmc.Sobol(rank, scramble=False).random(_DIRECTIONS) + 0.5 / _DIRECTIONS)
    along = (directions / np.linalg.norm(directions, axis=1, keepdims=True)) @ root.T
    reach = (np.abs(along) if is_two_sided else along).max(axis=1)
    is_met = reach * np.sign(limit or 1) > 0
    beyond = special.chdtrc(rank, (limit / reach[is_met]) ** 2).sum() / _DIRECTIONS
    return float(beyond if limit >= 0 else 1 - beyond)
