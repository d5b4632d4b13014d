"""Section 7.2.1: who has died or left, and who is still on study."""

from sap_co28 import readings
from sap_co28.exposure import LAST_DOSE
from sap_co28.inputs import DD, DM, DS, OFF
from sap_co28.surgery.operations import IS_LOCAL, IS_TME
from sap_co28.surgery_forms import NOSURG, PRE, SURG
from sapkit.data import sdtm
from sapkit.plan import CUTOFF, WEEK

DEATH_REPORTS = {
    "DD": DD.exists(),
    "OFF": OFF["REASON"] == "DEATH",
    "NOSURG": NOSURG["REASON"] == "Death",
    "SURG": (SURG["DEST"] == "Died").any(),
}
_DEATH_REPORTED = (DEATH_REPORTS["DD"] | DEATH_REPORTS["OFF"] | DEATH_REPORTS["NOSURG"] | DEATH_REPORTS["SURG"]).called(
    "another form reports a death"
)
IS_DEAD = DM["DTHDTC"].is_known() | _DEATH_REPORTED
HAS_LEFT = (IS_DEAD | sdtm.has_left(DM, DS)).called("the patient died, withdrew or was lost")

_LONGEST_WAIT = 26 * WEEK
DECIDED_AGAINST_SURGERY = (NOSURG.exists() | PRE["PLAN"].is_in("REFUSAL", "NONE")).called(
    "surgery was decided against", section="7.5.4, 7.5.5"
)
_SURGERY_IS_OPEN = ~SURG.exists() & ~DECIDED_AGAINST_SURGERY & ~HAS_LEFT
PENDING = (_SURGERY_IS_OPEN & (LAST_DOSE + _LONGEST_WAIT > CUTOFF)).named(
    "PENDFL", "Still awaiting surgery at the cut-off", readings=[readings.PENDING], section="7.7.1"
)
_TME_ADVISED = SURG["SURGDTC"].where(IS_LOCAL & (SURG["NEXT"] == "YES")).max()
AWAITING_TME = (_TME_ADVISED == SURG["SURGDTC"].max()) & ~IS_TME.any() & (_TME_ADVISED + _LONGEST_WAIT > CUTOFF)
_NO_SURGERY_TO_COME = DECIDED_AGAINST_SURGERY | (LAST_DOSE + _LONGEST_WAIT <= CUTOFF)
OFF_STUDY = HAS_LEFT | (SURG.exists() & ~AWAITING_TME) | (~SURG.exists() & OFF.exists() & _NO_SURGERY_TO_COME)
