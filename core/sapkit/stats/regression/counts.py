"""Rates of events, and negative binomial regression as in PROC GENMOD with DIST=NEGBIN."""

from __future__ import annotations

import warnings

import numpy as np
import pandas as pd

from sapkit.errors import NotEstimable
from sapkit.stats.columns import Array, numbers, require
from sapkit.stats.inference import Estimate, check_alpha, ratio_limits
from sapkit.stats.regression.fit import RatioFit
from sapkit.stats.regression.generalized_linear import DIVERGENCE, design_with_offset, fit_glm
from sapkit.stats.regression.ls_means import MeansFit


class NegativeBinomialFit(RatioFit, MeansFit):
    """`ratios` are rate ratios. The variance is mean + `dispersion` x mean squared, and `dispersion_se` is its error.

    Where the counts vary no more than Poisson's, the dispersion is 0 with no limits, and the model is Poisson's.
    """

    dispersion: Estimate
    dispersion_se: float


def event_rate(data: pd.DataFrame, events: str, exposure: str, alpha: float = 0.05) -> Estimate:
    """All the events over all the exposure, with exact Poisson limits (Garwood 1936)."""
    from statsmodels.stats.rates import confint_poisson

    counts, times = numbers(data, events), numbers(data, exposure)
    require(events, counts, (counts >= 0) & (counts == np.floor(counts)), "a count")
    require(exposure, times, times >= 0, "a time of 0 or more")
    if not times.any():
        raise NotEstimable("no time at risk")
    lower, upper = confint_poisson(counts.sum(), times.sum(), "exact-c", check_alpha(alpha))
    return Estimate(float(counts.sum() / times.sum()), float(lower), float(upper))


def negative_binomial(
    data: pd.DataFrame, formula: str, alpha: float = 0.05, *, offset: str | None = None
) -> NegativeBinomialFit:
    """Log-linear regression of an overdispersed count. `offset` is on the log scale, such as that of the exposure."""
    design, shift = design_with_offset(data, formula, offset)
    x, poisson = design.x[:, design.kept], fit_glm(design, "poisson", shift)
    if poisson.infinite.any():
        raise NotEstimable(
            f"{DIVERGENCE['poisson']} ({', '.join(np.array(design.names)[design.kept][poisson.infinite])})"
        )
    mean = np.exp(x @ poisson.beta + shift)
    moment = ((design.y - mean) ** 2 - design.y).sum() / (mean @ mean)  # it has the sign of the score at 0
    if moment < 1e-6:
        fit = NegativeBinomialFit(design, poisson.beta, poisson.covariance, -2 * poisson.loglik, alpha)
        fit.dispersion, fit.dispersion_se = Estimate(0, np.nan, np.nan), np.nan
        return fit
    estimates, covariance, loglik = _maximum(design.y, x, shift, np.append(poisson.beta, moment))
    fit = NegativeBinomialFit(design, estimates[:-1], covariance[:-1, :-1], -2 * loglik, alpha)
    fit.dispersion_se = float(np.sqrt(covariance[-1, -1]))
    with np.errstate(over="ignore"):
        fit.dispersion = ratio_limits(estimates[-1], fit.dispersion_se / estimates[-1], alpha)
    return fit


def _maximum(y: Array, x: Array, offset: Array, start: Array) -> tuple[Array, Array, float]:
    """BFGS keeps the dispersion above 0, and Newton's steps then give the last digits."""
    from statsmodels.discrete.discrete_model import NegativeBinomial

    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        try:
            rough = NegativeBinomial(y, x, offset=offset).fit(start, "bfgs", maxiter=500, gtol=1e-9, disp=False)
            found = NegativeBinomial(y, x, offset=offset).fit(rough.params, "newton", tol=1e-6, disp=False)
            estimates, covariance, score = found.params, found.cov_params(), found.model.score(found.params)
            if estimates[-1] > 0 and (np.diag(covariance) > 0).all() and abs(score @ covariance @ score) < 1e-8:
                return estimates, covariance, float(found.llf)
        except (np.linalg.LinAlgError, ValueError):
            pass
    raise NotEstimable("no convergence")
