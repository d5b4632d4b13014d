"""The stratified partial likelihood and its derivatives, without a loop over event times."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from sapkit.stats.columns import Array
from sapkit.stats.newton import Derivatives
from sapkit.stats.survival.ties import conditional, marginal

TIES = ("breslow", "efron", "exact", "discrete")


class PartialLikelihood:
    """Rows are sorted by stratum and then latest first, events last among equals: a risk set is then a prefix."""

    def __init__(self, times: Array, events: Array, strata: Array) -> None:
        self.order = np.lexsort((events, -times, strata))
        times, strata = times[self.order], strata[self.order]
        edges = np.concatenate([[0], np.flatnonzero(np.diff(strata)) + 1, [len(times)]])
        self._strata = [slice(start, end) for start, end in pairwise(edges)]
        self.event_rows = rows = np.flatnonzero(events[self.order])

        # A "set" is the events that share a time and a stratum.
        opens = np.append(True, (np.diff(times[rows]) != 0) | (np.diff(strata[rows]) != 0))
        self._starts = np.flatnonzero(opens)
        self._set = np.cumsum(opens) - 1
        self._sizes = np.diff(self._starts, append=len(rows))
        self._first_row = rows[self._starts]
        self._last_row = self._first_row + self._sizes - 1
        self._stratum_start = edges[np.searchsorted(edges, self._first_row, side="right") - 1]
        self._efron_share = (np.arange(len(rows)) - self._starts[self._set]) / self._sizes[self._set]

    def __call__(self, x: Array, beta: Array, ties: str, weights: Array | None = None) -> Derivatives:
        """`x` is in `order`. Under Breslow and Efron ties, `weights` multiplies each event's contribution."""
        eta = x @ beta
        risk = np.exp(eta)
        scores = np.column_stack([risk, x * risk[:, None]])
        totals = np.empty_like(scores)
        for stratum in self._strata:
            np.cumsum(scores[stratum], axis=0, out=totals[stratum])

        weights = np.ones(len(self.event_rows)) if weights is None else weights
        if ties in ("breslow", "efron"):
            return self._approximate(x, eta, scores, totals, weights, efron=ties == "efron")

        parts = [self._approximate(x, eta, scores, totals, weights * (self._sizes[self._set] == 1), efron=False)]
        # A tied set that nobody outlives has a likelihood of 1.
        tied = (self._sizes > 1) & (self._first_row > self._stratum_start)
        if ties == "discrete":
            for start, last, size in zip(
                self._stratum_start[tied], self._last_row[tied], self._sizes[tied], strict=True
            ):
                parts.append(conditional(eta[start : last + 1], x[start : last + 1], size))
        elif tied.any():
            parts.append(self._marginal(x, eta, risk, totals, tied))
        loglik, gradient, information = (np.sum(column, axis=0) for column in zip(*parts, strict=True))
        return loglik, gradient, information

    def _approximate(
        self, x: Array, eta: Array, scores: Array, totals: Array, weights: Array, *, efron: bool
    ) -> Derivatives:
        rows, ends = self.event_rows, self._last_row[self._set]
        at_risk = totals[ends]
        if efron:
            at_risk -= self._efron_share[:, None] * np.add.reduceat(scores[rows], self._starts)[self._set]
        mean = at_risk[:, 1:] / at_risk[:, :1]
        hazard = weights / at_risk[:, 0]
        exposure = self._spread(ends, hazard, len(x))
        if efron:
            exposure[rows] -= np.add.reduceat(self._efron_share * hazard, self._starts)[self._set]
        information = (x.T * (scores[:, 0] * exposure)) @ x - (mean.T * weights) @ mean
        return float(weights @ (eta[rows] - np.log(at_risk[:, 0]))), weights @ (x[rows] - mean), information

    def _marginal(self, x: Array, eta: Array, risk: Array, totals: Array, tied: Array) -> Derivatives:
        rows, sizes, ends = self.event_rows[tied[self._set]], self._sizes[tied], self._first_row[tied] - 1
        survivors = totals[ends, 0]
        mean = totals[ends, 1:] / survivors[:, None]
        (loglik, gradient, information), weight = marginal(
            eta[rows] - np.repeat(np.log(survivors), sizes),
            x[rows] - np.repeat(mean, sizes, axis=0),
            np.cumsum(sizes) - sizes,
        )
        exposure = self._spread(ends, weight / survivors, len(x))
        return loglik, gradient, information + (x.T * (risk * exposure)) @ x - (mean.T * weight) @ mean

    def _spread(self, ends: Array, amounts: Array, n: int) -> Array:
        """For each row, the sum of `amounts` over the risk sets (given by their last rows) that hold it."""
        result = np.bincount(ends, amounts, n)
        for stratum in self._strata:
            result[stratum] = np.cumsum(result[stratum][::-1])[::-1]
        return result
