"""Made-up questionnaire answers."""

from __future__ import annotations

from functools import cache

import numpy as np

from sapkit.instruments import Instrument
from sapkit.simulate.subject import Subject, Value


def item_answers(subject: Subject, instrument: Instrument, wellbeing: float) -> list[dict[str, Value]]:
    """The QS columns of one form. `wellbeing` runs from 0, the worst, to 1. Some items, or a whole page, are blank."""
    rows: list[dict[str, Value]] = []
    blank = 0.6 if subject.chance(0.03) else 0.015
    for code, item in instrument.items.items():
        share = min(max(subject.random.gauss(wellbeing, 0.18), 0), 1)
        answer = item.low + (item.high - item.low) * (share if _high_is_good(instrument)[code] else 1 - share)
        given = None if subject.chance(blank) else round(answer, 0 if item.whole else 1)
        rows.append({"QSCAT": instrument.name, "QSTESTCD": code, "QSSTRESN": given})
    return rows


@cache
def _high_is_good(instrument: Instrument) -> dict[str, bool]:
    """Found by scoring each item's two ends, with the other items in the middle."""
    middle = {code: np.full(2, (item.low + item.high) // 2, dtype=float) for code, item in instrument.items.items()}
    found = {}
    for code, item in instrument.items.items():
        scores = instrument.score_arrays(middle | {code: np.array([item.low, item.high], dtype=float)})
        gains = [np.diff(scores[it.code])[0] * (1 if it.higher_is_better else -1) for it in instrument.scales]
        found[code] = bool(np.nansum(gains) > 0)
    return found
