"""The Hospital Anxiety and Depression Scale (Zigmond and Snaith 1983). A high score is bad."""

from __future__ import annotations

import numpy as np

from sapkit.instruments._scoring import Answers, Array, Instrument, Item, Scale, summed


def hads(*, supplied: bool = False, prorate: bool = False) -> Instrument:
    """An answer is the item's score from 0 to 3, not the position of its box.

    With `supplied`, the subscales are taken from the items HADSA and HADSD where those are given. A subscale needs
    all of its items or, with `prorate`, half.
    """

    def subscale(code: str, label: str, first: int) -> Scale:
        def score(answers: Answers) -> Array:
            own = summed([answers[f"Q{number}"] for number in range(first, 15, 2)], prorate=prorate)
            return np.where(np.isnan(answers[code]), own, answers[code]) if supplied else own

        return Scale(code, label, score, high=21, higher_is_better=False)

    items = {f"Q{number}": Item(0, 3) for number in range(1, 15)}
    items |= dict.fromkeys(["HADSA", "HADSD"] if supplied else [], Item(0, 21, whole=False))
    total = Scale("HADS", "HADS total", lambda it: it["HADSA"] + it["HADSD"], high=42, higher_is_better=False)
    return Instrument("HADS", "HADS", items, [subscale("HADSA", "HADS-A", 1), subscale("HADSD", "HADS-D", 2), total])


HADS = hads()
