"""Group sequential boundaries from alpha spending (Lan and DeMets 1983), and conditional power."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special
from scipy.optimize import brentq

from sapkit.errors import DataError
from sapkit.stats.columns import Array, one_of
from sapkit.stats.inference import check_alpha

SPENDING = ("obf", "pocock")
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_FAR = 38.0  # standard deviations, beyond which a chance is below the smallest float


@dataclass(frozen=True)
class _Paths:
    """The chance `mass` that the score, z times the root of the `events`, is at each point and has not yet crossed.

    The score moves as a Brownian motion, so each look is one integral (Armitage, McPherson and Rowe 1969).
    """

    events: float
    scores: Array
    mass: Array
    drift: float = 0

    def crossing(self, events: float, z: float) -> float:
        """The chance of first passing `z` upwards at this look."""
        step = events - self.events
        return float(
            self.mass @ special.ndtr((self.scores + self.drift * step - z * math.sqrt(events)) / math.sqrt(step))
        )

    def past(self, events: float, z: float, sides: int, following: float) -> _Paths:
        step, reach = events - self.events, min(z, _FAR) * math.sqrt(events)
        lowest = min(self.scores.min(), 0) + min(self.drift * step, 0) - 9 * math.sqrt(step)
        lowest = -reach if sides == 2 else max(lowest, min(self.drift, 0) * events - 12 * math.sqrt(events))
        panels = math.ceil((reach - lowest) / (2 * math.sqrt(min(step, following - events))))
        half = (reach - lowest) / (2 * panels)
        scores = (lowest + half * (2 * np.arange(panels)[:, None] + 1 + _NODES)).ravel()
        density = [
            np.exp(-((it[:, None] - self.scores - self.drift * step) ** 2) / (2 * step)) @ self.mass
            for it in np.array_split(scores, 1 + len(scores) // 500)
        ]
        mass = np.concatenate(density) / math.sqrt(2 * math.pi * step) * half * np.tile(_WEIGHTS, panels)
        return _Paths(events, scores, mass, self.drift)


def _looks(events: Sequence[float] | float) -> Array:
    looks = np.atleast_1d(np.asarray(events, dtype=float))
    if not len(looks) or not (np.diff(looks, prepend=0) > 1e-5 * looks).all():
        raise DataError(f"The numbers of events must be above 0, and rise from look to look; got {looks.tolist()}.")
    return looks


def boundaries(
    events: Sequence[float],
    planned: float,
    alpha: float = 0.05,
    *,
    sides: int = 2,
    spending: str = "obf",
    final: bool = False,
    allocation: float = 1,
) -> pd.DataFrame:
    """The efficacy boundary at each look, from the `events` observed by then and those `planned` in all.

    `spending` is of the O'Brien-Fleming type, "obf", or "pocock"; with two `sides`, each spends half of `alpha`. With
    `final`, the last look spends all that is left. The columns are `events`, `fraction`, `spent` (so far, on both
    sides), `z`, `nominal_p` (with as many sides) and the `hazard_ratio` at the boundary, for which `allocation` is 2
    in a 2:1 trial. Where nothing is left to spend, `z` is infinite.
    """
    looks, tail = _looks(events), check_alpha(alpha) / (sides or 1)
    if sides not in (1, 2) or not (planned > 0 and allocation > 0):
        raise DataError(
            f"sides must be 1 or 2, and planned and allocation above 0; got {sides}, {planned}, {allocation}."
        )
    fraction = np.minimum(looks / planned, 1)
    if one_of("spending", spending, SPENDING) == "obf":
        spent = 2 * special.ndtr(special.ndtri(tail / 2) / np.sqrt(fraction))
    else:
        spent = tail * np.log1p((math.e - 1) * fraction)
    spent[(fraction == 1) | (final & (looks == looks[-1]))] = tail

    paths, bounds = _Paths(0, np.zeros(1), np.ones(1)), []
    for number, (look, share) in enumerate(zip(looks, np.diff(spent, prepend=0), strict=True)):
        bounds.append(_bound(paths, look, share))
        if number + 1 < len(looks):
            paths = paths.past(look, bounds[-1], sides, looks[number + 1])
    z = np.array(bounds)
    columns = {"events": looks, "fraction": looks / planned, "spent": sides * spent, "z": z}
    columns |= {
        "nominal_p": sides * special.ndtr(-z),
        "hazard_ratio": np.exp(-z * (1 + allocation) / np.sqrt(allocation * looks)),
    }
    return pd.DataFrame(columns, pd.RangeIndex(1, len(looks) + 1, name="look"))


def _bound(paths: _Paths, events: float, share: float) -> float:
    if share < 1e-290:
        return math.inf
    return float(brentq(lambda z: paths.crossing(events, z) / share - 1, -10, _FAR, xtol=1e-12, maxiter=2000))


def conditional_power(
    z: float,
    events: Sequence[float],
    planned: float,
    alpha: float = 0.05,
    *,
    sides: int = 2,
    spending: str = "obf",
    hazard_ratio: float | None = None,
    later: Sequence[float] = (),
    allocation: float = 1,
) -> float:
    """The chance of crossing the efficacy boundary at a `later` interim look or at the `planned` events.

    `events` are those of the looks so far, and `z`, which is above 0 if it favours the treatment, is that of the last.
    Further events follow the `hazard_ratio` or, without one, the trend so far.
    """
    held, ahead = _looks(events), [*later, planned]
    if not (math.isfinite(z) and (hazard_ratio is None or hazard_ratio > 0)):
        raise DataError(f"z must be a number, and hazard_ratio above 0; got {z} and {hazard_ratio}.")
    design = boundaries([*held, *ahead], planned, alpha, sides=sides, spending=spending, allocation=allocation)
    drift = (
        z / math.sqrt(held[-1])
        if hazard_ratio is None
        else -math.log(hazard_ratio) * math.sqrt(allocation) / (1 + allocation)
    )
    paths, chance = _Paths(held[-1], np.array([z * math.sqrt(held[-1])]), np.ones(1), drift), 0.0
    for number, (look, bound) in enumerate(zip(ahead, design["z"].iloc[len(held) :], strict=True)):
        chance += paths.crossing(look, bound)
        if number + 1 < len(ahead):
            paths = paths.past(look, bound, sides, ahead[number + 1])
    return min(chance, 1.0)
