"""Restricted maximum likelihood for a block-diagonal covariance matrix, by Newton's method.

Subjects who share a pattern share a covariance block, and their cross-products are summed once, as a square root.
In the names below, V is the covariance of the data and D_k its derivative in parameter k.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sapkit.errors import NotEstimable
from sapkit.stats.columns import Array
from sapkit.stats.regression.panel import padded_inverse

_MAX_STEPS = 100
_SHORT_STEP = 0.3  # the largest relative change in the variance of any combination of a subject's values
_UNIDENTIFIED = "too few data to tell the covariance parameters apart"
_NO_CONVERGENCE = "no convergence: the covariance matrix tends to a singular one"


@dataclass(frozen=True)
class Structure:
    """A covariance model. `matrices` gives V (pattern, m, m), D (pattern, k, m, m) and, unless V is linear, the
    second derivatives (pattern, k, k, m, m). A pattern axis of length 1 serves all patterns.
    """

    names: list[str]
    start: Array
    nonnegative: Array  # variances that may come to rest at 0
    unitless: Array  # correlations, which do not scale with the response
    matrices: Callable[[Array], tuple[Array, Array, Array | None]]
    as_given: Array | None = None  # turns the parameters into those that are reported


def linear_structure(names: list[str], basis: Array, start: Array, nonnegative: Array | None = None) -> Structure:
    no = np.zeros(len(names), dtype=bool)
    bounded = no if nonnegative is None else nonnegative
    return Structure(names, start, bounded, no, lambda theta: (np.einsum("k,gkab->gab", theta, basis), basis, None))


class Blocks:
    """`data` is (subject, m, columns and then response); `present` says which of the m rows each pattern has."""

    def __init__(self, data: Array, pattern: Array, present: Array) -> None:
        self.present, self.counts = present, np.bincount(pattern)
        width = data[0].size
        crowded = np.flatnonzero(self.counts > width)
        alone = ~np.isin(pattern, crowded)
        roots = [np.linalg.qr(data[pattern == number].reshape(-1, width), mode="r") for number in crowded]
        data = np.concatenate([data[alone], *(np.reshape(root, (-1, *data.shape[1:])) for root in roots)])
        pattern = np.concatenate([pattern[alone], np.repeat(crowded, width)])
        order = np.argsort(pattern, kind="stable")
        self.data, self.pattern = data[order], pattern[order]
        self._starts = np.searchsorted(self.pattern, np.arange(len(present)))

    def by_pattern(self, values: Array) -> Array:
        return np.add.reduceat(values, self._starts)

    def each(self, matrices: Array) -> Array:
        return matrices if len(matrices) == 1 else matrices[self.pattern]


class Point:
    """-2 log likelihood (less its constant) at `theta`, with the generalized least-squares fit there."""

    def __init__(self, blocks: Blocks, structure: Structure, theta: Array) -> None:
        self.theta, self._blocks = theta, blocks
        covariance, self._first, self._second = structure.matrices(theta)
        self._inverse, log_determinants = padded_inverse(covariance, blocks.present)
        self._weighted = blocks.each(self._inverse) @ blocks.data
        products = _cross(blocks.data, self._weighted)
        log_pivots = np.log(np.diag(np.linalg.cholesky(products[:-1, :-1])))
        self.phi = np.linalg.inv(products[:-1, :-1])
        self.beta = self.phi @ products[:-1, -1]
        self._to_residual = np.append(-self.beta, 1)
        self.value = float(blocks.counts @ log_determinants + 2 * log_pivots.sum() + products[-1] @ self._to_residual)

    @cached_property
    def slopes(self) -> Array:
        """[X y]' V^-1 D_k V^-1 [X y] for each parameter."""
        each, weighted = self._blocks.each, self._weighted
        return np.array([_cross(weighted, each(first) @ weighted) for first in self._first.swapaxes(0, 1)])

    def derivatives(self) -> tuple[Array, Array, Array]:
        """The gradient, and the observed and expected second derivatives."""
        blocks, first = self._blocks, self._first
        x, residual = self._weighted[:, :, :-1], self._weighted @ self._to_residual
        leverage = blocks.by_pattern(x @ self.phi @ x.swapaxes(1, 2))
        spread = blocks.by_pattern(residual[:, :, None] * residual[:, None, :])
        weight = blocks.counts[:, None, None] * self._inverse
        misfit = weight - leverage - spread
        gradient = (first * misfit[:, None]).sum(axis=(0, 2, 3))

        turned = self.phi @ self.slopes[:, :-1, :-1]
        moved = self.slopes[:, :-1] @ self._to_residual
        expected = self._traces(weight - 2 * leverage) + np.einsum("kab,lba->kl", turned, turned)
        observed = 2 * (self._traces(spread) - moved @ self.phi @ moved.T) - expected
        if self._second is not None:
            observed += (self._second * misfit[:, None, None]).sum(axis=(0, 3, 4))
        return gradient, observed, expected

    def is_flat(self, variance: Array) -> bool:
        """Whether in some direction the parameters are far less certain than if the fixed effects were known."""
        information = self._traces(self._blocks.counts[:, None, None] * self._inverse) / 2
        return bool((variance * information).sum() > 1e4)

    def relative_change(self, step: Array) -> float:
        change = self._inverse @ np.einsum("k,gkab->gab", step, self._first)
        return float(np.abs(np.linalg.eigvals(change)).max())

    def _traces(self, middle: Array) -> Array:
        """The trace of D_k V^-1 D_l middle, summed over patterns."""
        left = self._first @ self._inverse[:, None]
        return np.tensordot(left, middle[:, None] @ self._first, axes=([0, 2, 3], [0, 2, 3]))

    def inflation(self, variance: Array, *, linear: bool) -> Array:
        """What Kenward and Roger (1997) add to phi, given the covariance matrix of the parameters."""
        mixed = np.einsum("kl,glab->gkab", variance, self._first)
        middle = (self._first @ self._inverse[:, None] @ mixed).sum(axis=1)
        if self._second is not None and not linear:
            middle = middle - np.einsum("kl,gklab->gab", variance, self._second) / 4
        x, slopes = self._weighted[:, :, :-1], self.slopes[:, :-1, :-1]
        paired = (slopes @ self.phi @ np.tensordot(variance, slopes, 1)).sum(axis=0)
        return np.asarray(2 * self.phi @ (_cross(x, self._blocks.each(middle) @ x) - paired) @ self.phi)


