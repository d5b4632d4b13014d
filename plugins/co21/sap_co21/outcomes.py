"""Section 7.8: participant-reported outcomes."""

from sap_co21 import readings, schedule
from sap_co21.derivations import baseline_end
from sap_co21.inputs import QS, QSDONE, YEAR_4_AND_5
from sapkit.derive import Scores, matching
from sapkit.instruments import facit_f, hads, psqi, sf36
from sapkit.plan import Choice, case, first_known

# 7.8.2
_FOLLOW_UP = QSDONE["FORM"].is_in("3", *YEAR_4_AND_5) | ((QSDONE["FORM"] == "5S") & (QSDONE["QSCAT"] == "SF-36"))
_REPORTED_AT = first_known(
    case({"0": QSDONE["FORM"] == "1"}), schedule.scheduled(QSDONE["MONTH"]).where(_FOLLOW_UP & (QSDONE["MONTH"] != "0"))
)
TIME_POINT = matching(_REPORTED_AT, (QS["QSCAT"], QSDONE["QSCAT"]), (QS["QSDTC"], QSDONE["QSDTC"])).named(
    "AVISIT", "Time point", readings=[readings.TIME_POINTS]
)
_ANSWERED, _TIME_POINT = QS["QSDTC"].where(QS["QSSTRESN"].is_known()), [QS["QSCAT"], TIME_POINT]
BASELINE_END = baseline_end(_ANSWERED.where(TIME_POINT == "0"))  # 7.1
_IN_TIME = _ANSWERED.where(~schedule.too_late(TIME_POINT, _ANSWERED, BASELINE_END)).max(per=_TIME_POINT)
IS_USED = _ANSWERED == first_known(_IN_TIME, _ANSWERED.min(per=_TIME_POINT))

# 7.8.1
_SF36 = Choice(readings.SF36_ITEM_6, {"as-printed": sf36(item_6_like_item_1=True), "manual": sf36()})
_PSQI = psqi(first_code=1, quality="Q9", medication="Q6", daytime=("Q7", "Q8"), best_band_is_open=True, prorate=True)
QUESTIONNAIRES = [
    Scores("ADSF36", _SF36, QS, visit=TIME_POINT, use=IS_USED),
    Scores("ADFACIT", facit_f(half_suffices=True), QS, visit=TIME_POINT, use=IS_USED, readings=[readings.FACIT]),
    Scores("ADPSQI", _PSQI, QS, visit=TIME_POINT, use=IS_USED, readings=[readings.PSQI]),
    Scores("ADHADS", hads(supplied=True, prorate=True), QS, visit=TIME_POINT, use=IS_USED, readings=[readings.HADS]),
]
