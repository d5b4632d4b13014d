"""Sections 7.5.3, 7.5.4 and 7.8: the TPAQ, fitness tests and questionnaires."""

from sap_co21 import activity
from sap_co21.activity import TOO_LATE_TEST, TOO_LATE_TPAQ, TPAQ_COMPLETED, at_baseline
from sap_co21.checks.timing import far_from_month
from sap_co21.derivations import START
from sap_co21.inputs import ACT, CM, FIT, QS, QSDONE, TPAQ
from sap_co21.outcomes import IS_USED, TIME_POINT
from sap_co21.schedule import scheduled
from sapkit.derive import matching
from sapkit.plan import query, query_missing, query_unlikely

_NO_BASELINE = "is after the start of the intervention in INTV, so is no baseline"
_SCHEDULE = [
    *far_from_month(TPAQ["TPAQDTC"], TPAQ["MONTH"]),
    *far_from_month(FIT["FITDTC"], FIT["MONTH"]),
    *far_from_month(QSDONE["QSDTC"], QSDONE["MONTH"]),
    *(
        query(month, "is none of the plan's time points, so this was not used", scheduled(month).is_missing())
        for month in (TPAQ["MONTH"], FIT["MONTH"])
    ),
    query(TPAQ["TPAQDTC"], _NO_BASELINE, TOO_LATE_TPAQ),
    query(FIT["FITDTC"], _NO_BASELINE, TOO_LATE_TEST),
]

_ACTIVITY = [
    query(
        ACT["MET"], "lacks its MET, hours, days or period, so this TPAQ has no total", activity.MET_HOURS.is_missing()
    ),
    query(ACT["FREQ"], "is more than 7 days a week; it was used", (ACT["PERIOD"] == "W") & (ACT["FREQ"] > 7)),
    query(
        ACT["MONTH"], "has no completed form in TPAQ, so this activity was not used",
        ~matching(TPAQ_COMPLETED, (ACT["MONTH"], TPAQ["MONTH"])),
    ),
    query(
        ACT["ACTIVITY"], "is on another row of this TPAQ too; both were added",
        ACT["ACTIVITY"].count(per=[ACT["MONTH"], ACT["ACTIVITY"]]) > 1,
    ),
    query_missing(TPAQ["DONE"], "this TPAQ counts as completed, since ACT has its activities", TPAQ_COMPLETED),
    query_missing(TPAQ["DONE"], "this TPAQ, which has no activity in ACT, counts as not completed", ~TPAQ_COMPLETED),
    query(
        TPAQ["MONTH"], "has another row; the time point counts once, and all its activities in ACT make one total",
        (TPAQ.records.count(per=[TPAQ["MONTH"]]) > 1).first_record(per=[TPAQ["MONTH"]]),
    ),
    query_unlikely(
        activity.TPAQ_TOTAL.named("", "MET-hours/week"), None, 250, column=TPAQ["MONTH"], where=TPAQ_COMPLETED
    ),
]  # fmt: skip

# The largest likely change from baseline, in each marker's own unit.
_CHANGES = {"HEIGHT": 6, "SITSTAND": 15, "CURLS": 18, "WALK": 300, "REACH": 35, "SCRATCH": 40, "UPGO": 6, "VO2MAX": 25}
_TESTS = FIT.records.count(per=[FIT["MONTH"]])
_BLOCKER = CM["CMCAT"] == "Beta blocker"
_FITNESS = [
    query(
        FIT["MONTH"], "has another test; each marker takes the last result up to the first day of the intervention",
        ((FIT["MONTH"] == "0") & (_TESTS > 1)).first_record(per=[FIT["MONTH"]]),
    ),
    query(
        FIT["MONTH"], "has another test; each marker takes the result nearest to the time point",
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
    query_unlikely(activity.BMI, 12, 65, column=FIT["WEIGHT"]),
    query_missing(
        FIT["HEIGHT"], "there is no baseline BMI",
        activity.AT_BASELINE & FIT["WEIGHT"].is_known() & activity.BMI.is_missing(),
    ),
    query(FIT["VO2MAX"], "is, or is estimated as, over 90 mL/kg/min; it was used", activity.RAW_VO2_MAX > 90),
    query(FIT["VO2MAX"], "is, or is estimated as, 7 mL/kg/min or less; it was used", activity.VO2_MAX <= 7),
    query(
        CM["MONTH"], "is no month of fitness testing, so this beta blocker excludes no VO2 max in FIT",
        _BLOCKER & (CM["FORM"] == "3") & (scheduled(CM["MONTH"]).is_missing() | (CM["MONTH"] == "0")),
    ),
    query(
        CM["CMCAT"], "is not Beta blocker, though the name suggests one, so this excludes no VO2 max in FIT",
        CM["CMTRT"].contains("olol", "carvedilol", "labetalol", "sotalol") & ~_BLOCKER,
    ),
]  # fmt: skip

_ANSWERED, _QUESTIONNAIRE = QS["QSSTRESN"].is_known(), [QS["QSCAT"], QS["QSDTC"]]
_QUESTIONNAIRES = [
    query(
        QSDONE["MONTH"], "is not 0, but the Baseline Report makes this questionnaire the baseline",
        (QSDONE["FORM"] == "1") & (QSDONE["MONTH"] != "0"),
    ),
    query(
        QSDONE["QSDTC"], "is after the start of the intervention in INTV; it is the baseline if no other is in time",
        (QSDONE["FORM"] == "1") & (QSDONE["QSDTC"] > START),
    ),
    query(
        QS["QSDTC"], "matches no usable completion date in QSDONE, so this questionnaire was not used",
        TIME_POINT.is_missing() & _ANSWERED.first_record(per=_QUESTIONNAIRE),
    ),
    query(
        QS["QSDTC"], "is one of two questionnaires at its time point; the other was used, unless the two are parts of "
        "one finished within 7 days",
        TIME_POINT.is_known() & (_ANSWERED & ~IS_USED).first_record(per=_QUESTIONNAIRE),
    ),
]  # fmt: skip

ALL = [*_SCHEDULE, *_ACTIVITY, *_FITNESS, *_QUESTIONNAIRES]
