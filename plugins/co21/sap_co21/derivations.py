"""Dates and facts that several analyses share."""

from sap_co21 import readings
from sap_co21.inputs import BL, DM, DS, ECOG, GHE, INTV, PA_GHE, RAND, SESS, STAGES, SV, TIME_POINTS
from sapkit.plan import BLIND, CUTOFF, Variable, case, first_known, how_many, latest, uncut

RANDOMIZATION = RAND["RANDDTC"].named("RANDDT")
DEATH = DM["DTHDTC"].named("DTHDT")


def months(time_point: Variable) -> Variable:
    return time_point.lookup({code: int(code) for code in time_point.levels or TIME_POINTS}).named("MONTHS", "Month")


# 7.5.1. A value that the protocol does not allow goes to the nearest stratum.
_ECOG = first_known(case({"0": RAND["ECOG"] == "0"}, "1"), RAND["ECOG"].only(*ECOG))
_STAGE = first_known(case({"II": ~RAND["STAGE"].is_in("III", "IV")}, "III"), RAND["STAGE"].only(*STAGES))
STRATA = [
    _ECOG.named("ECOG", RAND["ECOG"].label),
    _STAGE.named("STAGE", RAND["STAGE"].label),
    RAND["BMI"].named("BMI", readings=[readings.STRATA]),
]

# 7.2.1
_WITHDRAWAL, _LOSS = DS["DSDECOD"] == "WITHDRAWAL BY SUBJECT", DS["DSDECOD"] == "LOST TO FOLLOW-UP"
FOUND_AGAIN = _LOSS & (uncut(SV["SVSTDTC"].earliest_possible().max()) > DS["DSSTDTC"].latest_possible())
WITHDRAWAL = DS["DSSTDTC"].where(_WITHDRAWAL).min()
LOSS = DS["DSSTDTC"].where(_LOSS & ~FOUND_AGAIN).min()
WITHDREW, WAS_LOST = _WITHDRAWAL.any(), (_LOSS & ~FOUND_AGAIN).any()
# Forms 5A to 5M come only after the intervention.
MOVED_ON = DEATH.is_known() | WITHDREW | WAS_LOST | (~SV["FORM"].is_in("1", "3")).any()
OFF_INTERVENTION = (INTV["OFFREAS"].is_known() | INTV["OFFDTC"].is_known() | MOVED_ON).named(
    "", readings=[readings.DISPOSITION]
)

# 6
SESSION_KINDS = ["MANDBS", "MANDPA", "RECPA", "ADDBS", "ADDPA"]
_HAS_SESSION = how_many(*(SESS[kind] > 0 for kind in SESSION_KINDS)) > 0
# The first report says which intervention began on the first day, though it comes after a cut-off.
_FIRST_REPORT = months(SESS["MONTH"]) <= 6
STARTS_AFTER_CUTOFF = INTV["STARTDTC"].is_missing() & uncut(INTV["STARTDTC"]).is_known()
_ATTENDED = _HAS_SESSION.any() | (uncut((_HAS_SESSION & _FIRST_REPORT).any()) & ~STARTS_AFTER_CUTOFF)
_HAD_MATERIALS = (INTV["GHE"] == "Y") | (INTV["GHE"].is_missing() & INTV["STARTDTC"].is_known())
WAS_TREATED = (_ATTENDED | _HAD_MATERIALS).named("", readings=[readings.TREATED])
# Sessions are first reported at month 6, so until then their absence says nothing.
_REPORTED = SESS.exists() | uncut(_FIRST_REPORT.any()) | (SV["FORM"] == "3").any()
AWAITS_SESSIONS = (DM["ARM"] == PA_GHE) & _HAD_MATERIALS & ~OFF_INTERVENTION & ~_REPORTED
ARM_RECEIVED = case({PA_GHE: _ATTENDED | AWAITS_SESSIONS, GHE: WAS_TREATED}).named("TRT01A")

# 7.1
START = first_known(INTV["STARTDTC"].where(WAS_TREATED), CUTOFF.where(STARTS_AFTER_CUTOFF), RANDOMIZATION).named(
    "BASEDT", "Last day of the baseline period", readings=[readings.BASELINE]
)


def baseline_end(on_baseline_report: Variable) -> Variable:
    """START could tell the arm, so in a blind run every date on the Baseline Report is in time."""
    return first_known(latest(RANDOMIZATION, on_baseline_report.max()).where(BLIND), START)


ALL = [RANDOMIZATION, START, DEATH, DM["COUNTRY"], DM["SEX"], DM["AGE"], BL["REGIMEN"]]
