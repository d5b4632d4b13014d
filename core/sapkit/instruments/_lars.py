"""The low anterior resection syndrome score (Emmertsen and Laurberg 2012). A high score is bad."""

from __future__ import annotations

import numpy as np

from sapkit.instruments._scoring import Answers, Array, Instrument, Item, Scale, summed

_POINTS = {"Q1": (0, 4, 7), "Q2": (0, 3, 3), "Q3": (4, 2, 0, 5), "Q4": (0, 9, 11), "Q5": (0, 11, 16)}


def lars(*, prorate: bool = False) -> Instrument:
    """An answer is the position of its box, from 1. The total needs every item or, with `prorate`, three.

    The items' weights differ, so a prorated total is capped at the highest possible one, 42.
    """

    def total(answers: Answers) -> Array:
        points = [np.interp(answers[item], range(1, len(own) + 1), own) for item, own in _POINTS.items()]
        return np.asarray(np.minimum(summed(points, prorate=prorate), 42))

    items = {item: Item(1, len(points)) for item, points in _POINTS.items()}
    return Instrument(
        "LARS", "LARS", items, [Scale("LARS", "LARS total score", total, high=42, higher_is_better=False)]
    )


LARS = lars()
