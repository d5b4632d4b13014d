"""Section 7.8: questionnaires and their completion dates."""

from sap_co21.inputs import QS, QSDONE
from sap_co21.quality_of_life import IS_USED, TIME_POINT
from sap_co21.time_points import START
from sapkit.plan import query

_ANSWERED, _QUESTIONNAIRE = QS["QSSTRESN"].is_known(), [QS["QSCAT"], QS["QSDTC"]]
ALL = [
    query(
        QSDONE["MONTH"],
        "is not 0, but the Baseline Report makes this questionnaire the baseline",
        (QSDONE["FORM"] == "1") & (QSDONE["MONTH"] != "0"),
    ),
    query(
        QSDONE["QSDTC"],
        "is after the start of the intervention in INTV; it is the baseline if no other is in time",
        (QSDONE["FORM"] == "1") & (QSDONE["QSDTC"] > START),
    ),
    query(
        QS["QSDTC"],
        "matches no usable completion date in QSDONE, so this questionnaire was not used",
        TIME_POINT.is_missing() & _ANSWERED.first_record(per=_QUESTIONNAIRE),
    ),
    query(
        QS["QSDTC"],
        "is one of two questionnaires at its time point; the other was used, unless the two are parts of "
        "one finished within 7 days",
        TIME_POINT.is_known() & (_ANSWERED & ~IS_USED).first_record(per=_QUESTIONNAIRE),
    ),
]
