"""The mixed model for repeated measures, as in PROC MIXED with a REPEATED statement."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from sapkit.errors import NotEstimable
from sapkit.stats.columns import Array, crossed, one_of
from sapkit.stats.mixed.mixed_fit import MixedFit
from sapkit.stats.mixed.reml import Blocks, Optimum, Structure, linear_structure, minimize
from sapkit.stats.regression.design_matrix import Design
from sapkit.stats.regression.least_squares import Standardized
from sapkit.stats.regression.ls_means import MeansFit
from sapkit.stats.regression.panel import panel

_TOO_FEW = "too few subjects for the degrees of freedom of this test"


class MmrmFit(MixedFit, MeansFit):
    """A repeated-measures model, with LS-means."""

    def __init__(
        self,
        design: Design,
        scaled: Standardized,
        structure: Structure,
        optimum: Optimum,
        subjects: Array,
        alpha: float,
        ddfm: str,
    ) -> None:
        point, back = optimum.point, scaled.to_original
        self._adjusted = ddfm != "satterthwaite"
        inflation = point.inflation(optimum.variance, linear=ddfm == "kr-linear") if self._adjusted else 0
        super().__init__(design, scaled, structure, optimum, point.phi + inflation, subjects, alpha)
        self._phi, self._parameter_variance = back @ point.phi @ back.T, optimum.variance
        self._phi_slopes = back @ point.phi @ point.slopes[:, :-1, :-1] @ point.phi @ back.T

    def _df(self, contrasts: Array) -> Array:
        """Satterthwaite's df, which for one contrast are Kenward and Roger's too."""
        variance = ((contrasts @ self._phi) * contrasts).sum(axis=1)
        slopes = ((contrasts @ self._phi_slopes) * contrasts).sum(axis=2)
        spread = ((self._parameter_variance @ slopes) * slopes).sum(axis=0)
        return np.asarray(2 * variance**2 / np.where(spread > 0, spread, np.nan))

    def _joint_test(self, contrasts: Array, term: str) -> dict[str, float]:
        rank = len(contrasts)
        statistic = self._wald(contrasts) / rank
        if rank == 1:
            return self._f_test(statistic, 1, float(self._df(contrasts)[0]))
        scale, den_df = self._kenward_roger(contrasts) if self._adjusted else (1.0, self._fai_cornelius(contrasts))
        return self._f_test(scale * statistic, rank, den_df)

    def _fai_cornelius(self, contrasts: Array) -> float:
        each = self._df(np.linalg.eigh(contrasts @ self._phi @ contrasts.T)[1].T @ contrasts)
        mean = (each[each > 2] / (each[each > 2] - 2)).sum()
        if mean <= len(contrasts):
            raise NotEstimable(_TOO_FEW)
        return float(2 * mean / (mean - len(contrasts)))

    def _kenward_roger(self, contrasts: Array) -> tuple[float, float]:
        """The scale of F and its denominator df, in the symbols of Kenward and Roger (1997), section 4."""
        q, w = len(contrasts), self._parameter_variance
        parts = np.linalg.inv(contrasts @ self._phi @ contrasts.T) @ contrasts @ self._phi_slopes @ contrasts.T
        traces = np.trace(parts, axis1=1, axis2=2)
        a1, a2 = traces @ w @ traces, np.einsum("kl,kab,lba->", w, parts, parts)
        b, g = (a1 + 6 * a2) / (2 * q), ((q + 1) * a1 - (q + 4) * a2) / ((q + 2) * a2)
        c1, c2, c3 = np.array([g, q - g, q + 2 - g]) / (3 * q + 2 * (1 - g))
        with np.errstate(divide="ignore", invalid="ignore"):
            mean = 1 / (1 - a2 / q)
            rho = (1 + c1 * b) / (q * (1 - c2 * b) ** 2 * (1 - c3 * b) * mean**2)
            den_df = 4 + (q + 2) / (q * rho - 1)
            scale = den_df / (mean * (den_df - 2))
        if not (0 < den_df < np.inf and 0 < scale < np.inf):
            raise NotEstimable(_TOO_FEW)
        return float(scale), float(den_df)


def mmrm(
    data: pd.DataFrame,
    formula: str,
    subject: str,
    visit: str,
    covariance: str = "un",
    alpha: float = 0.05,
    *,
    ddfm: str = "kr",
) -> MmrmFit:
    """REML with `covariance` "un", "ar1", "cs" or "vc" between a subject's visits.

    `ddfm` is "kr" (Kenward and Roger 1997), "kr-linear" or "satterthwaite".
    """
    one_of("covariance", covariance, ("un", "ar1", "cs", "vc"))
    one_of("ddfm", ddfm, ("kr", "kr-linear", "satterthwaite"))
    design = Design(data, formula, usable=crossed(data, [subject, visit]) >= 0)
    layout = panel(data, design.rows, subject, visit, ordered=covariance == "ar1")
    scaled = Standardized(design)
    attended, pattern = layout.patterns()
    structure = _structure(covariance, attended, layout.lags)
    columns = layout.spread(scaled.columns)
    starts = _other_starts(columns[:, :, -1], attended[pattern], layout.lags) if covariance == "un" else ()
    optimum = minimize(Blocks(columns, pattern, attended), structure, starts)
    return MmrmFit(design, scaled, structure, optimum, crossed(data, subject), alpha, ddfm)


def _structure(covariance: str, attended: Array, lags: Array) -> Structure:
    identity = np.eye(len(lags))
    if covariance == "vc":
        return linear_structure(["Residual"], identity[None, None], np.ones(1))
    if covariance == "cs":
        return linear_structure(["CS", "Residual"], np.array([[np.ones_like(identity), identity]]), np.array([0.0, 1]))
    if covariance == "ar1":
        return _autoregressive(lags)
    # Two visits that no subject shares have no covariance to estimate, and the fit does not need one.
    rows, columns = np.nonzero(np.tril(attended.T @ attended))
    corner = identity[rows][:, :, None] * identity[columns][:, None, :]
    names = [f"UN({row + 1},{column + 1})" for row, column in zip(rows, columns, strict=True)]
    return linear_structure(names, np.maximum(corner, corner.swapaxes(1, 2))[None], 1.0 * (rows == columns))


def _other_starts(residuals: Array, attended: Array, lags: Array) -> Iterator[Array]:
    """No correlation, two usual patterns, and the residuals' own covariance, shrunk so that it is a valid one."""
    pairs = attended.T.astype(float) @ attended
    observed = residuals.T @ residuals / np.maximum(pairs, 1)
    spread = np.sqrt(np.maximum(np.diag(observed), 0.05))
    values, vectors = np.linalg.eigh(observed / np.outer(spread, spread))
    own = (vectors * values.clip(0.2)) @ vectors.T
    for correlation in (1.0 * (lags == 0), np.where(lags, 0.5, 1), 0.7**lags, own):
        yield (correlation * np.outer(spread, spread))[np.nonzero(np.tril(pairs))]


def _autoregressive(lags: Array) -> Structure:
    def matrices(theta: Array) -> tuple[Array, Array, Array]:
        rho, variance = theta
        correlation = rho**lags
        slope = lags * rho ** (lags - 1).clip(0)
        bend = lags * (lags - 1) * rho ** (lags - 2).clip(0)
        second = [[variance * bend, slope], [slope, np.zeros_like(slope)]]
        return (variance * correlation)[None], np.array([[variance * slope, correlation]]), np.array([second])

    return Structure(["AR(1)", "Residual"], np.array([0.3, 1]), np.zeros(2, bool), np.array([True, False]), matrices)
