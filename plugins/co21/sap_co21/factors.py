"""Section 7.5.1: the factors of the multivariable model, and the subgroups."""

from sap_co21 import activity
from sap_co21.inputs import BL, DM, ECOG, RAND, STAGES
from sapkit.plan import Variable, case, first_known


def _split(total: Variable, at_least: Variable, point: float) -> Variable:
    """A total that lacks a part is still in the upper group if its known parts put it there."""
    return first_known(total, at_least.where(at_least >= point)).cut(point)


_COUNTRY = DM["COUNTRY"]

_AGE, _SEX = DM["AGE"].cut(60).named("AGEGR1"), DM["SEX"].named("SEX", "Sex")
_CANADA = case({"Canada": _COUNTRY == "CAN", "Others": _COUNTRY.is_known()}).named("CANADA", "Country")
_THREE_COUNTRIES = case({"Canada": _COUNTRY == "CAN", "Australia": _COUNTRY == "AUS", "Others": _COUNTRY.is_known()})
_FOLFOX = case({"FOLFOX": BL["REGIMEN"] == "FOLFOX", "Others": BL["REGIMEN"].is_known()}).named(
    "FOLFOX", "Chemotherapy"
)
_FITNESS = [
    _split(activity.EXERCISE_BEFORE_DIAGNOSIS, activity.LEAST_EXERCISE_BEFORE_DIAGNOSIS, 150).named(
        "MVPAGR1", "Pre-diagnosis moderate to vigorous exercise (min/week)"
    ),
    _split(activity.BASELINE_MET_HOURS, activity.LEAST_BASELINE_MET_HOURS, 10).named(
        "METGR1", "Baseline total MET-hours/week"
    ),
    activity.BASELINE_VO2_MAX.cut(30).named("VO2GR1", "Baseline VO2 max"),
    activity.BASELINE_WALK.cut(500).named("WALKGR1", "Baseline 6-minute walk (meters)"),
]
FACTORS = [_AGE, _SEX, _CANADA, _FOLFOX, *_FITNESS]
SUBGROUPS = [
    *(_AGE, _SEX, _THREE_COUNTRIES.named("REGION", "Country"), _CANADA.named("CANADA", "Country, in two groups")),
    *(BL["STAGE"].only(*STAGES), BL["ECOG"].only(*ECOG), _FOLFOX),
    activity.BASELINE_BMI.cut(30).named("BMIGR2", "BMI at baseline"),
    activity.BMI_GROUP.named("BMIGR1", "BMI at baseline, split at 27.5"),
    RAND["BMI"].named("BMI", "BMI stratum at randomization"),
    *_FITNESS,
]

# These are in adsl already.
ALL = [it for it in SUBGROUPS if it.name not in ("SEX", "STAGE", "ECOG", "BMI")]
