"""Sections 7.4, 7.5.3 and 7.5.4: attendance, physical activity and fitness."""

from sap_co21 import readings
from sap_co21.derivations import SESSION_KINDS, START, months
from sap_co21.inputs import ACT, CM, DM, FIT, LTEQ, SESS, TPAQ
from sapkit.derive import matching
from sapkit.plan import Dataset, Extract, Variable, first_known


# 7.4
def phase(month: Variable) -> Variable:
    phases = {"Phase 1": ["6"], "Phase 2": ["12"], "Phase 3": ["18", "24", "30", "36"]}
    return month.recode(phases).named("PHASE", "Phase", readings=[readings.PHASES])


_PHASE = phase(SESS["MONTH"])
ADSESS = Extract("ADSESS", "Sessions attended in each phase", where=SESS.records, one_for_each=[_PHASE], variables=[
    _PHASE, *(SESS[kind].total(per=[_PHASE]).named(kind, SESS[kind].label) for kind in SESSION_KINDS),
])  # fmt: skip

# 7.3.3
MODERATE_TO_VIGOROUS = (LTEQ["MODERATE"] + LTEQ["VIGOROUS"]).named("MVPA", "Moderate to vigorous or strenuous exercise")
EXERCISE_BEFORE_DIAGNOSIS = MODERATE_TO_VIGOROUS.where(LTEQ["PERIOD"] == "DIAGNOSIS").max()

# 7.5.3
MET_HOURS = ACT["MET"] * ACT["HOURS"] * ACT["FREQ"] / ACT["PERIOD"].lookup({"W": 1, "M": 4.33})
_SAME_FORM = (TPAQ["MONTH"], ACT["MONTH"])
_TOTAL = first_known(
    matching(MET_HOURS.total(per=[ACT["MONTH"]]), _SAME_FORM),
    Variable.constant(0).where(~matching(ACT.records, _SAME_FORM)),
)
TOO_LATE_TPAQ = (TPAQ["MONTH"] == "0") & (TPAQ["TPAQDTC"] > START)
ADPA = Extract("ADPA", "Total MET-hours a week", where=(TPAQ["DONE"] == "Y") & ~TOO_LATE_TPAQ, variables=[
    TPAQ["MONTH"], _TOTAL.named("TMETHW", "Total MET-hours/week", readings=[readings.MET_HOURS]),
])  # fmt: skip

# 7.5.4
TOO_LATE_TEST = (FIT["MONTH"] == "0") & (FIT["FITDTC"] > START)
AT_BASELINE = (FIT["MONTH"] == "0") & ~TOO_LATE_TEST
_METRES = first_known(FIT["HEIGHT"], FIT["HEIGHT"].where(FIT["MONTH"] == "0").max()) / 100
BMI = (FIT["WEIGHT"] / _METRES / _METRES).named("BMI", "BMI (kg/m²)")


def _oxygen_cost(stage: int) -> Variable:
    speed, grade = FIT[f"SPEED{stage}"], FIT[f"GRADE{stage}"] / 100
    return 3.5 + speed * first_known((0.1 + 1.8 * grade).where(speed <= 134), 0.2 + 0.9 * grade)


_HIGHEST_HEART_RATE = 220 - (DM["AGE"] + months(FIT["MONTH"]) / 12)
_SLOPE = (_oxygen_cost(2) - _oxygen_cost(1)) / (FIT["HR2"] - FIT["HR1"])
_ESTIMATE = _oxygen_cost(2) + _SLOPE * (_HIGHEST_HEART_RATE - FIT["HR2"])
RAW_VO2_MAX = first_known(
    FIT["VO2MAX"].where(~readings.VO2_MAX.is_set_to("estimated")),
    _ESTIMATE.where(~readings.VO2_MAX.is_set_to("recorded")),
)
VO2_MAX = RAW_VO2_MAX.where(RAW_VO2_MAX >= 0).named("VO2MAX", "VO2 max (mL/kg/min)")

# 7.5.4.1
_BLOCKER = CM["CMCAT"] == "Beta blocker"
ON_BETA_BLOCKER = (_BLOCKER & (CM["FORM"] == "1")).any() | matching(
    _BLOCKER & (CM["FORM"] == "3"), (FIT["MONTH"], CM["MONTH"])
)
ANTHROPOMETRICS = [BMI, FIT["HIP"], FIT["WAIST"]]
SENIORS_TEST = [FIT[name] for name in ("SITSTAND", "CURLS", "WALK", "REACH", "SCRATCH", "UPGO")]


def _change(value: Variable) -> Variable:
    change = (value - value.where(AT_BASELINE).max()).where(~AT_BASELINE).named(value.name, value.label)
    return (change.where(~ON_BETA_BLOCKER) if value is VO2_MAX else change).named(f"CHG{value.name}", value.label)


_MARKERS = [VO2_MAX, *ANTHROPOMETRICS, *SENIORS_TEST]
ADFIT = Extract(
    "ADFIT",
    "Fitness markers and their changes",
    [FIT["MONTH"], *_MARKERS, *map(_change, _MARKERS)],
    where=~TOO_LATE_TEST,
)


def at_baseline(value: Variable) -> Variable:
    return value.where(AT_BASELINE).max().named(f"{value.name}BL", value.label)


BASELINE_BMI, BASELINE_VO2_MAX, BASELINE_WALK = (at_baseline(value) for value in (BMI, VO2_MAX, FIT["WALK"]))
BMI_GROUP = BASELINE_BMI.cut(27.5, right=True).named("BMIGR1", "BMI")
BASELINE_MET_HOURS = ADPA["TMETHW"].where(ADPA["MONTH"] == "0").max().named("TMETHWBL")

ALL: list[Variable | Dataset] = [
    *(BASELINE_BMI, BASELINE_VO2_MAX, BASELINE_WALK, BASELINE_MET_HOURS, EXERCISE_BEFORE_DIAGNOSIS.named("MVPAPRE")),
    *(ADSESS, ADPA, ADFIT),
]
