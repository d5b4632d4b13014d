"""FACIT-F, version 4: the FACT-G and the 13 fatigue items (Yellen et al. 1997). A high score is good."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sapkit.instruments._scoring import Answers, Array, Instrument, Item, Scale, answered, mean_of_answered


def _numbered(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{number}" for number in range(1, count + 1)]


_SUBSCALES = {
    "PWB": ("Physical well-being", _numbered("GP", 7)),
    "SWB": ("Social and family well-being", _numbered("GS", 7)),
    "EWB": ("Emotional well-being", _numbered("GE", 6)),
    "FWB": ("Functional well-being", _numbered("GF", 7)),
    "FS": ("Fatigue subscale", ["HI7", "HI12", *(f"AN{number}" for number in (1, 2, 3, 4, 5, 7, 8, 12, 14, 15, 16))]),
}
_POSITIVELY_WORDED = {*_SUBSCALES["SWB"][1], *_SUBSCALES["FWB"][1], "GE2", "AN5", "AN7"}


def facit_f(*, half_suffices: bool = False) -> Instrument:
    """The standard needs over half of a subscale's items, and over 80% for the FACT-G and the total.

    With `half_suffices`, a subscale needs half, and a sum only its subscales.
    """
    share = 0 if half_suffices else 0.8
    scales = [
        *(_subscale(code, label, items, half_suffices) for code, (label, items) in _SUBSCALES.items()),
        _sum("FACTG", "FACT-G", ["PWB", "SWB", "EWB", "FWB"], share),
        _sum("TOI", "Trial outcome index", ["PWB", "FWB", "FS"], 0),
        _sum("FACITF", "FACIT-F total", list(_SUBSCALES), share),
    ]
    return Instrument(
        "FACIT-F", "FACIT-F", {it: Item(0, 4) for _, items in _SUBSCALES.values() for it in items}, scales
    )


def _subscale(code: str, label: str, items: Sequence[str], half_suffices: bool) -> Scale:
    def score(answers: Answers) -> Array:
        scores = [answers[item] if item in _POSITIVELY_WORDED else 4 - answers[item] for item in items]
        return len(items) * mean_of_answered(scores, None if half_suffices else len(items) // 2 + 1)

    return Scale(code, label, score, high=4 * len(items))


def _sum(code: str, label: str, parts: Sequence[str], share: float) -> Scale:
    items = [item for part in parts for item in _SUBSCALES[part][1]]

    def score(answers: Answers) -> Array:
        enough = answered([answers[item] for item in items]) > share * len(items)
        return np.where(enough, np.sum([answers[part] for part in parts], axis=0), np.nan)

    return Scale(code, label, score, high=4 * len(items))


FACIT_F = facit_f()
