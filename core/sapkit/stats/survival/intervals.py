"""The partial likelihood of rows that are at risk over (start, stop], and their score residuals."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from sapkit.stats.columns import Array
from sapkit.stats.newton import Derivatives


class _Stratum:
    """Each event is one term of the likelihood. Under Efron's ties, its `share` of the tied events has left by then."""

    def __init__(self, rows: Array, starts: Array, stops: Array, events: Array, *, efron: bool) -> None:
        self.rows, self.events = rows, np.flatnonzero(events)
        self.events = self.events[np.argsort(stops[self.events], kind="stable")]
        times, first, self.time, self._tied = np.unique(stops[self.events], True, True, True)
        self.share = efron * (np.arange(len(self.events)) - first[self.time]) / self._tied[self.time]
        self._enters, self._leaves = (np.searchsorted(times, it, side="right") for it in (starts, stops))

    def _by_time(self, values: Array, index: Array) -> Array:
        totals = np.zeros((len(self._tied) + 1, values.shape[1]))
        np.add.at(totals, index, values)
        return totals

    def at_risk(self, values: Array) -> Array:
        """For each event, the sum of the rows' values over its risk set."""
        changes = self._by_time(values, self._leaves) - self._by_time(values, self._enters)
        totals = np.cumsum(changes[::-1], axis=0)[::-1][1:]
        return np.asarray(
            totals[self.time] - self.share[:, None] * self._by_time(values[self.events], self.time)[self.time]
        )

    def met(self, values: Array) -> Array:
        """For each row, the sum of the events' values over the risk sets that hold it."""
        running = np.cumsum(self._by_time(values, self.time + 1), axis=0)
        totals = running[self._leaves] - running[self._enters]
        totals[self.events] -= self._by_time(self.share[:, None] * values, self.time)[self.time]
        return np.asarray(totals)

    def among_ties(self, values: Array) -> Array:
        """For each event, the mean of the values of those tied with it."""
        return np.asarray(self._by_time(values, self.time)[self.time] / self._tied[self.time, None])


class IntervalLikelihood:
    """Andersen and Gill (1982), with Breslow's or Efron's ties."""

    def __init__(self, starts: Array, stops: Array, events: Array, strata: Array, ties: str) -> None:
        parts = (np.flatnonzero(strata == it) for it in np.unique(strata[events == 1]))
        self._strata = [_Stratum(it, starts[it], stops[it], events[it], efron=ties == "efron") for it in parts]

    def _terms(self, x: Array, beta: Array) -> Iterator[tuple[_Stratum, Array, Array, Array, Array]]:
        """The rows' covariates and risk scores, and each event's total risk and mean covariates."""
        for stratum in self._strata:
            own = x[stratum.rows]
            risk = np.exp(own @ beta)[:, None]
            totals = stratum.at_risk(np.hstack([risk, own * risk]))
            yield stratum, own, risk, totals[:, :1], totals[:, 1:] / totals[:, :1]

    def __call__(self, x: Array, beta: Array) -> Derivatives:
        loglik, gradient, information = 0.0, np.zeros(len(beta)), np.zeros((len(beta), len(beta)))
        for stratum, own, risk, total, mean in self._terms(x, beta):
            loglik += float(np.log(risk[stratum.events] / total).sum())
            gradient += (own[stratum.events] - mean).sum(axis=0)
            information += (own * risk * stratum.met(1 / total)).T @ own - mean.T @ mean
        return loglik, gradient, information

    def score_residuals(self, x: Array, beta: Array) -> Array:
        residuals = np.zeros_like(x)
        for stratum, own, risk, total, mean in self._terms(x, beta):
            residuals[stratum.rows] = risk * (stratum.met(mean / total) - own * stratum.met(1 / total))
            residuals[stratum.rows[stratum.events]] += own[stratum.events] - stratum.among_ties(mean)
        return residuals
