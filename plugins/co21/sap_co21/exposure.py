"""Sections 6 and 7.4: the intervention received, and the sessions attended."""

from sap_co21 import readings
from sap_co21.columns import months
from sap_co21.disposition import OFF_INTERVENTION
from sap_co21.inputs import DM, GHE, INTV, PA_GHE, SESS, SV
from sapkit.plan import Extract, Variable, case, how_many, uncut

# 6
SESSION_KINDS = ["MANDBS", "MANDPA", "RECPA", "ADDBS", "ADDPA"]
_HAS_SESSION = (how_many(*(SESS[kind] > 0 for kind in SESSION_KINDS)) > 0).called("the report has a session")
_FIRST_REPORT = SESS["MONTH"].is_in("0", "1", "2", "3", "4", "5", "6").called("it is the first report")
STARTS_AFTER_CUTOFF = (INTV["STARTDTC"].is_missing() & uncut(INTV["STARTDTC"]).is_known()).called(
    "the intervention began after the cut-off"
)
# The first report says which intervention began on the first day, though it comes after a cut-off.
_BEGAN_WITH_SESSIONS = uncut((_HAS_SESSION & _FIRST_REPORT).any()).called("the first report has a session")
_ATTENDED = (_HAS_SESSION.any() | (_BEGAN_WITH_SESSIONS & ~STARTS_AFTER_CUTOFF)).called(
    "instruction about physical activity was given", section="6"
)
_HAD_MATERIALS = ((INTV["GHE"] == "Y") | (INTV["GHE"].is_missing() & INTV["STARTDTC"].is_known())).called(
    "the education materials were received", section="6"
)
WAS_TREATED = (_ATTENDED | _HAD_MATERIALS).named("", readings=[readings.TREATED])

# Sessions are first reported at month 6, so until then their absence says nothing.
_HAS_FIRST_REPORT = uncut(_FIRST_REPORT.any()).called("there is a first report")
_REPORTED = (SESS.exists() | _HAS_FIRST_REPORT | (SV["FORM"] == "3").any()).called("the intervention was reported on")
AWAITS_SESSIONS = ((DM["ARM"] == PA_GHE) & _HAD_MATERIALS & ~OFF_INTERVENTION & ~_REPORTED).called(
    "the first report of sessions is awaited"
)
ARM_RECEIVED = case({PA_GHE: _ATTENDED | AWAITS_SESSIONS, GHE: WAS_TREATED}).named("TRT01A", section="6")


# 7.4
def phase(month: Variable) -> Variable:
    number = months(month)
    phases = case(
        {"Phase 1": number.between(1, 6), "Phase 2": number.between(7, 12), "Phase 3": number.between(13, 36)}
    )
    return phases.named("PHASE", "Phase", readings=[readings.PHASES, readings.LATER_REPORTS], section="7.4")


_PHASE = phase(SESS["MONTH"])
_TOTALS = [SESS[kind].total(per=[_PHASE]).named(kind, SESS[kind].label, section="7.4") for kind in SESSION_KINDS]
ADSESS = Extract(
    "ADSESS", "Sessions attended in each phase", [_PHASE, *_TOTALS], where=_PHASE.is_known(), one_for_each=[_PHASE]
)
