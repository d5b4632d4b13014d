"""SF-36, version 1 (Ware and Sherbourne 1992), with the summaries of Ware et al. (1994) on 1990 US norms."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from sapkit.instruments._scoring import Answers, Array, Instrument, Item, Scale, mean_of_answered


def _lettered(number: int, letters: str) -> list[str]:
    return [f"Q{number}{letter}" for letter in letters]


_CHOICES = {
    **dict.fromkeys(["Q1", "Q2"], 5),
    **dict.fromkeys(_lettered(3, "ABCDEFGHIJ"), 3),
    **dict.fromkeys([*_lettered(4, "ABCD"), *_lettered(5, "ABC")], 2),
    "Q6": 5,
    "Q7": 6,
    "Q8": 5,
    **dict.fromkeys(_lettered(9, "ABCDEFGHI"), 6),
    **dict.fromkeys(["Q10", *_lettered(11, "ABCD")], 5),
}
# What the answers 1, 2, 3... score. Item 8 depends on item 7.
_RECODES: Mapping[str, Sequence[float]] = {
    "Q1": (5, 4.4, 3.4, 2, 1),
    "Q7": (6, 5.4, 4.2, 3.1, 2.2, 1),
    **dict.fromkeys(["Q6", "Q8", "Q11B", "Q11D"], (5, 4, 3, 2, 1)),
    **dict.fromkeys(_lettered(9, "ADEH"), (6, 5, 4, 3, 2, 1)),
}
# Each scale's label, items, highest item score, norm (mean and SD), and weights in the two summaries.
_SCALES = {
    "PF": ("Physical functioning", _lettered(3, "ABCDEFGHIJ"), 3, (84.52404, 22.89490), (0.42402, -0.22999)),
    "RP": ("Role functioning: physical", _lettered(4, "ABCD"), 2, (81.19907, 33.79729), (0.35119, -0.12329)),
    "BP": ("Bodily pain", ["Q7", "Q8"], 6, (75.49196, 23.55879), (0.31754, -0.09731)),
    "GH": ("General health", ["Q1", *_lettered(11, "ABCD")], 5, (72.21316, 20.16964), (0.24954, -0.01571)),
    "VT": ("Vitality", _lettered(9, "AEGI"), 6, (61.05453, 20.86942), (0.02877, 0.23534)),
    "SF": ("Social functioning", ["Q6", "Q10"], 5, (83.59753, 22.37642), (-0.00753, 0.26876)),
    "RE": ("Role functioning: emotional", _lettered(5, "ABC"), 2, (81.29467, 33.02717), (-0.19206, 0.43407)),
    "MH": ("Mental health", _lettered(9, "BCDFH"), 6, (74.84212, 18.01189), (-0.22069, 0.48581)),
}


def sf36(*, item_6_like_item_1: bool = False) -> Instrument:
    """The standard scoring reverses item 6; the option gives it item 1's unequal steps."""
    recodes = {**_RECODES, "Q6": _RECODES["Q1" if item_6_like_item_1 else "Q6"]}
    scales = [_scale(code, label, items, top, recodes) for code, (label, items, top, _, _) in _SCALES.items()]
    scales += [_summary("PCS", "Physical component summary", 0), _summary("MCS", "Mental component summary", 1)]
    return Instrument("SF-36", "SF-36", {code: Item(1, top) for code, top in _CHOICES.items()}, scales)


def _recoded(answer: Array, scores: Sequence[float]) -> Array:
    return np.asarray(np.interp(answer, range(1, len(scores) + 1), scores))


def _scale(code: str, label: str, items: Sequence[str], top: int, recodes: Mapping[str, Sequence[float]]) -> Scale:
    def item_score(answers: Answers, item: str) -> Array:
        score = _recoded(answers[item], recodes[item]) if item in recodes else answers[item]
        if item != "Q8":
            return score
        alone = _recoded(answers[item], (6, 4.75, 3.5, 2.25, 1))
        return np.where(np.isnan(answers["Q7"]), alone, score + ((answers["Q7"] == 1) & (answers[item] == 1)))

    return Scale(
        code, label, lambda it: 100 * (mean_of_answered([item_score(it, item) for item in items]) - 1) / (top - 1)
    )


def _summary(code: str, label: str, which: int) -> Scale:
    means, sds = np.array([norm for *_, norm, _ in _SCALES.values()]).T
    weights = np.array([both[which] for *_, both in _SCALES.values()])

    def score(scales: Array) -> Array:
        return np.asarray(50 + 10 * ((scales - means) / sds) @ weights)

    low, high = score(100.0 * np.array([weights < 0, weights > 0]))
    return Scale(code, label, lambda it: score(np.column_stack([it[name] for name in _SCALES])), low=low, high=high)


SF36 = sf36()
