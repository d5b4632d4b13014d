"""Records that the plan's rules would pass over without a word."""

from sap_co21 import activity
from sap_co21.derivations import ARM_RECEIVED, DEATH, RANDOMIZATION, START, WAS_TREATED, months
from sap_co21.endpoints import DISTANT, LOCAL, MALIGNANCY_AT_BASELINE, NEW_PRIMARY, OS
from sap_co21.inputs import ACT, AE, BL, CM, DD, DM, DS, FIT, INTV, QS, QSDONE, RAD, REC, RECSITE, SMOKE, SV, TPAQ, TX
from sap_co21.outcomes import TIME_POINT
from sapkit.derive import adverse_event_checks, matching, refuse_undated_death
from sapkit.plan import MONTH, YEAR, Check, query, query_missing

_RECURRED = (LOCAL | DISTANT | NEW_PRIMARY).any()
_OUTCOMES = [
    refuse_undated_death(DM["DTHDTC"], DD=DD.exists(), INTV=INTV["OFFREAS"] == "DEATH"),
    query_missing(SV["SVSTDTC"], "this report cannot censor survival", SV["FORM"] != "1"),
    query_missing(DS["DSSTDTC"], "it cannot censor survival"),
    query(
        REC["DEFDTC"], "is missing, as is the suspected date, so this is no event",
        REC["DEFDTC"].is_missing() & REC["SUSPDTC"].is_missing()
    ),
    query(REC["SUSPDTC"], "is after the definite date, which was used", REC["SUSPDTC"] > REC["DEFDTC"]),
    query(
        INTV["OFFREAS"], "has no definite date in REC, so is no DFS event",
        INTV["OFFREAS"].is_in("RECURRENCE", "NEW PRIMARY") & ~_RECURRED
    ),
    query(SV["FORM"], "follows a recurrence, but REC has no definite one", (SV["FORM"] == "5S") & ~_RECURRED),
    query(DD["DDORRES"], "has no definite recurrence in REC", (DD["DDORRES"] == "CANCER") & ~_RECURRED),
    query(
        RECSITE["KIND"], "has no row in REC, so is no DFS event", ~matching(REC.records, (RECSITE["KIND"], REC["KIND"]))
    ),
    query(
        BL["INELIG"], "belongs to a participant who has a DFS event on record",
        MALIGNANCY_AT_BASELINE & (_RECURRED | DEATH.is_known())
    ),
    query(
        BL["INELIG"], "does not censor DFS; that needs ELIGIBLE = N and the words 'malignancy at baseline'",
        BL["INELIG"].contains("malignan", "metasta", "cancer") & ~MALIGNANCY_AT_BASELINE,
    ),
]  # fmt: skip

_INTERVENTION = [
    query(
        DM["ARM"], "is not the arm received, which the safety and questionnaire tables use", DM["ARM"] != ARM_RECEIVED
    ),
    query(
        SV["FORM"], "is an Intervention Report, but INTV and SESS show none, so the participant is untreated",
        (SV["FORM"] == "3") & ~WAS_TREATED
    ),
    query_missing(
        INTV["OFFREAS"], "a participant who died counts as on intervention",
        WAS_TREATED & DEATH.is_known() & INTV["OFFDTC"].is_missing()
    ),
    *(
        query(
            BL[name], "is after randomization", BL[name] > RANDOMIZATION
        ) for name in ("DIAGDTC", "RESECDTC", "CHEMODTC")
    ),
    query(SMOKE["QUITDTC"], "is after randomization", SMOKE["QUITDTC"] > RANDOMIZATION),
]  # fmt: skip

