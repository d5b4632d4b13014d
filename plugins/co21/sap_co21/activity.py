"""Sections 7.4, 7.5.3 and 7.5.4: attendance, physical activity and fitness."""

from sap_co21 import readings, schedule
from sap_co21.derivations import SESSION_KINDS, months
from sap_co21.inputs import ACT, CM, DM, FIT, LTEQ, SESS, TPAQ
from sapkit.derive import matching
from sapkit.plan import Dataset, Extract, Variable, case, first_known, how_many


# 7.4
def phase(month: Variable) -> Variable:
    ends = {"Phase 1": 6, "Phase 2": 12, "Phase 3": 36}
    phases = case({name: months(month).between(1, end) for name, end in ends.items()})
    return phases.named("PHASE", "Phase", readings=[readings.PHASES, readings.LATER_REPORTS])


_PHASE = phase(SESS["MONTH"])
ADSESS = Extract(
    "ADSESS",
    "Sessions attended in each phase",
    [_PHASE, *(SESS[kind].total(per=[_PHASE]).named(kind, SESS[kind].label) for kind in SESSION_KINDS)],
    where=_PHASE.is_known(),
    one_for_each=[_PHASE],
)

# 7.3.3
MODERATE_TO_VIGOROUS = (LTEQ["MODERATE"] + LTEQ["VIGOROUS"]).named("MVPA", "Moderate to vigorous or strenuous exercise")
EXERCISE_BEFORE_DIAGNOSIS = MODERATE_TO_VIGOROUS.where(LTEQ["PERIOD"] == "DIAGNOSIS").max()
LEAST_EXERCISE_BEFORE_DIAGNOSIS = (
    first_known(LTEQ["MODERATE"], LTEQ["VIGOROUS"]).where(LTEQ["PERIOD"] == "DIAGNOSIS").max()
)

# 7.5.3
_ZERO = Variable.constant(0)
MET_HOURS = first_known(
    ACT["MET"] * ACT["HOURS"] * ACT["FREQ"] / ACT["PERIOD"].lookup({"W": 1, "M": 4.33}),
    _ZERO.where(how_many(*(ACT[factor] == 0 for factor in ("MET", "HOURS", "FREQ"))) > 0),
)
_SAME_FORM = (TPAQ["MONTH"], ACT["MONTH"])
_HAS_ACTIVITIES = matching(ACT.records, _SAME_FORM)
TPAQ_COMPLETED = (TPAQ["DONE"] == "Y") | (TPAQ["DONE"].is_missing() & _HAS_ACTIVITIES)
TPAQ_TOTAL = first_known(matching(MET_HOURS.total(per=[ACT["MONTH"]]), _SAME_FORM), _ZERO.where(~_HAS_ACTIVITIES))
TOO_LATE_TPAQ = schedule.too_late(TPAQ["MONTH"], TPAQ["TPAQDTC"])
_TPAQ_MONTH = schedule.scheduled(TPAQ["MONTH"])
ADPA = Extract(
    "ADPA",
    "Total MET-hours a week",
    [_TPAQ_MONTH, TPAQ_TOTAL.named("TMETHW", "Total MET-hours/week", readings=[readings.MET_HOURS])],
    where=TPAQ_COMPLETED & _TPAQ_MONTH.is_known() & ~TOO_LATE_TPAQ,
    one_for_each=[_TPAQ_MONTH],
)
LEAST_BASELINE_MET_HOURS = MET_HOURS.where(ACT["MONTH"] == "0").sum().where((ADPA["MONTH"] == "0").any())

# 7.5.4
TOO_LATE_TEST = schedule.too_late(FIT["MONTH"], FIT["FITDTC"])
AT_BASELINE = (FIT["MONTH"] == "0") & ~TOO_LATE_TEST
_DISTANCE = schedule.distance(FIT["MONTH"], FIT["FITDTC"])


def at_baseline(value: Variable) -> Variable:
    return value.where(AT_BASELINE).first(_DISTANCE).named(f"{value.name}BL", value.label)


