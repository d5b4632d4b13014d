"""Section 7.2.1: when a participant entered and left the study, and who is off intervention."""

from sap_co21 import readings
from sap_co21.inputs import DM, DS, INTV, RAND, SV
from sapkit.plan import uncut

RANDOMIZATION = RAND["RANDDTC"].named("RANDDT", section="7.1")
DEATH = DM["DTHDTC"].named("DTHDT", section="7.5.2")

_WITHDRAWAL = DS["DSDECOD"] == "WITHDRAWAL BY SUBJECT"
WITHDRAWAL = DS["DSSTDTC"].where(_WITHDRAWAL).min()
WITHDREW = _WITHDRAWAL.any().called("consent was withdrawn")

_RECORDED_AS_LOST = DS["DSDECOD"] == "LOST TO FOLLOW-UP"
_LAST_REPORT = uncut(SV["SVSTDTC"].earliest_possible().max()).called("date of the last report")
_REPORT_FOLLOWS = (_LAST_REPORT > DS["DSSTDTC"].latest_possible()).called("a report came later")
FOUND_AGAIN = _RECORDED_AS_LOST & _REPORT_FOLLOWS
_STAYED_LOST = _RECORDED_AS_LOST & ~_REPORT_FOLLOWS
LOSS = DS["DSSTDTC"].where(_STAYED_LOST).min()
WAS_LOST = _STAYED_LOST.any().called("the participant was lost to follow-up")

# Forms 5A to 5M come only after the intervention.
_IN_FOLLOW_UP = (~SV["FORM"].is_in("1", "3")).any().called("there is a follow-up form")
MOVED_ON = DEATH.is_known() | WITHDREW | WAS_LOST | _IN_FOLLOW_UP
OFF_INTERVENTION = (
    (INTV["OFFREAS"].is_known() | INTV["OFFDTC"].is_known() | MOVED_ON)
    .named("", readings=[readings.DISPOSITION])
    .called("the participant is off intervention", section="7.2.1")
)
