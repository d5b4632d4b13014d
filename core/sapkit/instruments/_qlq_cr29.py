"""EORTC QLQ-CR29 (Whistance et al. 2009)."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sapkit.instruments._eortc import FUNCTIONAL, SYMPTOM, eortc_scale
from sapkit.instruments._scoring import Answers, Array, Instrument, Item, Scale

_NO_STOMA = 1
_IN_TWO_VERSIONS = range(49, 55)
_SYMPTOMS = {
    "UF": ("Urinary frequency", 31, 32),
    "BMS": ("Blood and mucus in stool", 38, 39),
    "SF": ("Stool frequency", 52, 53),
    "UI": ("Urinary incontinence", 33),
    "DY": ("Dysuria", 34),
    "AP": ("Abdominal pain", 35),
    "BP": ("Buttock pain", 36),
    "BF": ("Bloating", 37),
    "DM": ("Dry mouth", 40),
    "HL": ("Hair loss", 41),
    "TA": ("Taste", 42),
    "FL": ("Flatulence", 49),
    "FI": ("Fecal incontinence", 50),
    "SS": ("Sore skin", 51),
    "EMB": ("Embarrassment", 54),
    "STO": ("Stoma care problems", 55),
    "IMP": ("Impotence", 57),
    "DYS": ("Dyspareunia", 59),
}


def qlq_cr29(*, reverse_sexual_interest: bool = False) -> Instrument:
    """Item 48 is 1 without a stoma and 2 with one. Items 49 to 54 hold either version; or a form that keeps the stoma
    version apart may give it as Q49S to Q54S. A high sexual interest score means more interest, unless reversed.
    """
    items = {f"Q{number}": Item(1, 4) for number in range(31, 60)} | {"Q48": Item(1, 2, optional=True)}
    items |= {f"Q{number}": Item(1, 4, sex="M" if number < 58 else "F") for number in range(56, 60)}
    items |= {f"Q{number}S": Item(1, 4, optional=True) for number in _IN_TWO_VERSIONS}
    scales = [
        eortc_scale("BI", "Body image", 45, 46, 47, group=FUNCTIONAL),
        eortc_scale("ANX", "Anxiety", 43, group=FUNCTIONAL),
        eortc_scale("WEI", "Weight", 44, group=FUNCTIONAL),
        eortc_scale("SEXM", "Sexual interest (men)", 56, group=FUNCTIONAL, reverse=reverse_sexual_interest),
        eortc_scale("SEXW", "Sexual interest (women)", 58, group=FUNCTIONAL, reverse=reverse_sexual_interest),
        Scale("STOMA", "Stoma status", lambda it: 100 * (it["Q48"] - 1), higher_is_better=False, group="Stoma"),
        *(_routed(eortc_scale(code, str(it[0]), *it[1:], group=SYMPTOM)) for code, it in _SYMPTOMS.items()),  # type: ignore[arg-type]
    ]
    return Instrument("QLQ-CR29", "EORTC QLQ-CR29", items, scales)


def _routed(scale: Scale) -> Scale:
    def score(answers: Answers) -> Array:
        stoma, routed = answers["Q48"], dict(answers)
        for number in _IN_TWO_VERSIONS:
            own, other = answers[f"Q{number}S"], answers[f"Q{number}"]
            routed[f"Q{number}"] = np.where((stoma != _NO_STOMA) & ~np.isnan(own), own, other)
        routed["Q55"] = np.where(stoma == _NO_STOMA, np.nan, answers["Q55"])
        return scale.score(routed)

    return replace(scale, score=score)


QLQ_CR29 = qlq_cr29()
