"""Section 7.10: the four questionnaires."""

from functools import partial

from sap_co28 import readings
from sap_co28.inputs import DM, QS
from sapkit.derive import Scores, is_latest
from sapkit.instruments import FIQL, QLQ_C30, lars, qlq_cr29
from sapkit.plan import Choice

_DATE, _FORM = QS["QSDTC"].where(QS["QSSTRESN"].is_known()), [QS["QSCAT"], QS["VISIT"]]
_scores = partial(
    Scores, answers=QS, visit=QS["VISIT"], use=is_latest(_DATE, per=_FORM) | (_DATE.count(per=_FORM) == 0),
    readings=[readings.SCORING],
)  # fmt: skip
_CR29 = Choice(
    readings.SEXUAL_INTEREST, {"as-printed": qlq_cr29(reverse_sexual_interest=True), "not-reversed": qlq_cr29()}
)

ADC30, ADCR29 = _scores("ADC30", QLQ_C30), _scores("ADCR29", _CR29, sex=DM["SEX"])
ADLARS, ADFIQL = _scores("ADLARS", lars(prorate=True)), _scores("ADFIQL", FIQL)
LARS_GROUP = ADLARS["AVAL"].cut(21, 30, labels=["No LARS", "Minor LARS", "Major LARS"]).named("LARSGRP")

ALL = [ADC30, ADCR29, ADLARS, ADFIQL]
