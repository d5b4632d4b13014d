"""Queries on the time points of visits, questionnaires and CEA."""

from sap_co28.derivations import ENROLLMENT, FIRST_OPERATION, IS_SALVAGE, LAST_DOSE, START
from sap_co28.inputs import LB, QS, SV, TIME_POINTS, VISIT_MONTHS
from sap_co28.quality_of_life import ANSWERED, ON_LATEST_FORM, TIME_POINT, TOO_LATE_FOR_BASELINE
from sap_co28.safety import ADLB, CEA_CHANGE, CEA_FORMS, LAB_VISIT
from sap_co28.surgery_forms import SURG
from sapkit.plan import MONTH, WEEK, Check, Variable, first_known, query

# A site may count the months from the local excision or from the TME that followed it.
_LAST_OPERATION = SURG["SURGDTC"].where(~IS_SALVAGE).max()
_END_OF_CHEMOTHERAPY = LAST_DOSE + 3 * WEEK


def _far_from_time_point(date: Variable, visit: Variable, where: Variable) -> list[Check]:
    after = visit.lookup(VISIT_MONTHS) * MONTH
    first, last = (first_known(it, _END_OF_CHEMOTHERAPY) + after for it in (FIRST_OPERATION, _LAST_OPERATION))
    before_surgery = (date < START) | (date > FIRST_OPERATION) | (date > LAST_DOSE + 12 * WEEK)
    return [
        query(
            date, "is over 3 months from its time point after surgery (SURG); it was used there",
            where & ((date.latest_possible() < first - 3 * MONTH) | (date.earliest_possible() > last + 3 * MONTH)),
        ),
        query(
            date, "is before chemotherapy (EX), long after it, or after surgery (SURG); it was used as pre-excision",
            where & (visit == "Pre-excision") & before_surgery,
        ),
    ]  # fmt: skip


_IN_USE, _FORM = ANSWERED & TIME_POINT.is_known(), [QS["QSCAT"], TIME_POINT]
_WITHIN_A_WEEK = QS["QSDTC"] >= QS["QSDTC"].where(ANSWERED).max(per=_FORM) - WEEK
_FINISHED_LATER = _WITHIN_A_WEEK & (ANSWERED.count(per=[*_FORM, QS["QSTESTCD"]]) == 1)  # both parts are then scored
_QUESTIONNAIRES = [
    query(
        QS["VISIT"], "is no time point of the plan, so this questionnaire is in no table",
        ANSWERED & ~QS["VISIT"].is_in(*TIME_POINTS),
    ),
    query(
        QS["QSDTC"], "is after the first dose (EX), or after enrollment if there was none, so this is no baseline",
        ANSWERED & TOO_LATE_FOR_BASELINE,
    ),
    query(
        QS["QSDTC"], "is not that of the latest questionnaire for this time point, so this one was not used",
        _IN_USE & ~ON_LATEST_FORM & ~_FINISHED_LATER,
    ),
    query(
        QS["QSDTC"], "is over 3 months before enrollment (BL); it was used as the baseline",
        _IN_USE & ON_LATEST_FORM & (TIME_POINT == "Baseline") & (QS["QSDTC"] < ENROLLMENT - 3 * MONTH),
    ),
    *_far_from_time_point(QS["QSDTC"], QS["VISIT"], _IN_USE & ON_LATEST_FORM),
]  # fmt: skip

_LATER_CEA = (LB["LBTESTCD"] == "CEA") & (LB["FORM"] != "BASELINE")
_TABLED_CEA = _LATER_CEA & LB["FORM"].is_in(*CEA_FORMS)
_CEA = [
    query(LB["FORM"], "is not a form whose CEA the plan uses, so this is not in Table 38", _LATER_CEA & ~_TABLED_CEA),
    query(
        LB["VISIT"], "is no visit after baseline, so this CEA is not in Table 38", _TABLED_CEA & LAB_VISIT.is_missing()
    ),
    query(
        LB["LBSTRESN"], "is one of several CEA results for this visit; the latest was used",
        _TABLED_CEA & LAB_VISIT.is_known() & (_TABLED_CEA.count(per=[LAB_VISIT]) > 1),
    ),
    query(ADLB["AVAL"], "is a CEA over 500 µg/L from baseline; it was used", (CEA_CHANGE < -500) | (CEA_CHANGE > 500)),
    *_far_from_time_point(LB["LBDTC"], LAB_VISIT, _TABLED_CEA),
]  # fmt: skip

_VISITS = [
    query(
        SV["SVSTDTC"], "is over a year after enrollment, on a report from before surgery; it was used",
        SV["FORM"].is_in("CHEMO", "PRE-EXCISION") & (SV["SVSTDTC"] > ENROLLMENT + 12 * MONTH),
    ),
    query(
        SV["SVSTDTC"], "is a Follow-up Report from before the first operation (SURG), so censors no relapse endpoint",
        (SV["FORM"] == "FOLLOW-UP") & (SV["SVSTDTC"] < FIRST_OPERATION),
    ),
]  # fmt: skip

ALL = [*_QUESTIONNAIRES, *_CEA, *_VISITS]
