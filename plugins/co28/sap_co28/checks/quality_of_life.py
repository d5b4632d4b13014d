"""Queries on the questionnaires."""

from sap_co28.checks.time_points import far_from_time_point
from sap_co28.derivations import ENROLLMENT
from sap_co28.inputs import QS
from sap_co28.quality_of_life import ANSWERED, ON_LATEST_FORM, TIME_POINT, TOO_LATE_FOR_BASELINE
from sap_co28.time_points import TIME_POINTS
from sapkit.plan import MONTH, WEEK, query

_IN_USE, _FORM = ANSWERED & TIME_POINT.is_known(), [QS["QSCAT"], TIME_POINT]
_WITHIN_A_WEEK = QS["QSDTC"] >= QS["QSDTC"].where(ANSWERED).max(per=_FORM) - WEEK
_FINISHED_LATER = _WITHIN_A_WEEK & (ANSWERED.count(per=[*_FORM, QS["QSTESTCD"]]) == 1)  # both parts are then scored
ALL = [
    query(
        QS["VISIT"],
        "is no time point of the plan, so this questionnaire is in no table",
        ANSWERED & ~QS["VISIT"].is_in(*TIME_POINTS),
    ),
    query(
        QS["QSDTC"],
        "is after the first dose (EX), or after enrollment if there was none, so this is no baseline",
        ANSWERED & TOO_LATE_FOR_BASELINE,
    ),
    query(
        QS["QSDTC"],
        "is not that of the latest questionnaire for this time point, so this one was not used",
        _IN_USE & ~ON_LATEST_FORM & ~_FINISHED_LATER,
    ),
    query(
        QS["QSDTC"],
        "is over 3 months before enrollment (BL); it was used as the baseline",
        _IN_USE & ON_LATEST_FORM & (TIME_POINT == "Baseline") & (QS["QSDTC"] < ENROLLMENT - 3 * MONTH),
    ),
    *far_from_time_point(QS["QSDTC"], QS["VISIT"], _IN_USE & ON_LATEST_FORM),
]
