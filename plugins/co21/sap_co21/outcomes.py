"""Section 7.8: participant-reported outcomes."""

from sap_co21 import readings
from sap_co21.inputs import QS, QSDONE
from sapkit.derive import Scores, is_latest, matching
from sapkit.instruments import facit_f, hads, psqi, sf36
from sapkit.plan import Choice

# 7.8.2
_MATCHABLE = QSDONE["FORM"].is_in("1", "3", "5A") | ((QSDONE["FORM"] == "5S") & (QSDONE["QSCAT"] == "SF-36"))
TIME_POINT = matching(
    QSDONE["MONTH"].where(_MATCHABLE), (QS["QSCAT"], QSDONE["QSCAT"]), (QS["QSDTC"], QSDONE["QSDTC"])
).named("AVISIT", "Time point", readings=[readings.TIME_POINTS])
_LATEST = is_latest(QS["QSDTC"].where(QS["QSSTRESN"].is_known()), per=[QS["QSCAT"], TIME_POINT])

# 7.8.1
_SF36 = Choice(readings.SF36_ITEM_6, {"as-printed": sf36(item_6_like_item_1=True), "manual": sf36()})
_PSQI = psqi(first_code=1, quality="Q9", medication="Q6", daytime=("Q7", "Q8"), best_band_is_open=True, prorate=True)
QUESTIONNAIRES = [
    Scores("ADSF36", _SF36, QS, visit=TIME_POINT, use=_LATEST),
    Scores("ADFACIT", facit_f(half_suffices=True), QS, visit=TIME_POINT, use=_LATEST, readings=[readings.FACIT]),
    Scores("ADPSQI", _PSQI, QS, visit=TIME_POINT, use=_LATEST, readings=[readings.PSQI]),
    Scores("ADHADS", hads(supplied=True, prorate=True), QS, visit=TIME_POINT, use=_LATEST, readings=[readings.HADS]),
]
