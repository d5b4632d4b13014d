"""Section 7.5.3: total MET-hours a week, from the Total Physical Activity Questionnaire."""

from sap_co21 import readings
from sap_co21.inputs import ACT, TPAQ
from sap_co21.time_points import scheduled, too_late
from sapkit.derive import matching
from sapkit.plan import Extract, Variable, first_known

_ZERO = Variable.constant(0)
_WEEKS = ACT["PERIOD"].lookup({"W": 1, "M": 4.33}).called("weeks in the period", section="7.5.3")
MET_HOURS = first_known(
    ACT["MET"] * ACT["HOURS"] * ACT["FREQ"] / _WEEKS,
    _ZERO.where((ACT["MET"] == 0) | (ACT["HOURS"] == 0) | (ACT["FREQ"] == 0)),
).called("METHW of the activity", section="7.5.3")

_SAME_FORM = (TPAQ["MONTH"], ACT["MONTH"])
_HAS_ACTIVITIES = matching(ACT.records, _SAME_FORM).called("the TPAQ lists an activity")
_SUM = MET_HOURS.total(per=[ACT["MONTH"]]).called("sum for all activities", section="7.5.3")
TPAQ_TOTAL = first_known(matching(_SUM, _SAME_FORM), _ZERO.where(~_HAS_ACTIVITIES))
TPAQ_COMPLETED = ((TPAQ["DONE"] == "Y") | (TPAQ["DONE"].is_missing() & _HAS_ACTIVITIES)).called(
    "the TPAQ was completed"
)
TOO_LATE_TPAQ = too_late(TPAQ["MONTH"], TPAQ["TPAQDTC"])

_MONTH = scheduled(TPAQ["MONTH"]).named("MONTH", section="7.5.3")
ADPA = Extract(
    "ADPA",
    "Total MET-hours a week",
    [_MONTH, TPAQ_TOTAL.named("TMETHW", "Total MET-hours/week", readings=[readings.MET_HOURS], section="7.5.3")],
    where=TPAQ_COMPLETED & _MONTH.is_known() & ~TOO_LATE_TPAQ,
    one_for_each=[_MONTH],
)

_AT_BASELINE = ADPA["MONTH"] == "0"
BASELINE_MET_HOURS = ADPA["TMETHW"].where(_AT_BASELINE).max().named("TMETHWBL", section="7.5.3")
LEAST_BASELINE_MET_HOURS = (
    MET_HOURS.where(ACT["MONTH"] == "0").sum().where(_AT_BASELINE.any()).called("known part of the baseline total")
)
