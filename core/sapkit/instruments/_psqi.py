"""The Pittsburgh Sleep Quality Index (Buysse et al. 1989). A high score is poor sleep."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from sapkit.instruments._scoring import Answers, Array, Instrument, Item, Scale, summed

_DISTURBANCES = [f"Q5{letter}" for letter in "BCDEFGHIJ"]


def psqi(
    *,
    first_code: int = 0,
    quality: str = "Q6",
    medication: str = "Q7",
    daytime: Sequence[str] = ("Q8", "Q9"),
    best_band_is_open: bool = False,
    prorate: bool = False,
) -> Instrument:
    """Items 1 and 3 are clock times in decimal hours, item 2 is minutes and item 4 hours.

    Choices are coded from `first_code`, and the next three arguments say where a form has those items. With
    `best_band_is_open`, exactly 7 hours or 85% scores 1 and not 0. The standard needs every item but 5j; with
    `prorate`, each sum and the total need half of their parts.
    """

    def choice(answers: Answers, item: str) -> Array:
        return answers[item] - first_code

    def latency(answers: Answers) -> Array:
        return _passed(summed([_passed(answers["Q2"], 15, 30, 60), choice(answers, "Q5A")], prorate=prorate), 0, 2, 4)

    def efficiency(answers: Answers) -> Array:
        in_bed = _in_bed(answers)
        return shortfall(100 * answers["Q4"] / np.where(in_bed > 0, in_bed, np.nan), 85, 75, 65)

    def shortfall(value: Array, best: float, *others: float) -> Array:
        return _passed(-value, -best - 1e-6 * best_band_is_open, *(-limit for limit in others))

    def disturbance(answers: Answers) -> Array:
        *usual, other = (choice(answers, item) for item in _DISTURBANCES)
        return _passed(summed([*usual, other if prorate else np.nan_to_num(other)], prorate=prorate), 0, 9, 18)

    def dysfunction(answers: Answers) -> Array:
        return _passed(summed([choice(answers, item) for item in daytime], prorate=prorate), 0, 2, 4)

    components: dict[str, tuple[str, Callable[[Answers], Array]]] = {
        "QUALITY": ("Subjective sleep quality", lambda answers: choice(answers, quality)),
        "LATENCY": ("Sleep latency", latency),
        "DURATION": ("Sleep duration", lambda answers: shortfall(answers["Q4"], 7, 6, 5)),
        "EFFICIENCY": ("Sleep efficiency", efficiency),
        "DISTURBANCE": ("Sleep disturbance", disturbance),
        "MEDICATION": ("Use of sleep medication", lambda answers: choice(answers, medication)),
        "DAYTIME": ("Daytime dysfunction", dysfunction),
    }

    def total(answers: Answers) -> Array:
        return summed([answers[code] for code in components], prorate=prorate)

    scales = [Scale(code, *component, high=3, higher_is_better=False) for code, component in components.items()]
    hours = Item(0, 24, whole=False)
    items = {"Q1": hours, "Q2": Item(0, 1440, whole=False), "Q3": hours, "Q4": hours}
    items |= dict.fromkeys(["Q5A", *_DISTURBANCES, "Q6", "Q7", "Q8", "Q9"], Item(first_code, first_code + 3))
    scales.append(Scale("PSQI", "PSQI total", total, high=21, higher_is_better=False))
    return Instrument("PSQI", "PSQI", items, scales, _DOUBTS)


def _in_bed(answers: Answers) -> Array:
    return (answers["Q3"] - answers["Q1"]) % 24


_DOUBTS: list[tuple[str, str, Callable[[Answers], Array]]] = [
    ("Q1", "gives under 2 or over 15 hours in bed, as a 12-hour clock would", lambda it: abs(_in_bed(it) - 8.5) > 6.5),
    ("Q2", "is over 6 hours to fall asleep", lambda it: it["Q2"] > 360),
    ("Q4", "is over an hour more sleep than time in bed", lambda it: it["Q4"] > _in_bed(it) + 1),
]


def _passed(value: Array, *limits: float) -> Array:
    """How many of the rising limits the value exceeds."""
    return np.where(np.isnan(value), np.nan, np.searchsorted(limits, value - 1e-9))


PSQI = psqi()
