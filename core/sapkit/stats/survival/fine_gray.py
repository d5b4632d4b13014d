"""Regression on the subdistribution hazard, as in PROC PHREG with EVENTCODE=."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sapkit.errors import NotEstimable
from sapkit.stats.columns import Array, follow_up
from sapkit.stats.inference import sandwich
from sapkit.stats.newton import SAS_GCONV, Derivatives, maximize
from sapkit.stats.regression.design_matrix import Design
from sapkit.stats.regression.fit import RatioFit
from sapkit.stats.survival.cox import MONOTONE, informative, standardized
from sapkit.stats.survival.cumulative_incidence import check_cause
from sapkit.stats.survival.risk_sets import just_before, risk_sets


class FineGrayFit(RatioFit):
    """A Fine-Gray model; `ratios` are subdistribution hazard ratios, and `events` counts the events of interest."""

    events: int


class _PseudoLikelihood:
    """A subject with a competing event stays at risk, weighted by the chance of being still uncensored."""

    def __init__(self, times: Array, codes: Array, cause: int) -> None:
        censoring = risk_sets(times, (codes == 0).astype(int))
        self._step = np.searchsorted(censoring.times, times)
        self._at_risk, self._censorings = censoring.at_risk, censoring.events
        self._uncensored = just_before(censoring.survival, 1)
        self._event, self._censored = codes == cause, codes == 0
        self._lingering = ~(self._event | self._censored) / self._uncensored[self._step]
        self._events = np.bincount(self._step, self._event)

    def __call__(self, x: Array, beta: Array) -> Derivatives:
        risk, total, mean = self._risk_sets(x, beta)
        exposure = self._while_at_risk((self._events / total)[:, None])[:, 0]
        return (
            float((x[self._event] @ beta).sum() - self._events @ np.log(total)),
            x[self._event].sum(axis=0) - self._events @ mean,
            (x.T * (risk * exposure)) @ x - (mean.T * self._events) @ mean,
        )

    def residuals(self, x: Array, beta: Array) -> Array:
        """Each subject's part of the score, with the part that comes from estimating the censoring weights."""
        risk, total, mean = self._risk_sets(x, beta)
        hazard = (self._events / total)[:, None] * _with_ones(mean)
        exposure = self._while_at_risk(hazard)
        own = self._event[:, None] * (x - mean[self._step]) - risk[:, None] * (x * exposure[:, :1] - exposure[:, 1:])

        lingering = _before(self._by_time(_with_ones(x) * (risk * self._lingering)[:, None]))
        later = _from(hazard * self._uncensored[:, None])
        influence = (lingering[:, 1:] * later[:, :1] - lingering[:, :1] * later[:, 1:]) / self._at_risk[:, None]
        expected = np.cumsum(influence * (self._censorings / self._at_risk)[:, None], axis=0)
        return np.asarray(own + self._censored[:, None] * influence[self._step] - expected[self._step])

    def _risk_sets(self, x: Array, beta: Array) -> tuple[Array, Array, Array]:
        risk = np.exp(x @ beta)
        scores = _with_ones(x) * risk[:, None]
        lingering = _before(self._by_time(scores * self._lingering[:, None]))
        totals = _from(self._by_time(scores)) + self._uncensored[:, None] * lingering
        return risk, totals[:, 0], totals[:, 1:] / totals[:, :1]

    def _while_at_risk(self, amounts: Array) -> Array:
        """For each subject, the weighted sum of `amounts` over the times at which the subject is at risk."""
        weighted = amounts * self._uncensored[:, None]
        afterwards = (_from(weighted) - weighted)[self._step]
        return np.asarray(np.cumsum(amounts, axis=0)[self._step] + self._lingering[:, None] * afterwards)

    def _by_time(self, values: Array) -> Array:
        return np.column_stack([np.bincount(self._step, column) for column in values.T])


def _with_ones(x: Array) -> Array:
    return np.column_stack([np.ones(len(x)), x])


def _before(amounts: Array) -> Array:
    return just_before(np.cumsum(amounts, axis=0), 0)


def _from(amounts: Array) -> Array:
    return np.cumsum(amounts[::-1], axis=0)[::-1]


def fine_gray(
    data: pd.DataFrame,
    time: str,
    event: str,
    formula: str,
    cause: int = 1,
    alpha: float = 0.05,
    *,
    gconv: float = SAS_GCONV,
) -> FineGrayFit:
    """Fine and Gray's (1999) model, with Breslow's ties and sandwich errors. `event` is 0 or the cause."""
    times, codes = follow_up(data, time, event, causes=True)
    design = Design(data, formula, survival=True)
    times, codes = times[design.rows], codes[design.rows]
    events = int((codes == check_cause(cause)).sum())
    if not events:
        raise NotEstimable("no events")
    likelihood = _PseudoLikelihood(times, codes, cause)
    x, scale = standardized(design)
    kept, null = informative(design, likelihood(x, np.zeros(len(scale))), events)
    x, scale = x[:, kept], scale[kept]
    maximum = maximize(lambda beta: likelihood(x, beta), np.zeros(len(scale)), null, MONOTONE, gconv)
    covariance = sandwich(likelihood.residuals(x, maximum.beta) @ maximum.covariance, maximum)
    fit = FineGrayFit(
        design,
        maximum.beta / scale,
        covariance / np.outer(scale, scale),
        -2 * maximum.loglik,
        alpha,
        infinite=maximum.infinite,
        divergence=MONOTONE,
    )
    fit.events = events
    return fit
