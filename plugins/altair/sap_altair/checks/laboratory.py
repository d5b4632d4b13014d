"""Sections 11.2.3 to 11.2.5: laboratory results."""

from sap_altair.checks.time_points import no_baseline
from sap_altair.derivations import ENROLLMENT
from sap_altair.inputs import LB
from sap_altair.laboratory.results import ADLB, BIOCHEMISTRY, HEMATOLOGY, SAMPLED, URINALYSIS
from sap_altair.laboratory.worst_values import GRADE_ON_STUDY
from sapkit.plan import YEAR, query

_SAME_DAY = [ADLB["PARAMCD"], ADLB["ADT"]]

ALL = [
    no_baseline(SAMPLED.where(LB["LBTESTCD"].is_in(*HEMATOLOGY, *BIOCHEMISTRY, *URINALYSIS)), LB["LBTESTCD"]),
    query(
        ADLB["ADT"],
        "has results of different grades for one test; the worse was used",
        ADLB["ADT"].is_known() & (GRADE_ON_STUDY < GRADE_ON_STUDY.max(per=_SAME_DAY)),
    ),
    query(
        ADLB["ADT"],
        "has a result that is abnormal whatever its missing limit; the lowest possible grade was used",
        GRADE_ON_STUDY.is_known() & ADLB["GRADE"].is_missing(),
    ),
    query(LB["LBDTC"], "is over 7 years after enrollment; it was used", LB["LBDTC"] > ENROLLMENT + 7 * YEAR),
    query(
        LB["LBDTC"],
        "puts this result at no time point; it counts for the worst grade if surely after the first dose",
        LB["LBDTC"].is_missing() & ~LB["LBDTC"].is_blank(),
    ),
    query(LB["LBDTC"], "is missing, so this result is in no table", LB["LBDTC"].is_blank()),
]
