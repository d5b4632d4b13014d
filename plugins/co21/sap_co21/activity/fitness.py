"""Section 7.5.4: the markers of fitness, and their changes from baseline."""

from sap_co21 import readings
from sap_co21.columns import months
from sap_co21.inputs import CM, DM, FIT
from sap_co21.time_points import distance, scheduled, too_late
from sapkit.derive import matching
from sapkit.plan import Extract, Variable, first_known

TOO_LATE_TEST = too_late(FIT["MONTH"], FIT["FITDTC"])
AT_BASELINE = ((FIT["MONTH"] == "0") & ~TOO_LATE_TEST).called("it is a baseline test", section="7.1")
_DISTANCE = distance(FIT["MONTH"], FIT["FITDTC"])


def at_baseline(value: Variable, section: str = "7.3.3") -> Variable:
    return value.where(AT_BASELINE).first(_DISTANCE).named(f"{value.name}BL", value.label, section=section)


def _nearest(value: Variable) -> Variable:
    return value.where(~TOO_LATE_TEST).first(_DISTANCE, per=[FIT["MONTH"]]).named("", readings=[readings.REPEATS])


def _change(marker: Variable, section: str, unless: Variable | None = None) -> Variable:
    baseline = marker.where(AT_BASELINE).max().called(f"baseline {marker.name}")
    change = (marker - baseline).where(FIT["MONTH"] != "0")
    return (change if unless is None else change.where(~unless)).named(
        f"CHG{marker.name}", marker.label, section=section
    )


# 7.5.4.1
def _oxygen_cost(speed: Variable, percent_grade: Variable, stage: str) -> Variable:
    grade = percent_grade / 100
    walking, running = 0.1 + 1.8 * grade, 0.2 + 0.9 * grade
    per_metre = first_known(walking.where(speed <= 134), running).called(f"cost of a metre at the {stage} stage")
    return (3.5 + speed * per_metre).called(f"oxygen cost of the {stage} stage")


_SECOND_LAST_STAGE = _oxygen_cost(FIT["SPEED1"], FIT["GRADE1"], "second-last")
_LAST_STAGE = _oxygen_cost(FIT["SPEED2"], FIT["GRADE2"], "last")
_SLOPE = ((_LAST_STAGE - _SECOND_LAST_STAGE) / (FIT["HR2"] - FIT["HR1"])).called("oxygen cost of a beat")
_HIGHEST_HEART_RATE = (220 - (DM["AGE"] + months(FIT["MONTH"]) / 12)).called("highest heart rate for the age")
_ESTIMATE = (_LAST_STAGE + _SLOPE * (_HIGHEST_HEART_RATE - FIT["HR2"])).called("multi-stage estimate")
_RECORDED_OR_ESTIMATED = first_known(
    FIT["VO2MAX"].where(~readings.VO2_MAX.is_set_to("estimated")),
    _ESTIMATE.where(~readings.VO2_MAX.is_set_to("recorded")),
)
RAW_VO2_MAX = _RECORDED_OR_ESTIMATED.named("", "VO2 max (mL/kg/min)").called("VO2 max of the test", section="7.5.4.1")
_NOT_NEGATIVE = RAW_VO2_MAX.where(RAW_VO2_MAX >= 0).called("VO2 max of the test, unless negative")
VO2_MAX = _NOT_NEGATIVE.named("VO2MAX")
# A negative result excludes its time point: it does not give way to another test's.
_NEAREST_RESULT = _nearest(RAW_VO2_MAX).called("nearest result, of either sign")
_VO2_MAX = (
    _nearest(_NOT_NEGATIVE)
    .called("nearest result that is not negative")
    .where(_NEAREST_RESULT >= 0)
    .named("VO2MAX", section="7.5.4.1")
)

_BLOCKER = CM["CMCAT"] == "Beta blocker"
_BLOCKER_AT_BASELINE = (_BLOCKER & (CM["FORM"] == "1")).any()
_BLOCKER_AT_TIME_POINT = matching(_BLOCKER & (CM["FORM"] == "3"), (FIT["MONTH"], CM["MONTH"]))
ON_BETA_BLOCKER = (_BLOCKER_AT_BASELINE | _BLOCKER_AT_TIME_POINT).called("a beta blocker was taken", section="7.5.4.1")

# 7.5.4.2
_ANY_BASELINE_HEIGHT = FIT["HEIGHT"].where(FIT["MONTH"] == "0").max()
_METRES = first_known(FIT["HEIGHT"], at_baseline(FIT["HEIGHT"]), _ANY_BASELINE_HEIGHT).called("height in cm") / 100
_BMI_OF_TEST = (FIT["WEIGHT"] / _METRES / _METRES).named("", "BMI (kg/m²)").called("BMI at the test")
BMI = _BMI_OF_TEST.named("BMI")
_GIRTHS = [FIT["HIP"], FIT["WAIST"]]
ANTHROPOMETRICS = [BMI, *_GIRTHS]
_ANTHROPOMETRICS = [
    _nearest(_BMI_OF_TEST).named("BMI", section="7.5.4.2"),
    *(_nearest(girth).named(girth.name, section="7.5.4.2") for girth in _GIRTHS),
]

# 7.5.4.3
SENIORS_TEST = [FIT[name] for name in ("SITSTAND", "CURLS", "WALK", "REACH", "SCRATCH", "UPGO")]
_SENIORS_TEST = [_nearest(result).named(result.name, section="7.5.4.3") for result in SENIORS_TEST]

_MONTH = scheduled(FIT["MONTH"]).named("MONTH", section="7.5.4")
_CHANGES = [
    _change(_VO2_MAX, "7.5.4.1", unless=ON_BETA_BLOCKER),
    *(_change(marker, "7.5.4.2") for marker in _ANTHROPOMETRICS),
    *(_change(marker, "7.5.4.3") for marker in _SENIORS_TEST),
]
ADFIT = Extract(
    "ADFIT",
    "Fitness markers and their changes",
    [_MONTH, _VO2_MAX, *_ANTHROPOMETRICS, *_SENIORS_TEST, *_CHANGES],
    where=_MONTH.is_known() & ~TOO_LATE_TEST,
    one_for_each=[_MONTH],
)

BASELINE_BMI = at_baseline(BMI, section="7.3.1")
BASELINE_VO2_MAX = at_baseline(_VO2_MAX)
BASELINE_WALK = at_baseline(FIT["WALK"])
BMI_GROUP = BASELINE_BMI.cut(27.5, right=True).named("BMIGR1", "BMI", section="7.3.1")
