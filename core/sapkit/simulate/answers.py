"""Made-up questionnaire answers."""

from __future__ import annotations

from functools import cache

import numpy as np

from sapkit.instruments import Instrument
from sapkit.simulate.subject import Subject


def item_answers(
    subject: Subject, instrument: Instrument, wellbeing: float, **given: float | None
) -> list[dict[str, str]]:
    """The QS columns of one form, for `add_each`. Some items, or a whole page, are blank.

    `wellbeing` runs from 0, the worst, to 1. `given` fixes the answers to some items.
    """
    rows, draw = [], subject.random.random
    blank = 0.6 if subject.chance(0.03) else 0.015
    for code, texts in _from_worst_to_best(instrument).items():
        if instrument.items[code].optional and code not in given:
            continue
        share = wellbeing + 0.4 * (draw() - draw())
        answer = texts[0 if share < 0 else -1 if share > 1 else round(share * (len(texts) - 1))]
        if code in given:
            answer = "" if given[code] is None else f"{given[code]:g}"
        rows.append({"QSCAT": instrument.name, "QSTESTCD": code, "QSSTRESN": "" if draw() < blank else answer})
    return rows


@cache
def _from_worst_to_best(instrument: Instrument) -> dict[str, list[str]]:
    """Each item's answers. Their direction is found by scoring its two ends, with the other items in the middle."""
    middle = {code: np.full(2, (item.low + item.high) // 2, dtype=float) for code, item in instrument.items.items()}
    found = {}
    for code, item in instrument.items.items():
        scores = instrument.score_arrays(middle | {code: np.array([item.low, item.high], dtype=float)})
        gains = [np.diff(scores[it.code])[0] * (1 if it.higher_is_better else -1) for it in instrument.scales]
        answers = [str(answer) for answer in range(int(item.low), int(item.high) + 1)]
        found[code] = answers if np.nansum(gains) > 0 else answers[::-1]
    return found
