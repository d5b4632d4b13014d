"""The units of laboratory tests. Factors between mass and moles are the usual ones, from the molar masses."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

# G/L is giga, and T/L tera, in French and Swiss laboratories.
_COUNT = {"10^9/L": 1, "G/L": 1, "/nL": 1, "10^3/uL": 1, "10^2/uL": 0.1, "10^4/uL": 10, "/uL": 0.001, "10^6/L": 0.001}
_ENZYME = {"U/L": 1, "ukat/L": 60}
_MONOVALENT = {"mmol/L": 1, "mEq/L": 1}

# For each test, what one of each unit is in the first.
UNITS: Mapping[str, Mapping[str, float]] = {
    **dict.fromkeys(("WBC", "NEUT", "LYM", "PLAT", "MONO", "EOS", "BASO"), _COUNT),
    **dict.fromkeys(("ALP", "ALT", "AST", "LDH", "AMYLASE", "LIPASE"), _ENZYME),
    **dict.fromkeys(("SODIUM", "K", "CL"), _MONOVALENT),
    "HGB": {"g/L": 1, "g/dL": 10, "mmol/L": 16.114},
    "ALB": {"g/L": 1, "g/dL": 10},
    "BILI": {"umol/L": 1, "mg/dL": 17.1, "mg/L": 1.71},
    "CREAT": {"umol/L": 1, "mg/dL": 88.4, "mg/L": 8.84, "mmol/L": 1000},
    "CA": {"mmol/L": 1, "mEq/L": 0.5, "mg/dL": 0.2495},
    "CAION": {"mmol/L": 1, "mEq/L": 0.5, "mg/dL": 0.2495},
    "MG": {"mmol/L": 1, "mEq/L": 0.5, "mg/dL": 0.4114},
    "GLUC": {"mmol/L": 1, "mg/dL": 0.05551, "g/L": 5.551},
    "RBC": {"10^12/L": 1, "T/L": 1, "/pL": 1, "10^6/uL": 1, "10^4/uL": 0.01},
    "BUN": {"mmol/L": 1, "mg/dL": 0.357},
    "CA199": {"kU/L": 1, "U/mL": 1},
    "CEA": {"ug/L": 1, "ng/mL": 1},
    "CRCL": {"mL/min": 1, "mL/s": 60},
    "GFR": {"mL/min/1.73m2": 1},
    "UPROT24": {"g/24h": 1, "mg/24h": 0.001},
}

# In each test's first unit: the middle of a usual normal range, and the values that a living patient is likely to have.
USUAL: Mapping[str, tuple[float, float, float]] = {
    "HGB": (140, 30, 250),
    "WBC": (6.5, 0.02, 300),
    "NEUT": (3.8, 0, 150),
    "LYM": (1.9, 0, 200),
    "PLAT": (245, 1, 2500),
    "RBC": (4.7, 1, 9),
    "ALB": (42, 8, 90),
    "BILI": (9, 0.2, 1200),
    "CREAT": (78, 10, 2000),
    "SODIUM": (140, 100, 185),
    "K": (4.2, 1.4, 10),
    "CL": (102, 60, 145),
    "CA": (2.35, 1, 5),
    "MG": (0.85, 0.15, 4),
    "GLUC": (4.9, 0.4, 100),
    "BUN": (4.5, 0.3, 100),
    "CRCL": (100, 3, 450),
}

_SPELLINGS = [
    (r"\s", ""),
    ("μ|mc(?=[lg]|mol)", "u"),
    (r"^[x×*]?10(\^|\*\*?|e)?(?=\d+/)", "10^"),
    (r"^gi(ga)?(?=/)", "10^9"),
    (r"^(thou|k|千|[x×]?10\^00)(?=/)", "10^3"),
    (r"^(百|[x×]?10\^0)(?=/)", "10^2"),
    (r"^万(?=/)", "10^4"),
    (r"^(cells|個)/", "/"),
    (r"/(mm\^?3|cumm)$", "/ul"),
    (r"m\^2$", "m2"),
    (r"^iu/", "u/"),
    (r"/(day|d|24hr?)$", "/24h"),
]


@lru_cache(maxsize=1024)
def spelling(unit: str) -> str:
    """One text for all the ways to write a unit."""
    unit = unicodedata.normalize("NFKC", unit).casefold()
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


def implied(test: str, low: float, high: float) -> str:
    """The unit in which this would be the test's normal range; "" unless there is just one."""
    limits = [limit for limit in (low, high) if limit > 0]
    if test not in USUAL or not limits:
        return ""
    middle, usual = math.prod(limits) ** (1 / len(limits)), USUAL[test][0]
    for leeway in (2.5, 1.25) if len(limits) == 2 else (2.5,):
        sizes = {size: unit for unit, size in reversed([*UNITS[test].items()])}
        fitting = [unit for size, unit in sizes.items() if 1 / leeway < middle * size / usual < leeway]
        if len(fitting) == 1:
            return fitting[0]
    return ""
