"""Newton's method with SAS's stopping rule, and the detection of estimates that run off to infinity."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sapkit.errors import NotEstimable
from sapkit.stats.columns import Array

# The log likelihood, its gradient and the information matrix.
Derivatives = tuple[float, Array, Array]
Likelihood = Callable[[Array], Derivatives]

SAS_GCONV = 1e-8
_MAX_STEPS = 60


@dataclass(frozen=True)
class Maximum:
    beta: Array
    covariance: Array
    loglik: float
    infinite: Array  # marks the coefficients that have no finite estimate


def maximize(
    likelihood: Likelihood, start: Array, at_start: Derivatives, divergence: str, tolerance: float = SAS_GCONV
) -> Maximum:
    """Stops at the first iterate that meets SAS's GCONV criterion, which reproduces SAS's last printed digit.

    The columns must be scaled to a range of about 1. `divergence` is the reason given if nothing is finite.
    """
    beta, current = start, at_start
    for _ in range(_MAX_STEPS):
        loglik, gradient, information = current
        covariance = _inverse(information)
        if covariance is None or loglik > -1e-7:
            raise NotEstimable(divergence)
        step = covariance @ gradient
        if gradient @ step < tolerance * (abs(loglik) + 1e-6):
            infinite = _growing_variances(likelihood, beta, step, covariance)
            # Far out on a plateau the information is singular to machine precision, and further steps are noise.
            # An outlier can inflate a finite estimate's variance too, so without a plateau the bar is higher.
            inflation = np.diag(covariance) / np.diag(np.linalg.inv(at_start[2]))
            infinite |= inflation > (1e6 if infinite.any() else 1e8)
            if infinite.all():
                raise NotEstimable(divergence)
            return Maximum(beta, covariance, loglik, infinite)
        beta, current = _uphill(likelihood, beta, step, loglik)
    raise NotEstimable(f"no convergence in {_MAX_STEPS} iterations")


def _inverse(information: Array) -> Array | None:
    try:
        root = np.linalg.inv(np.linalg.cholesky(information))
    except np.linalg.LinAlgError:
        return None
    return root.T @ root if np.isfinite(root).all() else None


def _attempt(likelihood: Likelihood, beta: Array) -> Derivatives:
    # A step that overflows gives NaN, which every caller treats as a failed step.
    with np.errstate(all="ignore"):
        return likelihood(beta)


def _uphill(likelihood: Likelihood, beta: Array, step: Array, loglik: float) -> tuple[Array, Derivatives]:
    for _ in range(40):
        trial = _attempt(likelihood, beta + step)
        if trial[0] >= loglik - 1e-12 * abs(loglik) and np.isfinite(trial[0]) and np.isfinite(trial[2]).all():
            return beta + step, trial
        step = step / 2
    raise NotEstimable("no convergence: the likelihood cannot be improved")


def _growing_variances(likelihood: Likelihood, beta: Array, step: Array, covariance: Array) -> Array:
    """At a true maximum further steps change nothing. On a plateau each multiplies some variances by about e."""
    if np.abs(step).max() < 0.01:
        return np.zeros(len(beta), dtype=bool)
    later = covariance
    for _ in range(2):
        beta = beta + step
        _, gradient, information = _attempt(likelihood, beta)
        inverse = _inverse(information)
        if inverse is None:
            return np.ones(len(beta), dtype=bool)
        later, step = inverse, inverse @ gradient
    return np.diag(later) > 1.5 * np.diag(covariance)
