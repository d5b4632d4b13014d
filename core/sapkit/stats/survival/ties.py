"""One event time's share of the partial likelihood under SAS's TIES=EXACT and TIES=DISCRETE."""

from __future__ import annotations

import numpy as np
from scipy import special

from sapkit.stats.columns import Array
from sapkit.stats.newton import Derivatives

_NEGLIGIBLE = 40.0  # in log units below the integrand's peak


def marginal(log_ratio: Array, offsets: Array, starts: Array) -> tuple[Derivatives, Array]:
    """The marginal likelihood of Kalbfleisch and Prentice (1973), for all tied sets at once.

    A set contributes the integral of prod_j [1 - exp(-u r_j / s)] exp(-u) over u > 0 (DeLong, Guirguis and So 1994),
    where s sums the risk scores of those who outlive it. Each tied event has `log_ratio` = log(r_j / s) and
    `offsets` = its covariates less the survivors' weighted mean; `starts` marks where each set begins.

    The information still lacks the survivors' covariance; the second value is its weight for each set.
    """
    sizes = np.diff(starts, append=len(log_ratio))

    def log_integrand(log_u: Array) -> tuple[Array, Array, Array]:
        hazard = np.exp(np.clip(log_ratio[:, None] + np.repeat(log_u, sizes, axis=0), -700, 700))
        failed = -np.expm1(-hazard)
        return np.add.reduceat(np.log(failed), starts) + log_u - np.exp(log_u), hazard, failed

    # The integrand is log-concave in log u and its peak narrows with the ties, so close in on it before summing.
    low, high = np.full(len(starts), -_NEGLIGIBLE - 1), np.log(2 * (sizes + _NEGLIGIBLE))
    for _ in range(2):
        grid = np.linspace(low, high, 24, axis=1)
        height = log_integrand(grid)[0]
        matters = height > height.max(axis=1, keepdims=True) - _NEGLIGIBLE
        spacing = grid[:, 1] - grid[:, 0]
        low, high = low + (matters.argmax(axis=1) - 1) * spacing, high - (matters[:, ::-1].argmax(axis=1) - 1) * spacing
    grid = np.linspace(low, high, 128, axis=1)
    height, hazard, failed = log_integrand(grid)
    peak = height.max(axis=1, keepdims=True)  # scipy's logsumexp is several times slower on arrays this small
    total = peak + np.log(np.exp(height - peak).sum(axis=1, keepdims=True))
    weight = np.exp(height - total)

    slope = hazard * np.exp(-hazard) / failed  # of each factor's log, in log_ratio
    event_weight = np.repeat(weight, sizes, axis=0)
    mean_slope = (event_weight * slope).sum(axis=1)
    mean_curvature = (event_weight * slope * (1 - hazard - slope)).sum(axis=1)
    deviation = (slope - mean_slope[:, None]) * np.sqrt(event_weight)
    spread = np.stack([np.add.reduceat(deviation * offset[:, None], starts).ravel() for offset in offsets.T])
    loglik = float((total[:, 0] + np.log(grid[:, 1] - grid[:, 0])).sum())
    information = -(offsets.T * mean_curvature) @ offsets - spread @ spread.T
    return (loglik, mean_slope @ offsets, information), np.add.reduceat(mean_slope, starts)


def conditional(eta: Array, x: Array, tied: int) -> Derivatives:
    """Cox's (1972) discrete logistic likelihood for one risk set, whose last `tied` rows are the events.

    The sum over all subsets of that size is the chance that independent trials give `tied` successes. Shifting the
    log odds makes that the expected count, and the characteristic function then gives the chance without overflow.
    """
    log_odds = eta + _shift_to_expect(eta, tied)
    chance, complement = special.expit(log_odds), special.expit(-log_odds)
    # With this many points, the other counts that fold onto `tied` have a chance below 1e-18.
    half = int(5 * np.sqrt(chance @ complement)) + 12
    angle = 2 * np.pi * np.arange(half + 1) / (2 * half + 1)
    success = chance[:, None] * np.exp(1j * angle)
    either = complement[:, None] + success
    weight = either.prod(axis=0) * np.exp(-1j * tied * angle) * np.where(angle > 0, 2, 1)
    total = weight.sum().real
    weight, included = weight / total, success / either

    sums = x.T @ included
    mean = (sums @ weight).real
    deviation = sums - mean[:, None]
    information = (x.T * ((included * (1 - included)) @ weight).real) @ x + ((deviation * weight) @ deviation.T).real
    observed = special.log_expit(log_odds[-tied:]).sum() + special.log_expit(-log_odds[:-tied]).sum()
    return float(observed - np.log(total / (2 * half + 1))), x[-tied:].sum(axis=0) - mean, information


def _shift_to_expect(eta: Array, count: int) -> float:
    even = special.logit(count / len(eta))
    low, high = even - eta.max(), even - eta.min()
    for _ in range(60):
        middle = (low + high) / 2
        excess = special.expit(eta + middle).sum() - count
        if abs(excess) < 0.25:
            break
        low, high = (low, middle) if excess > 0 else (middle, high)
    return middle
