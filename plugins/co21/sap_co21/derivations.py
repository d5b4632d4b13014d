"""Dates and facts that several analyses share."""

from sap_co21 import readings
from sap_co21.inputs import BL, DM, GHE, INTV, PA_GHE, RAND, SESS, TIME_POINTS
from sapkit.plan import Variable, case, first_known, how_many

RANDOMIZATION = RAND["RANDDTC"].named("RANDDT")
DEATH = DM["DTHDTC"].named("DTHDT")
STRATA = [RAND["ECOG"], RAND["STAGE"], RAND["BMI"].named("BMI", readings=[readings.STRATA])]  # 7.5.1

# 6
SESSION_KINDS = ["MANDBS", "MANDPA", "RECPA", "ADDBS", "ADDPA"]
_ATTENDED = (how_many(*(SESS[kind] > 0 for kind in SESSION_KINDS)) > 0).any()
ARM_RECEIVED = case({PA_GHE: _ATTENDED, GHE: INTV["GHE"] == "Y"}).named("TRT01A", readings=[readings.TREATED])
WAS_TREATED = ARM_RECEIVED.is_known()

# 7.1
START = first_known(INTV["STARTDTC"].where(WAS_TREATED), RANDOMIZATION).named(
    "BASEDT", "Last day of the baseline period", readings=[readings.BASELINE]
)


def months(time_point: Variable) -> Variable:
    return time_point.lookup({code: int(code) for code in time_point.levels or TIME_POINTS}).named("MONTHS", "Month")


ALL = [RANDOMIZATION, START, DEATH, DM["COUNTRY"], DM["SEX"], DM["AGE"], BL["REGIMEN"]]
