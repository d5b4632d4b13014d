"""Sections 4.2 (9), (10) and 4.4 (1): the questionnaires."""

from sap_altair import readings
from sap_altair.derivations import ENROLLMENT
from sap_altair.inputs import QS
from sapkit.derive import Scores, is_nearest, visit_windows
from sapkit.instruments import EQ5D_5L_JAPAN, QLQ_C30

_REFERENCE_DAYS = {"Baseline": 0} | {f"Week {week}": 7 * week for week in range(8, 49, 8)}
_DAYS = (QS["QSDTC"].where(QS["QSSTRESN"].is_known()) - ENROLLMENT).called("day from enrollment")
_VISIT = visit_windows(
    _DAYS, {visit: (day - 7, day + 7) if day else (-28, 0) for visit, day in _REFERENCE_DAYS.items()}
)
_REFERENCE = _VISIT.lookup(_REFERENCE_DAYS).called("the reference day", section="4.4 (1)")
_NEAREST = is_nearest(_DAYS, _REFERENCE, per=[QS["QSCAT"], _VISIT]).called(
    "the form is the one adopted", section="4.4 (1)"
)

QUESTIONNAIRES = [
    Scores("ADQS", QLQ_C30, QS, visit=_VISIT, use=_NEAREST, repeats="missing", readings=[readings.ANSWERS]),
    Scores("ADEQ5D", EQ5D_5L_JAPAN, QS, visit=_VISIT, use=_NEAREST, repeats="missing", readings=[readings.ANSWERS]),
]
