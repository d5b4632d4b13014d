"""Sections 4.4 and 11.2: vital signs and laboratory results."""

from sap_altair.derivations import ENROLLMENT
from sap_altair.inputs import LB, QS, VS
from sap_altair.laboratory import ADLB, BIOCHEMISTRY, HEMATOLOGY, SAMPLED, URINALYSIS
from sap_altair.time_points import BASELINE
from sap_altair.vital_signs import MEASURED, RESULT
from sap_altair.worst_values import GRADE_ON_STUDY
from sapkit.derive import is_baseline
from sapkit.plan import YEAR, Check, Variable, query, query_unlikely

_PLAUSIBLE = {"SYSBP": (70, 220), "DIABP": (35, 130), "PULSE": (35, 160), "TEMP": (34, 41)}


def _no_baseline(date: Variable, test: Variable) -> Check:
    too_early = is_baseline(date, BASELINE.last, per=[test]) & (date < BASELINE.first)
    return query(date, "is over 14 days before enrollment, so this test has no baseline", too_early)


_SAME_DAY = [ADLB["PARAMCD"], ADLB["ADT"]]

ALL = [
    query(
        VS["VSSTRESN"], "cannot be a result of this test in its unit, so it was not used",
        VS["VSSTRESN"].is_known() & RESULT.is_missing(),
    ),
    *(
        query_unlikely(VS["VSSTRESN"], *ends, where=(VS["VSTESTCD"] == test) & RESULT.is_known())
        for test, ends in _PLAUSIBLE.items()
    ),
    query(
        VS["VSSTRESN"], "is a baseline ECOG PS above 1, so the subject is in neither of its subgroups",
        BASELINE.nearest(MEASURED.where(VS["VSTESTCD"] == "ECOG")) & (RESULT >= 2),
    ),
    _no_baseline(MEASURED, VS["VSTESTCD"]),
    _no_baseline(SAMPLED.where(LB["LBTESTCD"].is_in(*HEMATOLOGY, *BIOCHEMISTRY, *URINALYSIS)), LB["LBTESTCD"]),
    query(
        ADLB["ADT"], "has results of different grades for one test; the worse was used",
        ADLB["ADT"].is_known() & (GRADE_ON_STUDY < GRADE_ON_STUDY.max(per=_SAME_DAY)),
    ),
    query(
        ADLB["ADT"], "has a result that is abnormal whatever its missing limit; the lowest possible grade was used",
        GRADE_ON_STUDY.is_known() & ADLB["GRADE"].is_missing(),
    ),
    *(
        query(
            date, "is over a year before enrollment or 7 years after it, so is at no time point",
            (date < ENROLLMENT - YEAR) | (date > ENROLLMENT + 7 * YEAR),
        )
        for date in (VS["VSDTC"], QS["QSDTC"])
    ),
    query(LB["LBDTC"], "is over 7 years after enrollment; it was used", LB["LBDTC"] > ENROLLMENT + 7 * YEAR),
    query(
        LB["LBDTC"], "puts this result at no time point; it counts for the worst grade if surely after the first dose",
        LB["LBDTC"].is_missing() & ~LB["LBDTC"].is_blank(),
    ),
    query(LB["LBDTC"], "is missing, so this result is in no table", LB["LBDTC"].is_blank()),
    query(VS["VSDTC"], "is missing, so this result is in no table", VS["VSDTC"].is_blank()),
    query(
        QS["QSDTC"], "is missing, so this questionnaire is at no time point",
        QS["QSDTC"].is_blank() & QS["QSSTRESN"].is_known(),
    ),
]  # fmt: skip
