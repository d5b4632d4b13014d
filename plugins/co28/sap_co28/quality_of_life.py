"""Section 7.10: the four questionnaires."""

from functools import partial

from sap_co28 import readings
from sap_co28.derivations import START
from sap_co28.inputs import DM, QS
from sap_co28.time_points import TIME_POINTS
from sapkit.derive import Scores, is_latest
from sapkit.instruments import FIQL, QLQ_C30, lars, qlq_cr29
from sapkit.plan import Choice

ANSWERED = QS["QSSTRESN"].is_known()
TOO_LATE_FOR_BASELINE = ((QS["VISIT"] == "Baseline") & (QS["QSDTC"] > START)).called(
    "it is too late for a baseline", section="7.1"
)
TIME_POINT = QS["VISIT"].only(*TIME_POINTS).where(~TOO_LATE_FOR_BASELINE).called("the time point", section="7.10.3")

_DATE = QS["QSDTC"].where(ANSWERED).called("the date of the answer")
_FORM = [QS["QSCAT"], TIME_POINT]
_UNDATED = (_DATE.count(per=_FORM) == 0).called("no form for the time point is dated")
ON_LATEST_FORM = (is_latest(_DATE, per=_FORM) | _UNDATED).called("the answer is on the latest form")
_scores = partial(Scores, answers=QS, visit=TIME_POINT, use=ON_LATEST_FORM, readings=[readings.SCORING])
_CR29 = Choice(
    readings.SEXUAL_INTEREST, {"as-printed": qlq_cr29(reverse_sexual_interest=True), "not-reversed": qlq_cr29()}
)

ADC30, ADCR29 = _scores("ADC30", QLQ_C30), _scores("ADCR29", _CR29, sex=DM["SEX"])
ADLARS, ADFIQL = _scores("ADLARS", lars(prorate=True)), _scores("ADFIQL", FIQL)
LARS_GROUP = ADLARS["AVAL"].cut(21, 30, labels=["No LARS", "Minor LARS", "Major LARS"]).named("LARSGRP")

ALL = [ADC30, ADCR29, ADLARS, ADFIQL]