@dataclass(frozen=True)
class Optimum:
    point: Point
    free: Array  # the parameters that are not at a bound
    variance: Array  # of the parameters: the inverse of the observed information, and 0 for those at a bound


def minimize(blocks: Blocks, structure: Structure, other_starts: Iterable[Array] = ()) -> Optimum:
    """With few subjects the likelihood is unbounded near singular matrices, and a long step can land there and pass
    over a proper optimum. If so, short steps are taken from each of the `other_starts`, and the best optimum stands.
    """
    try:
        return _descend(blocks, structure, structure.start, np.inf)
    except NotEstimable as reason:
        found = []
        for start in other_starts if str(reason) != _UNIDENTIFIED else ():
            with suppress(NotEstimable, np.linalg.LinAlgError):
                found.append(_descend(blocks, structure, start, _SHORT_STEP))
        if not found:
            raise
        return min(found, key=lambda optimum: optimum.point.value)


def _descend(blocks: Blocks, structure: Structure, start: Array, longest: float) -> Optimum:
    point = Point(blocks, structure, start)
    for number in range(_MAX_STEPS):
        gradient, observed, expected = point.derivatives()
        if number == 0 and not _identified(expected):
            raise NotEstimable(_UNIDENTIFIED)
        at_bound = structure.nonnegative & (point.theta == 0)
        free = ~at_bound | (gradient < 0)
        while True:
            # Fisher scoring is the safer first step, and the only one where the surface is not convex.
            newton = _inverse(observed, free)
            inverse = newton if number and newton is not None else _inverse(expected, free)
            if inverse is None:
                raise NotEstimable(_NO_CONVERGENCE)
            step = -inverse @ gradient
            outwards = at_bound & (step < 0)
            if not outwards.any():
                break
            free &= ~outwards
        if -gradient @ step < 1e-13:
            if newton is None or point.is_flat(2 * newton):
                raise NotEstimable("no convergence: the final Hessian is not positive definite")
            return Optimum(point, free, 2 * newton)
        if longest < np.inf:
            step *= min(1, longest / point.relative_change(step))
        point = _downhill(blocks, structure, point, step)
    raise NotEstimable(f"no convergence in {_MAX_STEPS} iterations")


def _downhill(blocks: Blocks, structure: Structure, point: Point, step: Array) -> Point:
    for _ in range(30):
        theta = point.theta + step
        step = step / 2
        try:
            trial = Point(blocks, structure, np.where(structure.nonnegative, theta.clip(0), theta))
        except np.linalg.LinAlgError:
            continue
        if trial.value <= point.value + 1e-12 * blocks.counts.sum():
            return trial
    raise NotEstimable(_NO_CONVERGENCE)


def _identified(expected: Array) -> bool:
    return bool(np.diag(expected).min() > 1e-9) and _inverse(expected, np.ones(len(expected), dtype=bool)) is not None


def _inverse(curvature: Array, free: Array) -> Array | None:
    """The inverse over the free parameters, and 0 elsewhere; None unless clearly positive definite."""
    part = curvature[np.ix_(free, free)]
    if not np.isfinite(part).all() or (np.diag(part) <= 0).any():
        return None
    scale = np.sqrt(np.outer(np.diag(part), np.diag(part)))
    values, vectors = np.linalg.eigh(part / scale)
    if values[0] < 1e-11:
        return None
    inverse = np.zeros_like(curvature)
    inverse[np.ix_(free, free)] = (vectors / values) @ vectors.T / scale
    return inverse


def _cross(left: Array, right: Array) -> Array:
    return np.asarray(left.reshape(-1, left.shape[-1]).T @ right.reshape(-1, right.shape[-1]))
