"""Linear, logistic and Poisson regression, as in PROC GLM, LOGISTIC and GENMOD."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import special

from sapkit.errors import NotEstimable
from sapkit.stats.columns import Array, numbers, one_of, require
from sapkit.stats.newton import SAS_GCONV, Derivatives, Maximum, maximize
from sapkit.stats.regression.design_matrix import INTERCEPT, Design
from sapkit.stats.regression.fit import RatioFit
from sapkit.stats.regression.least_squares import check_residual
from sapkit.stats.regression.ls_means import MeansFit

DIVERGENCE = {
    "binomial": "separation: in some group all or none have the event, so the ratio is 0 or infinite",
    "poisson": "a group has no events, so the ratio is 0 or infinite",
}


class LinearFit(MeansFit):
    """A least-squares fit with t and F tests on `residual_df`; `root_mse` is the residual standard deviation."""

    def __init__(self, design: Design, alpha: float) -> None:
        from statsmodels.regression.linear_model import OLS

        check_residual(design)
        found = OLS(design.y, design.x[:, design.kept], hasconst=False).fit(method="qr")
        check_residual(design, found.resid)
        self.residual_df, self.root_mse = int(found.df_resid), float(np.sqrt(found.scale))
        super().__init__(design, found.params, found.cov_params(), -2 * found.llf, alpha)

    def _df(self, contrasts: Array) -> Array:
        return np.where(np.isnan(contrasts).any(axis=1), np.nan, self.residual_df)

    def _joint_test(self, contrasts: Array, term: str) -> dict[str, float]:
        return self._f_test(self._wald(contrasts) / len(contrasts), len(contrasts), self.residual_df)


class LogisticFit(RatioFit, MeansFit):
    """A logistic model; `ratios` are odds ratios."""


class PoissonFit(RatioFit, MeansFit):
    """A Poisson model; `ratios` are rate ratios. The standard errors have been multiplied by `scale`."""

    scale: float
    deviance: float
    pearson_chi_square: float


def linear(data: pd.DataFrame, formula: str, alpha: float = 0.05) -> LinearFit:
    """Ordinary least squares."""
    return LinearFit(Design(data, formula), alpha)


def logistic(data: pd.DataFrame, formula: str, alpha: float = 0.05, *, gconv: float = SAS_GCONV) -> LogisticFit:
    """Models the chance that the response, which must be 0 or 1, is 1. `gconv` is SAS's stopping criterion."""
    design = Design(data, formula)
    best = fit_glm(design, "binomial", np.zeros(design.n), gconv)
    return LogisticFit(
        design,
        best.beta,
        best.covariance,
        -2 * best.loglik,
        alpha,
        infinite=best.infinite,
        divergence=DIVERGENCE["binomial"],
    )


def poisson(
    data: pd.DataFrame, formula: str, alpha: float = 0.05, *, offset: str | None = None, scale: str = "fixed"
) -> PoissonFit:
    """Log-linear regression of a count. `offset` is on the log scale; `scale="pearson"` allows for overdispersion."""
    one_of("scale", scale, ("fixed", "pearson"))
    design, shift = design_with_offset(data, formula, offset)
    best = fit_glm(design, "poisson", shift)
    y, (mean, variance) = design.y, moments("poisson", design.x[:, design.kept] @ best.beta + shift)
    pearson, df = float(((y - mean) ** 2 / variance).sum()), design.n - len(best.beta)
    if scale == "pearson" and (df < 1 or pearson < 1e-9):
        raise NotEstimable("the model fits the data exactly, which leaves no dispersion to estimate")
    dispersion = pearson / df if scale == "pearson" else 1.0
    fit = PoissonFit(
        design,
        best.beta,
        best.covariance * dispersion,
        -2 * best.loglik,
        alpha,
        infinite=best.infinite,
        divergence=DIVERGENCE["poisson"],
    )
    fit.scale, fit.pearson_chi_square = float(np.sqrt(dispersion)), pearson
    fit.deviance = float(2 * (special.xlogy(y, y / mean) - (y - mean)).sum())
    return fit


def design_with_offset(
    data: pd.DataFrame, formula: str, offset: str | None, usable: Array | bool = True
) -> tuple[Design, Array]:
    shift = np.zeros(len(data)) if offset is None else numbers(data, offset)
    design = Design(data, formula, usable=~np.isnan(shift) & usable)
    return design, shift[design.rows]


def moments(family: str, eta: Array) -> tuple[Array, Array]:
    """The mean and variance under the canonical link. The variance is also the mean's slope."""
    if family == "normal":
        return eta, np.ones_like(eta)
    if family == "poisson":
        mean = np.exp(eta).clip(1e-300)
        return mean, mean
    return special.expit(eta), special.expit(eta) * special.expit(-eta)


def fit_glm(design: Design, family: str, offset: Array, gconv: float | None = None) -> Maximum:
    """The maximum over the kept columns: where SAS's `gconv` would stop or, without one, the optimum."""
    y = _checked_response(design, family)
    has_intercept = design.names[0] == INTERCEPT
    rescale = _rescaling(design.x[:, design.kept], centre=has_intercept)
    x = design.x[:, design.kept] @ rescale
    constant = special.gammaln(y + 1).sum()

    def likelihood(beta: Array) -> Derivatives:
        eta = x @ beta + offset
        mean, variance = moments(family, eta)
        cumulant = mean if family == "poisson" else np.logaddexp(0, eta)
        return float(y @ eta - cumulant.sum() - constant), (y - mean) @ x, (x.T * variance) @ x

    start = np.zeros(x.shape[1])
    if has_intercept:
        start[0] = np.log(y.sum() / np.exp(offset).sum()) if family == "poisson" else special.logit(y.mean())
    best = maximize(likelihood, start, likelihood(start), DIVERGENCE[family], gconv or SAS_GCONV)
    if gconv is None and not best.infinite.any():
        best = maximize(likelihood, best.beta, likelihood(best.beta), DIVERGENCE[family], 1e-20)
    return replace(
        best,
        beta=rescale @ best.beta,
        covariance=rescale @ best.covariance @ rescale.T,
        infinite=(rescale != 0) @ best.infinite,
    )


def _checked_response(design: Design, family: str) -> Array:
    y = design.y
    if family == "binomial":
        require(design.response, y, (y == 0) | (y == 1), "0 or 1 (1 is an event)")
        if y.all():
            raise NotEstimable("everyone has the event")
    else:
        require(design.response, y, (y >= 0) & (y == np.floor(y)), "a count")
    if not y.any():
        raise NotEstimable("no events")
    return y


def _rescaling(x: Array, *, centre: bool) -> Array:
    """Gives the columns a range of 1. Indicators stay uncentred, so that one empty level spoils no other term."""
    spread = np.ptp(x, axis=0)
    matrix = np.diag(1 / np.where(spread > 0, spread, np.abs(x[0])))
    if centre:
        matrix[0] -= np.where((x != 0).all(axis=0) & (spread > 0), x.mean(axis=0), 0) * np.diag(matrix)
    return matrix