def _at_time_point(value: Variable) -> Variable:
    chosen = value.where(~TOO_LATE_TEST).first(_DISTANCE, per=[FIT["MONTH"]])
    return chosen.named(value.name, value.label, readings=[readings.REPEATS])


_HEIGHT = first_known(FIT["HEIGHT"], at_baseline(FIT["HEIGHT"]), FIT["HEIGHT"].where(FIT["MONTH"] == "0").max())
BMI = (FIT["WEIGHT"] / (_HEIGHT / 100) / (_HEIGHT / 100)).named("BMI", "BMI (kg/m²)")


def _oxygen_cost(stage: int) -> Variable:
    speed, grade = FIT[f"SPEED{stage}"], FIT[f"GRADE{stage}"] / 100
    return 3.5 + speed * first_known((0.1 + 1.8 * grade).where(speed <= 134), 0.2 + 0.9 * grade)


_HIGHEST_HEART_RATE = 220 - (DM["AGE"] + months(FIT["MONTH"]) / 12)
_SLOPE = (_oxygen_cost(2) - _oxygen_cost(1)) / (FIT["HR2"] - FIT["HR1"])
_ESTIMATE = _oxygen_cost(2) + _SLOPE * (_HIGHEST_HEART_RATE - FIT["HR2"])
RAW_VO2_MAX = first_known(
    FIT["VO2MAX"].where(~readings.VO2_MAX.is_set_to("estimated")),
    _ESTIMATE.where(~readings.VO2_MAX.is_set_to("recorded")),
).named("", "VO2 max (mL/kg/min)")
VO2_MAX = RAW_VO2_MAX.where(RAW_VO2_MAX >= 0).named("VO2MAX")

# 7.5.4.1
_BLOCKER = CM["CMCAT"] == "Beta blocker"
ON_BETA_BLOCKER = (_BLOCKER & (CM["FORM"] == "1")).any() | matching(
    _BLOCKER & (CM["FORM"] == "3"), (FIT["MONTH"], CM["MONTH"])
)
ANTHROPOMETRICS = [BMI, FIT["HIP"], FIT["WAIST"]]
SENIORS_TEST = [FIT[name] for name in ("SITSTAND", "CURLS", "WALK", "REACH", "SCRATCH", "UPGO")]


def _change(value: Variable) -> Variable:
    change = (value - value.where(AT_BASELINE).max()).where(FIT["MONTH"] != "0")
    return (change.where(~ON_BETA_BLOCKER) if value is _VO2_MAX else change).named(f"CHG{value.name}", value.label)


# A negative result excludes its time point: it does not give way to another test's.
_VO2_MAX = _at_time_point(VO2_MAX).where(_at_time_point(RAW_VO2_MAX) >= 0).named(VO2_MAX.name)
_MARKERS = [_VO2_MAX, *map(_at_time_point, [*ANTHROPOMETRICS, *SENIORS_TEST])]
_FIT_MONTH = schedule.scheduled(FIT["MONTH"])
ADFIT = Extract(
    "ADFIT",
    "Fitness markers and their changes",
    [_FIT_MONTH, *_MARKERS, *map(_change, _MARKERS)],
    where=_FIT_MONTH.is_known() & ~TOO_LATE_TEST,
    one_for_each=[_FIT_MONTH],
)

BASELINE_BMI, BASELINE_VO2_MAX, BASELINE_WALK = (at_baseline(value) for value in (BMI, _VO2_MAX, FIT["WALK"]))
BMI_GROUP = BASELINE_BMI.cut(27.5, right=True).named("BMIGR1", "BMI")
BASELINE_MET_HOURS = ADPA["TMETHW"].where(ADPA["MONTH"] == "0").max().named("TMETHWBL")

ALL: list[Variable | Dataset] = [
    *(BASELINE_BMI, BASELINE_VO2_MAX, BASELINE_WALK, BASELINE_MET_HOURS, EXERCISE_BEFORE_DIAGNOSIS.named("MVPAPRE")),
    *(ADSESS, ADPA, ADFIT),
]
