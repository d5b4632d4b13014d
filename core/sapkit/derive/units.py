"""The units of laboratory tests. Factors between mass and moles are the usual ones, from the molar masses."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache

_COUNT = {"10^9/L": 1, "10^3/uL": 1, "10^4/uL": 10, "/uL": 0.001}
_ENZYME = {"U/L": 1, "ukat/L": 60}
_MONOVALENT = {"mmol/L": 1, "mEq/L": 1}

# For each test, what one of each unit is in the first.
UNITS: Mapping[str, Mapping[str, float]] = {
    **dict.fromkeys(("WBC", "NEUT", "LYM", "PLAT"), _COUNT),
    **dict.fromkeys(("ALP", "ALT", "AST", "LDH", "AMYLASE", "LIPASE"), _ENZYME),
    **dict.fromkeys(("SODIUM", "K", "CL"), _MONOVALENT),
    "HGB": {"g/L": 1, "g/dL": 10},
    "ALB": {"g/L": 1, "g/dL": 10},
    "BILI": {"umol/L": 1, "mg/dL": 17.1},
    "CREAT": {"umol/L": 1, "mg/dL": 88.4},
    "CA": {"mmol/L": 1, "mEq/L": 0.5, "mg/dL": 0.2495},
    "CAION": {"mmol/L": 1, "mEq/L": 0.5, "mg/dL": 0.2495},
    "MG": {"mmol/L": 1, "mEq/L": 0.5, "mg/dL": 0.4114},
    "GLUC": {"mmol/L": 1, "mg/dL": 0.05551},
    "RBC": {"10^12/L": 1, "10^6/uL": 1, "10^4/uL": 0.01},
    "BUN": {"mmol/L": 1, "mg/dL": 0.357},
    "CA199": {"kU/L": 1, "U/mL": 1},
    "CEA": {"ug/L": 1, "ng/mL": 1},
    "CRCL": {"mL/min": 1, "mL/s": 60},
    "GFR": {"mL/min/1.73m2": 1},
    "UPROT24": {"g/24h": 1, "mg/24h": 0.001},
}

_SPELLINGS = [
    (r"\s", ""),
    ("μ", "u"),
    (r"^[x×]?10(\^|\*\*?|e)", "10^"),
    (r"^[x×]?10⁹|^gi(?=/)", "10^9"),
    (r"^[x×]?10³|^(thou|k)(?=/)", "10^3"),
    (r"^cells/", "/"),
    (r"/mm(\^?3|³)$", "/ul"),
    (r"^iu/", "u/"),
    (r"/(day|d|24hr?)$", "/24h"),
]


@lru_cache(maxsize=1024)
def spelling(unit: str) -> str:
    """One text for all the ways to write a unit."""
    unit = unit.casefold()
    for pattern, usual in _SPELLINGS:
        unit = re.sub(pattern, usual, unit)
    return unit


def factor(test: str, unit: str, to: str) -> float | None:
    """What turns a result in `unit` into one in `to`; None if that is not known."""
    if spelling(unit) == spelling(to):
        return 1.0
    known = {spelling(name): size for name, size in UNITS.get(test, {}).items()}
    if spelling(unit) in known and spelling(to) in known:
        return known[spelling(unit)] / known[spelling(to)]
    return None
