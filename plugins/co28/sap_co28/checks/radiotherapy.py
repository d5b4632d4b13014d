"""Queries on the radiotherapy before TME."""

from sap_co28.surgery import radiotherapy
from sap_co28.surgery.operations import IS_TME
from sap_co28.surgery.radiotherapy import BEFORE_TME, BEGAN, ENDED
from sapkit.plan import WEEK, query, query_missing, uncut

_NO_TME = ~uncut(IS_TME.any())
_OVERLAP = (ENDED - BEGAN).where(BEFORE_TME).sum() > radiotherapy.DURATION
_FINAL_DOSE = uncut(radiotherapy.TOTAL_DOSE)
ALL = [
    query(BEGAN, "is after the TME in SURG, so this course is not in Table 29", ~BEFORE_TME),
    query(BEGAN, "has no TME in SURG; the course is in Table 29, and is no DFS event", _NO_TME & BEFORE_TME),
    query(
        BEGAN,
        "is one of several courses that overlap; their doses were added, but those of one first day count once",
        BEFORE_TME & (_OVERLAP | (BEFORE_TME.count(per=[BEGAN]) > 1)),
    ),
    *(query_missing(it, "the patient has no duration of radiotherapy", BEFORE_TME) for it in (BEGAN, ENDED)),
    query_missing(radiotherapy.DOSE, "the patient has no total dose of radiation", BEFORE_TME),
    query(ENDED, "is before the first day; a negative duration was left out", ENDED < BEGAN),
    query(ENDED, "ends over 12 weeks of radiotherapy; it was used", BEFORE_TME & (radiotherapy.DURATION > 12 * WEEK)),
    query(
        radiotherapy.DOSE,
        "makes a total of under 2000 or over 7000 cGy; it was used",
        BEFORE_TME & ((_FINAL_DOSE < 2000) | (_FINAL_DOSE > 7000)),
    ),
]
