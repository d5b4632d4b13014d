"""The random intercept and slope model, as in PROC MIXED with RANDOM INTERCEPT time / SUBJECT=."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from sapkit.errors import NotEstimable
from sapkit.stats.columns import Array, crossed, numbers, one_of, renumber
from sapkit.stats.mixed.mixed_fit import MixedFit
from sapkit.stats.mixed.reml import Blocks, Structure, linear_structure, minimize
from sapkit.stats.regression.design_matrix import INTERCEPT, Design
from sapkit.stats.regression.least_squares import Standardized


class RandomSlopesFit(MixedFit):
    """A random intercept and slope model, with SAS's default (containment) degrees of freedom.

    `positive_definite` is False where SAS would note that the estimated G matrix is not positive definite.
    """

    positive_definite: bool
    _column_df: Array

    def _df(self, contrasts: Array) -> Array:
        # A coefficient's own column is the first in its contrast.
        df = self._column_df[self._design.kept][(contrasts != 0).argmax(axis=1)]
        return np.where(np.isnan(contrasts).any(axis=1) | (df < 1), np.nan, df)

    def _joint_test(self, contrasts: Array, term: str) -> dict[str, float]:
        den_df = float(self._column_df[self._design.columns_of[term][0]])
        if den_df < 1:
            raise NotEstimable("no degrees of freedom are left for this test")
        return self._f_test(self._wald(contrasts) / len(contrasts), len(contrasts), den_df)


class _Lines:
    """Rotates each subject's rows into a level, a trend and the rest. The random effects reach only the first two."""

    def __init__(self, columns: Array, subject: Array, times: Array) -> None:
        def summed(values: Array) -> Array:
            return np.column_stack([np.bincount(subject, column) for column in values.T])

        self.rows = np.bincount(subject)
        self.centre = np.bincount(subject, times) / self.rows
        offset = times - self.centre[subject]
        self.span = np.sqrt(np.bincount(subject, offset**2))
        self.has_trend = self.span > 1e-10 * np.abs(times).max()
        self.span = self.span * self.has_trend
        direction = offset / np.where(self.has_trend, self.span, np.inf)[subject]

        means = summed(columns) / self.rows[:, None]
        self.level, self.trend = means * np.sqrt(self.rows)[:, None], summed(columns * direction[:, None])
        self.within = columns - means[subject]
        self.rest = self.within - direction[:, None] * self.trend[subject]
        self.rest_df = len(times) - len(self.rows) - int(self.has_trend.sum())

    def blocks(self) -> tuple[Blocks, Array]:
        """The data, and each pattern's rotated random-effect columns. The last pattern holds the rest."""
        shapes, pattern = np.unique(np.column_stack([self.rows, self.centre, self.span]), axis=0, return_inverse=True)
        rows, centre, span = np.vstack([shapes, np.zeros(3)]).T
        z = np.array([[np.sqrt(rows), np.sqrt(rows) * centre], [np.zeros_like(span), span]]).transpose(2, 0, 1)
        root = np.linalg.qr(self.rest, mode="r")
        data = np.concatenate([np.stack([self.level, self.trend], 1), np.stack([root, np.zeros_like(root)], 1)])
        pattern = np.concatenate([pattern.ravel(), np.full(len(root), len(shapes))])
        blocks = Blocks(data, pattern, np.column_stack([np.ones(len(z), dtype=bool), span > 0]))
        blocks.counts[-1] = self.rest_df
        return blocks, z

    def containment(self) -> tuple[int, int, int]:
        """What the intercepts and then the slopes add to the rank of [X Z], and the rows left over."""
        within, rest = (_rank(part[:, :-1]) for part in (self.within, self.rest))
        fixed = self.rest.shape[1] - 1
        return len(self.rows) + within - fixed, int(self.has_trend.sum()) + rest - within, self.rest_df - rest


def _rank(remains: Array) -> int:
    """The rank of what is left of orthonormal columns."""
    return int((np.linalg.svd(remains, compute_uv=False) > 1e-7).sum())


def _structure(covariance: str, z: Array, times: Array) -> Structure:
    intercept, slope = z[:, :, :1], z[:, :, 1:]
    mixed = intercept @ slope.swapaxes(1, 2)
    parts = [
        intercept @ intercept.swapaxes(1, 2),
        mixed + mixed.swapaxes(1, 2),
        slope @ slope.swapaxes(1, 2),
        np.broadcast_to(np.eye(2), mixed.shape),
    ]
    basis, start = np.stack(parts, 1), np.array([0.4, 0, 0.1 / np.mean(times**2), 0.5])
    nonnegative = np.array([True, False, True, False])
    if covariance == "un":
        return linear_structure(["UN(1,1)", "UN(2,1)", "UN(2,2)", "Residual"], basis, start, nonnegative)
    kept = [0, 2, 3]
    return linear_structure([INTERCEPT, "Slope", "Residual"], basis[:, kept], start[kept], nonnegative[kept])


def _as_given(covariance: str, origin: float, unit: float) -> Array:
    """Turns the parameters for the working time into those for the time as given."""
    at = origin / unit
    matrix = np.array([[1, -2 * at, at**2, 0], [0, 1 / unit, -at / unit, 0], [0, 0, unit**-2, 0], [0, 0, 0, 1]])
    return matrix if covariance == "un" else matrix[np.ix_([0, 2, 3], [0, 2, 3])]


def random_slopes(
    data: pd.DataFrame, formula: str, subject: str, time: str, covariance: str = "un", alpha: float = 0.05
) -> RandomSlopesFit:
    """REML with a random intercept and a random slope on `time`: correlated ("un") or independent ("vc")."""
    one_of("covariance", covariance, ("un", "vc"))
    subjects, times = crossed(data, subject), numbers(data, time)
    design = Design(data, formula, usable=(subjects >= 0) & ~np.isnan(times))
    scaled, times = Standardized(design), times[design.rows]
    # Correlated effects are the same model from any origin. SAS's bound on the intercept's variance is at time 0, and
    # stays there unless that is so far off, as for dates, that the arithmetic would fail.
    origin = times.min() if covariance == "un" and np.abs(times).min() > 10 * np.ptp(times) else 0.0
    unit = np.abs(times - origin).max() or 1.0
    times = (times - origin) / unit
    lines = _Lines(scaled.columns, renumber(subjects[design.rows]), times)
    if not lines.has_trend.any():
        raise NotEstimable("no subject was seen at two times")
    blocks, z = lines.blocks()
    structure = replace(_structure(covariance, z, times), as_given=_as_given(covariance, origin, unit))
    optimum = minimize(blocks, structure)

    fit = RandomSlopesFit(design, scaled, structure, optimum, optimum.point.phi, subjects, alpha)
    theta = optimum.point.theta
    fit.positive_definite = bool(theta[0] * theta[-2] > (theta[1] ** 2 if covariance == "un" else 0))
    intercept_df, slope_df, residual_df = lines.containment()
    fit._column_df = np.array([{INTERCEPT: intercept_df, time: slope_df}.get(n, residual_df) for n in design.names])
    return fit
