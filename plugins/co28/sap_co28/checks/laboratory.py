"""Queries on CEA."""

from sap_co28.checks.time_points import far_from_time_point
from sap_co28.inputs import LB
from sap_co28.laboratory import ADLB, CEA_CHANGE, CEA_FORMS, LAB_VISIT
from sapkit.plan import query

_LATER_CEA = (LB["LBTESTCD"] == "CEA") & (LB["FORM"] != "BASELINE")
_TABLED_CEA = _LATER_CEA & LB["FORM"].is_in(*CEA_FORMS)
ALL = [
    query(LB["FORM"], "is not a form whose CEA the plan uses, so this is not in Table 38", _LATER_CEA & ~_TABLED_CEA),
    query(
        LB["VISIT"], "is no visit after baseline, so this CEA is not in Table 38", _TABLED_CEA & LAB_VISIT.is_missing()
    ),
    query(
        LB["LBSTRESN"],
        "is one of several CEA results for this visit; the latest was used",
        _TABLED_CEA & LAB_VISIT.is_known() & (_TABLED_CEA.count(per=[LAB_VISIT]) > 1),
    ),
    query(ADLB["AVAL"], "is a CEA over 500 µg/L from baseline; it was used", (CEA_CHANGE < -500) | (CEA_CHANGE > 500)),
    *far_from_time_point(LB["LBDTC"], LAB_VISIT, _TABLED_CEA),
]