_ANSWERED = QS["QSSTRESN"].is_known()
_FORM = [QS["QSCAT"], QS["QSDTC"]]
_DAYS_OFF = QSDONE["QSDTC"] - RANDOMIZATION - MONTH * months(QSDONE["MONTH"])
_ASSESSMENTS = [
    query(
        ACT["MET"], "lacks its MET, hours, days or period, so this TPAQ has no total", activity.MET_HOURS.is_missing()
    ),
    query(ACT["FREQ"], "is more than 7 days a week", (ACT["PERIOD"] == "W") & (ACT["FREQ"] > 7)),
    query(
        ACT["MONTH"], "has no completed TPAQ, so was not used",
        ~matching(TPAQ["DONE"] == "Y", (ACT["MONTH"], TPAQ["MONTH"]))
    ),
    query(TPAQ["TPAQDTC"], "is after the start of the intervention, so is no baseline", activity.TOO_LATE_TPAQ),
    query(FIT["FITDTC"], "is after the start of the intervention, so is no baseline", activity.TOO_LATE_TEST),
    query(FIT["VO2MAX"], "is, or is estimated as, over 90 mL/kg/min; it was used", activity.RAW_VO2_MAX > 90),
    query_missing(
        CM["MONTH"], "this beta blocker excludes no VO2 max", (CM["CMCAT"] == "Beta blocker") & (CM["FORM"] == "3")
    ),
    Check(
        "must be 0 on the Baseline Report, and only there",
        (QSDONE["FORM"] == "1").as_number() != (QSDONE["MONTH"] == "0").as_number(),
        column=QSDONE["MONTH"], refuse=True,
    ),
    query(
        QSDONE["MONTH"], "is over 6 months from the date completed; it was used",
        (_DAYS_OFF > 6 * MONTH) | (_DAYS_OFF < -6 * MONTH)
    ),
    query(
        QS["QSDTC"], "matches no usable completion date in QSDONE, so this questionnaire was not used",
        TIME_POINT.is_missing() & _ANSWERED.first_record(per=_FORM),
    ),
]  # fmt: skip

_SAFETY = [
    *adverse_event_checks(AE, DEATH),
    query(AE["FORM"], "is a form whose events the plan does not tabulate", ~AE["FORM"].is_in("1", "3", "5A")),
    query(TX["FORM"], "is not a Short Follow-up Report, so this is not in Table 38", TX["FORM"] != "5S"),
    query_missing(AE["RELFIT"], "this event does not count as related", AE["FORM"].is_in("3", "5A")),
    query_missing(
        AE["RELPA"], "this event does not count as related", AE["FORM"].is_in("3", "5A") & (ARM_RECEIVED == "PA+GHE")
    ),
]  # fmt: skip

_WITHDRAWAL = DS["DSSTDTC"].where(DS["DSDECOD"] == "WITHDRAWAL BY SUBJECT").min()
_LAST_REPORT = OS.date.where(OS.censored) + 90
_FOLLOW_UP = [
    *(
        query(date, "is over 90 days after the last report in SV, at which survival is censored", date > _LAST_REPORT)
        for date in (FIT["FITDTC"], QSDONE["QSDTC"], INTV["OFFDTC"])
    ),
    query(SV["SVSTDTC"], "is after consent was withdrawn, and still extends follow-up", SV["SVSTDTC"] > _WITHDRAWAL),
    query(
        REC["SUSPDTC"], "is over 2 years before the definite date, and dates the event",
        REC["DEFDTC"] - REC["SUSPDTC"] > 2 * YEAR
    ),
    query(RAD["MALIG"], "has no definite recurrence or new primary in REC", (RAD["MALIG"] == "Y") & ~_RECURRED),
    *(
        query(
            table["FORM"], "is a form whose rows the plan does not tabulate", ~table["FORM"].is_in("1", "3", "5A")
        ) for table in (CM, RAD)
    ),
    query(
        TX["TXSTDTC"], "is not between a recurrence and 5 years, but its form puts it in Table 38",
        (TX["FORM"] == "5S") & (~_RECURRED | (TX["TXSTDTC"] > RANDOMIZATION + 5 * YEAR)),
    ),
]  # fmt: skip

_SAME_ACTIVITY = [ACT[name] for name in ACT.variables]
_PLAUSIBILITY = [
    *(
        query(FIT[name], "is far from its baseline; check the unit", (ratio < 0.65) | (ratio > 1.35))
        for name in ("WEIGHT", "HIP", "WAIST")
        for ratio in [FIT[name] / activity.at_baseline(FIT[name])]
    ),
    query(FIT["VO2MAX"], "is too low for mL/kg/min; it was used", FIT["VO2MAX"].between(0, 7)),
    query(
        ACT["ACTIVITY"], "repeats another row of this TPAQ; both were added", ACT.records.count(per=_SAME_ACTIVITY) > 1
    ),
    query(
        SMOKE["CURRENT"], "contradicts EVER, so is not in Table 14", (SMOKE["CURRENT"] == "Y") & ~(SMOKE["EVER"] == "Y")
    ),
    query(
        QSDONE["QSDTC"], "is after the start of the intervention, but its report makes it the baseline",
        (QSDONE["FORM"] == "1") & (QSDONE["QSDTC"] > START),
    ),
]  # fmt: skip

ALL = [*_FOLLOW_UP, *_PLAUSIBILITY, *_OUTCOMES, *_INTERVENTION, *_ASSESSMENTS, *_SAFETY]
