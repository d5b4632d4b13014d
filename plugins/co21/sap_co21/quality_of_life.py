"""Section 7.8: participant-reported outcomes."""

from sap_co21 import readings
from sap_co21.inputs import QS, QSDONE, YEAR_4_AND_5
from sap_co21.time_points import baseline_end, scheduled, too_late
from sapkit.derive import Scores, matching
from sapkit.instruments import facit_f, hads, psqi, sf36
from sapkit.plan import Choice, case, first_known

# 7.8.2
_SHORT_FORM_SF36 = (QSDONE["FORM"] == "5S") & (QSDONE["QSCAT"] == "SF-36")
_COLLECTED = (QSDONE["FORM"].is_in("3", *YEAR_4_AND_5) | _SHORT_FORM_SF36).called(
    "the report collects this questionnaire after baseline", section="7.8.2"
)
_ELAPSED = (
    scheduled(QSDONE["MONTH"])
    .where(_COLLECTED & (QSDONE["MONTH"] != "0"))
    .called("time elapsed since randomization", section="7.8.2")
)
_REPORTED_AT = first_known(case({"0": QSDONE["FORM"] == "1"}), _ELAPSED).called("time point of the report")
TIME_POINT = matching(_REPORTED_AT, (QS["QSCAT"], QSDONE["QSCAT"]), (QS["QSDTC"], QSDONE["QSDTC"])).named(
    "AVISIT", "Time point", readings=[readings.TIME_POINTS], section="7.8.2"
)

_ANSWERED = QS["QSDTC"].where(QS["QSSTRESN"].is_known()).called("date of the answer")
_ASSESSMENT = [QS["QSCAT"], TIME_POINT]
BASELINE_END = baseline_end(_ANSWERED.where(TIME_POINT == "0"))
_TOO_LATE = too_late(TIME_POINT, _ANSWERED, BASELINE_END)
_LAST_IN_TIME = _ANSWERED.where(~_TOO_LATE).max(per=_ASSESSMENT).called("last date that is in time")
_FIRST = _ANSWERED.min(per=_ASSESSMENT).called("first date at the time point")
IS_USED = (_ANSWERED == first_known(_LAST_IN_TIME, _FIRST)).called("the form stands for its time point")

# 7.8.1
_SF36 = Choice(readings.SF36_ITEM_6, {"as-printed": sf36(item_6_like_item_1=True), "manual": sf36()})
_PSQI = psqi(first_code=1, quality="Q9", medication="Q6", daytime=("Q7", "Q8"), best_band_is_open=True, prorate=True)
QUESTIONNAIRES = [
    Scores("ADSF36", _SF36, QS, visit=TIME_POINT, use=IS_USED),
    Scores("ADFACIT", facit_f(half_suffices=True), QS, visit=TIME_POINT, use=IS_USED, readings=[readings.FACIT]),
    Scores("ADPSQI", _PSQI, QS, visit=TIME_POINT, use=IS_USED, readings=[readings.PSQI]),
    Scores("ADHADS", hads(supplied=True, prorate=True), QS, visit=TIME_POINT, use=IS_USED, readings=[readings.HADS]),
]
