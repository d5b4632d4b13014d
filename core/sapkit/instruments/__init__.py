"""Questionnaire scoring from item answers, one instrument a file. No questionnaire's wording is included.

A name in capitals is an instrument under its standard scoring; the function of the same name takes departures.
"""

from sapkit.instruments._eq5d import EQ5D_5L_JAPAN
from sapkit.instruments._facit_f import FACIT_F, facit_f
from sapkit.instruments._fiql import FIQL
from sapkit.instruments._hads import HADS, hads
from sapkit.instruments._lars import LARS, lars
from sapkit.instruments._pro_ctcae import PRO_CTCAE
from sapkit.instruments._psqi import PSQI, psqi
from sapkit.instruments._qlq_c30 import QLQ_C30
from sapkit.instruments._qlq_cr29 import QLQ_CR29, qlq_cr29
from sapkit.instruments._scoring import Instrument, Item, Scale
from sapkit.instruments._sf36 import SF36, sf36

__all__ = [
    "EQ5D_5L_JAPAN",
    "FACIT_F",
    "FIQL",
    "HADS",
    "LARS",
    "PRO_CTCAE",
    "PSQI",
    "QLQ_C30",
    "QLQ_CR29",
    "SF36",
    "Instrument",
    "Item",
    "Scale",
    "facit_f",
    "hads",
    "lars",
    "psqi",
    "qlq_cr29",
    "sf36",
]
