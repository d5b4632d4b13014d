"""Exercise, physical activity and fitness. `ALL` is what they and the sessions add to the datasets."""

from sap_co21.activity import fitness, lteq, tpaq
from sap_co21.exposure import ADSESS
from sapkit.plan import Dataset, Variable

ALL: list[Variable | Dataset] = [
    fitness.BASELINE_BMI,
    fitness.BASELINE_VO2_MAX,
    fitness.BASELINE_WALK,
    tpaq.BASELINE_MET_HOURS,
    lteq.EXERCISE_BEFORE_DIAGNOSIS,
    ADSESS,
    tpaq.ADPA,
    fitness.ADFIT,
]
