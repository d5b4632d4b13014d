"""Generalized estimating equations, as in PROC GENMOD with a REPEATED statement."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sapkit.errors import DataError, NotEstimable
from sapkit.stats.columns import Array, crossed, one_of
from sapkit.stats.inference import sandwich
from sapkit.stats.newton import Maximum
from sapkit.stats.regression.design_matrix import Design
from sapkit.stats.regression.fit import RatioFit
from sapkit.stats.regression.generalized_linear import DIVERGENCE, design_with_offset, fit_glm, moments
from sapkit.stats.regression.least_squares import Standardized
from sapkit.stats.regression.ls_means import MeansFit
from sapkit.stats.regression.panel import Panel, padded_inverse, panel

_MAX_STEPS = 50


class GeeFit(RatioFit, MeansFit):
    """A marginal model with sandwich errors; `ratios` are odds or rate ratios.

    `correlation` is the working correlation, `scale` the root of the dispersion and `subjects` the number of
    clusters. There is no likelihood, so `minus2_loglik` is NaN.
    """

    correlation: float
    scale: float
    subjects: int


class _Equations:
    def __init__(self, design: Design, family: str, offset: Array, layout: Panel, working: str, fixed: float | None):
        self._x, self._y, self._family, self._offset = design.x[:, design.kept], design.y, family, offset
        self._layout, self._fixed = layout, 0.0 if working == "independence" else fixed
        self._powers = layout.lags if working == "ar1" else layout.lags.clip(max=1)
        self._attended, self._pattern = layout.patterns()

    def at(self, beta: Array) -> tuple[Array, float, float]:
        """Each subject's influence on the coefficients (they sum to the next step), the correlation, the dispersion."""
        mean, variance = moments(self._family, self._x @ beta + self._offset)
        if not np.isfinite(mean).all() or not variance.all():
            raise NotEstimable("no convergence: the estimates grow without bound")
        residuals = self._layout.spread((self._y - mean) / np.sqrt(variance))
        dispersion = float((residuals**2).sum() / (len(self._y) - len(beta)))
        if dispersion < 1e-12 * (self._y.var() if self._family == "normal" else 1):
            raise NotEstimable("the model fits the data exactly, which leaves no dispersion to estimate")
        correlation = self._correlation(residuals, dispersion) if self._fixed is None else self._fixed
        try:
            inverse = padded_inverse(correlation**self._powers, self._attended)[0]
        except np.linalg.LinAlgError:
            raise NotEstimable(f"a working correlation of {correlation:.3f} is not positive definite") from None
        x = self._layout.spread(self._x * np.sqrt(variance)[:, None])
        weighted = inverse[self._pattern] @ x
        bread = np.tensordot(x, weighted, ([0, 1], [0, 1]))
        return np.linalg.solve(bread, np.einsum("svc,sv->cs", weighted, residuals)).T, correlation, dispersion

    def _correlation(self, residuals: Array, dispersion: float) -> float:
        paired = np.triu(self._powers == 1)
        attended = self._attended[self._pattern].astype(float)
        pairs = (attended.T @ attended)[paired].sum() - self._x.shape[1]
        if pairs < 1:
            raise NotEstimable("too few pairs of visits to estimate the working correlation")
        return float((residuals.T @ residuals)[paired].sum() / (pairs * dispersion))


def _least_squares(design: Design, offset: Array) -> Maximum:
    design.y = design.y - offset
    offset[:] = 0
    fit = Standardized(design)
    return Maximum(
        fit.least_squares, fit.to_original @ fit.to_original.T, np.nan, np.zeros(len(fit.least_squares), bool)
    )


def gee(
    data: pd.DataFrame,
    formula: str,
    subject: str,
    family: str,
    working: str = "exchangeable",
    alpha: float = 0.05,
    *,
    visit: str | None = None,
    offset: str | None = None,
    correlation: float | None = None,
    converge: float = 1e-4,
) -> GeeFit:
    """Liang and Zeger's (1986) GEE for a "binomial", "poisson" or "normal" response, with SAS's moment estimators.

    `working` is "exchangeable", "independence" or "ar1", which needs `visit`. `correlation` fixes the working
    correlation instead of estimating it. `converge` is SAS's stopping criterion.
    """
    one_of("family", family, [*DIVERGENCE, "normal"])
    if one_of("working", working, ("exchangeable", "independence", "ar1")) == "ar1" and visit is None:
        raise DataError("An AR(1) working correlation needs `visit`, the column that orders a subject's rows.")
    usable = crossed(data, [subject] if visit is None else [subject, visit]) >= 0
    design, shift = design_with_offset(data, formula, offset, usable)
    layout = panel(data, design.rows, subject, visit, ordered=working == "ar1")
    start = _least_squares(design, shift) if family == "normal" else fit_glm(design, family, shift)
    if start.infinite.any():
        terms = ", ".join(np.array(design.names)[design.kept][start.infinite])
        raise NotEstimable(f"{DIVERGENCE[family]} ({terms})")
    beta, subjects = start.beta, int(layout.subject.max()) + 1
    if subjects <= len(beta):
        raise NotEstimable(f"{subjects} subjects are too few for sandwich errors of {len(beta)} coefficients")

    equations = _Equations(design, family, shift, layout, working, correlation)
    for _ in range(_MAX_STEPS):
        with np.errstate(over="ignore"):
            influence, estimated, _ = equations.at(beta)
        step = influence.sum(axis=0)
        beta = beta + step
        if (np.abs(step) < converge * np.where(np.abs(beta) > 0.08, np.abs(beta), 1)).all():
            influence, _, dispersion = equations.at(beta)
            fit = GeeFit(design, beta, sandwich(influence, start), np.nan, alpha)
            fit.correlation, fit.scale, fit.subjects = estimated, float(np.sqrt(dispersion)), subjects
            return fit
    raise NotEstimable(f"no convergence in {_MAX_STEPS} iterations")
