"""EQ-5D-5L, with the Japanese time trade-off value set (Ikeda et al. 2015; Shiroiwa et al. 2016)."""

from __future__ import annotations

import numpy as np

from sapkit.instruments._scoring import Answers, Array, Instrument, Item, Scale

_ANY_PROBLEM = 0.060924
# What levels 1 to 5 take off: mobility, self-care, usual activities, pain or discomfort, anxiety or depression.
_DECREMENTS = {
    "MO": (0, 0.063865, 0.112618, 0.179043, 0.242916),
    "SC": (0, 0.043632, 0.076660, 0.124265, 0.159659),
    "UA": (0, 0.050407, 0.091131, 0.147929, 0.174786),
    "PD": (0, 0.044545, 0.068178, 0.131436, 0.191203),
    "AD": (0, 0.071779, 0.110496, 0.168171, 0.195961),
}


def _utility(answers: Answers) -> Array:
    lost = np.sum([np.interp(answers[item], range(1, 6), steps) for item, steps in _DECREMENTS.items()], axis=0)
    return np.asarray(1 - lost - _ANY_PROBLEM * (lost > 0))


EQ5D_5L_JAPAN = Instrument(
    "EQ-5D-5L",
    "EQ-5D-5L",
    {**dict.fromkeys(_DECREMENTS, Item(1, 5)), "VAS": Item(0, 100, whole=False)},
    [
        Scale("UTILITY", "EQ-5D-5L utility", _utility, low=-0.025449, high=1),
        Scale("VAS", "EQ VAS", lambda it: it["VAS"]),
    ],
)
