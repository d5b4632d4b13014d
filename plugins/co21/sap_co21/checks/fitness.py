"""Section 7.5.4: fitness tests."""

from sap_co21.activity import fitness
from sap_co21.activity.fitness import at_baseline
from sap_co21.inputs import CM, FIT
from sap_co21.time_points import scheduled
from sapkit.plan import query, query_missing, query_unlikely

# The largest likely change from baseline, in each marker's own unit.
_CHANGES = {"HEIGHT": 6, "SITSTAND": 15, "CURLS": 18, "WALK": 300, "REACH": 35, "SCRATCH": 40, "UPGO": 6, "VO2MAX": 25}
_TESTS = FIT.records.count(per=[FIT["MONTH"]])
_BLOCKER = CM["CMCAT"] == "Beta blocker"
ALL = [
    query(
        FIT["MONTH"],
        "has another test; each marker takes the last result up to the first day of the intervention",
        ((FIT["MONTH"] == "0") & (_TESTS > 1)).first_record(per=[FIT["MONTH"]]),
    ),
    query(
        FIT["MONTH"],
        "has another test; each marker takes the result nearest to the time point",
        ((FIT["MONTH"] != "0") & (_TESTS > 1)).first_record(per=[FIT["MONTH"]]),
    ),
    *(
        query_unlikely(
            (FIT[name] / at_baseline(FIT[name])).named("", "ratio to baseline"), 0.65, 1.35, column=FIT[name]
        )
        for name in ("WEIGHT", "HIP", "WAIST")
    ),
    *(
        query_unlikely(
            (FIT[name] - at_baseline(FIT[name])).named("", "change from baseline"), -most, most, column=FIT[name]
        )
        for name, most in _CHANGES.items()
    ),
    query_unlikely(fitness.BMI, 12, 65, column=FIT["WEIGHT"]),
    query_missing(
        FIT["HEIGHT"],
        "there is no baseline BMI",
        fitness.AT_BASELINE & FIT["WEIGHT"].is_known() & fitness.BMI.is_missing(),
    ),
    query(FIT["VO2MAX"], "is, or is estimated as, over 90 mL/kg/min; it was used", fitness.RAW_VO2_MAX > 90),
    query(FIT["VO2MAX"], "is, or is estimated as, 7 mL/kg/min or less; it was used", fitness.VO2_MAX <= 7),
    query(
        CM["MONTH"],
        "is no month of fitness testing, so this beta blocker excludes no VO2 max in FIT",
        _BLOCKER & (CM["FORM"] == "3") & (scheduled(CM["MONTH"]).is_missing() | (CM["MONTH"] == "0")),
    ),
    query(
        CM["CMCAT"],
        "is not Beta blocker, though the name suggests one, so this excludes no VO2 max in FIT",
        CM["CMTRT"].contains("olol", "carvedilol", "labetalol", "sotalol") & ~_BLOCKER,
    ),
]
