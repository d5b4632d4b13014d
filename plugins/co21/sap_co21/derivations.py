"""Section 7.5.1: the strata, the factors of the multivariable model and the subgroups; and the columns of adsl."""

from sap_co21 import readings
from sap_co21.activity import fitness, lteq, tpaq
from sap_co21.disposition import DEATH, RANDOMIZATION
from sap_co21.inputs import BL, DM, ECOG, RAND, STAGES
from sap_co21.time_points import START
from sapkit.plan import Variable, case, first_known


def _factor(groups: Variable, name: str, label: str = "") -> Variable:
    return groups.named(name, label, section="7.5.1")


def _split(total: Variable, at_least: Variable, point: float) -> Variable:
    """A total that lacks a part is still in the upper group if its known parts put it there."""
    return first_known(total, at_least.where(at_least >= point)).cut(point)


# A value that the protocol does not allow goes to the nearest stratum.
_ECOG = case({"0": RAND["ECOG"] == "0"}, "1")
_NEAREST_STAGE = case({"II": ~RAND["STAGE"].is_in("III", "IV")}, "III")
_STAGE = first_known(_NEAREST_STAGE, RAND["STAGE"].only(*STAGES))  # the second only lends its labels
STRATA = [
    _factor(_ECOG, "ECOG", RAND["ECOG"].label),
    _factor(_STAGE, "STAGE", RAND["STAGE"].label),
    RAND["BMI"].named("BMI", readings=[readings.STRATA], section="7.5.1"),
]

_COUNTRY, _REGIMEN = DM["COUNTRY"], BL["REGIMEN"]
_TWO_COUNTRIES = case({"Canada": _COUNTRY == "CAN", "Others": _COUNTRY.is_known()})
_THREE_COUNTRIES = case({"Canada": _COUNTRY == "CAN", "Australia": _COUNTRY == "AUS", "Others": _COUNTRY.is_known()})
_EXERCISE = _split(lteq.EXERCISE_BEFORE_DIAGNOSIS, lteq.LEAST_EXERCISE_BEFORE_DIAGNOSIS, 150)
_MET_HOURS = _split(tpaq.BASELINE_MET_HOURS, tpaq.LEAST_BASELINE_MET_HOURS, 10)

_AGE, _SEX = _factor(DM["AGE"].cut(60), "AGEGR1"), _factor(DM["SEX"], "SEX", "Sex")
_FOLFOX = _factor(case({"FOLFOX": _REGIMEN == "FOLFOX", "Others": _REGIMEN.is_known()}), "FOLFOX", "Chemotherapy")
_COUNTRIES = [
    _factor(_THREE_COUNTRIES, "REGION", "Country"),
    _factor(_TWO_COUNTRIES, "CANADA", "Country, in two groups"),
]
_BMI = [
    _factor(fitness.BASELINE_BMI.cut(30), "BMIGR2", "BMI at baseline"),
    _factor(fitness.BMI_GROUP, "BMIGR1", "BMI at baseline, split at 27.5"),
]
_FITNESS = [
    _factor(_EXERCISE, "MVPAGR1", "Pre-diagnosis moderate to vigorous exercise (min/week)"),
    _factor(_MET_HOURS, "METGR1", "Baseline total MET-hours/week"),
    _factor(fitness.BASELINE_VO2_MAX.cut(30), "VO2GR1", "Baseline VO2 max"),
    _factor(fitness.BASELINE_WALK.cut(500), "WALKGR1", "Baseline 6-minute walk (meters)"),
]
FACTORS = [_AGE, _SEX, _factor(_TWO_COUNTRIES, "CANADA", "Country"), _FOLFOX, *_FITNESS]
SUBGROUPS = [
    _AGE,
    _SEX,
    *_COUNTRIES,
    BL["STAGE"].only(*STAGES),
    BL["ECOG"].only(*ECOG),
    _FOLFOX,
    *_BMI,
    _factor(RAND["BMI"], "BMI", "BMI stratum at randomization"),
    *_FITNESS,
]

ALL = [RANDOMIZATION, START, DEATH, DM["COUNTRY"], DM["SEX"], DM["AGE"], BL["REGIMEN"]]
# The subgroups that adsl does not have already.
GROUPS = [_AGE, *_COUNTRIES, _FOLFOX, *_BMI, *_FITNESS]
