"""Sections 7.5.1 and 7.5.2: what could move an event or a censoring date."""

from sap_co21.checks.time_points import far_from_month
from sap_co21.disposition import DEATH, FOUND_AGAIN, WITHDRAWAL
from sap_co21.endpoints import DISTANT, IN_THE_PLANS_WORDS, LOCAL, MALIGNANCY_AT_BASELINE, NEW_PRIMARY, OS
from sap_co21.inputs import (
    BL,
    DD,
    DM,
    DS,
    ECOG,
    EVENT_SITES,
    FIT,
    INTV,
    LB,
    LEFT_FOLLOW_UP,
    QSDONE,
    RAD,
    RAND,
    REC,
    RECSITE,
    STAGES,
    SV,
    TPAQ,
    TX,
)
from sapkit.derive import matching, refuse_undated_death
from sapkit.plan import MONTH, YEAR, Check, Variable, earliest, query, query_missing, uncut

_SUSPECTED, _DEFINITE, _IS_EVENT = REC["SUSPDTC"], REC["DEFDTC"], LOCAL | DISTANT | NEW_PRIMARY
_FIRST_SIGN = earliest(_SUSPECTED.earliest_possible(), _DEFINITE.earliest_possible()).where(_IS_EVENT).min()


def _unconfirmed(column: Variable, says: str, where: Variable, date: Variable, within: int) -> Check:
    """Another form tells of a recurrence that REC does not have, or has over `within` months after `date`."""
    message = f"{says}, but REC has no definite recurrence or new primary by then, so this is no DFS event"
    first_sign = uncut(_FIRST_SIGN)  # one that is confirmed after a cut-off is not at odds
    later = first_sign > date.latest_possible() + within * MONTH
    return query(column, message, where & (first_sign.is_missing() | later), primary=True)


def _other_date_of_death(date: Variable, where: Variable, days: int) -> Check:
    before = date.latest_possible() < DEATH.earliest_possible() - days
    after = date.earliest_possible() > DEATH.latest_possible() + days
    return query(date, "is the date of a death, but DM has another; DM's was used", where & (before | after))


_DEATHS = [
    # Apart, so that each applies in a run that reads only its table.
    refuse_undated_death(DM["DTHDTC"], DD=DD.exists()),
    refuse_undated_death(DM["DTHDTC"], INTV=INTV["OFFREAS"] == "DEATH"),
    refuse_undated_death(DM["DTHDTC"], DS=(DS["DSDECOD"] == "DEATH").any()),
    _other_date_of_death(DS["DSSTDTC"], DS["DSDECOD"] == "DEATH", days=0),
    _other_date_of_death(INTV["OFFDTC"], INTV["OFFREAS"] == "DEATH", days=90),
]

_EARLIER_SUSPICION = ~_IS_EVENT & (_SUSPECTED < earliest(_SUSPECTED, _DEFINITE).where(_IS_EVENT).min(per=[REC["KIND"]]))
_RECURRENCES = [
    query(
        _DEFINITE,
        "is missing, as is the suspected date, so this is no event",
        _DEFINITE.is_missing() & _SUSPECTED.is_missing(),
    ),
    query(_SUSPECTED, "is after the definite date, which was used", _SUSPECTED > _DEFINITE),
    query(
        _SUSPECTED, "is over 2 years before the definite date, and dates the event", _DEFINITE - _SUSPECTED > 2 * YEAR
    ),
    query(
        _SUSPECTED,
        "is over a year before the distant recurrence that confirms it, and dates the event",
        LOCAL & _DEFINITE.is_missing() & (_DEFINITE.where(DISTANT).min() - _SUSPECTED > YEAR),
    ),
    query(
        _DEFINITE,
        "is missing, so this suspicion does not date the later event of its kind; if they are one lesion, "
        "put both dates on one row",
        _EARLIER_SUSPICION & uncut(_EARLIER_SUSPICION.any()),
    ),
    query(
        _DEFINITE,
        "is also that of another row of this kind, with another suspected date; the earliest date was used",
        _DEFINITE.is_known() & (_SUSPECTED.count_distinct(per=[REC["KIND"], _DEFINITE]) > 1),
    ),
    _unconfirmed(
        INTV["OFFREAS"],
        "is a recurrence or new primary",
        INTV["OFFREAS"].is_in("RECURRENCE", "NEW PRIMARY"),
        INTV["OFFDTC"],
        within=3,
    ),
    _unconfirmed(SV["FORM"], "is the form that follows a recurrence", SV["FORM"] == "5S", SV["SVSTDTC"], within=1),
    _unconfirmed(RAD["MALIG"], "is a malignant finding", RAD["MALIG"] == "Y", RAD["RADDTC"], within=6),
    _unconfirmed(TX["TXSTDTC"], "starts an anti-cancer treatment", TX.records, TX["TXSTDTC"], within=1),
    _unconfirmed(DD["DDORRES"], "is a death from colon cancer", DD["DDORRES"] == "CANCER", DEATH, within=1),
    query(
        RECSITE["KIND"],
        "has no definite date in REC, so is no DFS event",
        ~matching(_IS_EVENT, (RECSITE["KIND"], REC["KIND"])),
    ),
    query(RECSITE["SITE"], "is no site of Table 16, so counts as Other", ~RECSITE["SITE"].is_in(*EVENT_SITES)),
]

_REASON, _INELIGIBLE, _BY_WORDS = BL["INELIG"], BL["ELIGIBLE"] == "N", BL["MALIGBL"].is_missing()
_OF_CANCER = _REASON.contains(
    "malignan", "metasta", "mets", "cancer", "oma", "tumo", "neopla", "leuk", "recurr", "lesion", "disease", "primary"
)
_OF_SOMETHING_ELSE = _REASON.contains("activ", "exercis", "chemotherapy", "consent", "ecog", "performance", "treadmill")
_ELIGIBILITY = [
    query(
        _REASON,
        "belongs to one with a DFS event in REC or DM; the setting malignancy-at-baseline was applied",
        MALIGNANCY_AT_BASELINE & (_IS_EVENT.any() | DEATH.is_known()),
    ),
    query(
        _REASON,
        "was read as malignancy at baseline, which censors DFS at randomization; MALIGBL = Y or N settles it",
        _BY_WORDS & MALIGNANCY_AT_BASELINE & ~IN_THE_PLANS_WORDS,
    ),
    query(
        _REASON,
        "was not read as malignancy at baseline, so does not censor DFS; MALIGBL = Y or N settles it",
        _BY_WORDS & _INELIGIBLE & ~MALIGNANCY_AT_BASELINE & (_OF_CANCER | ~_OF_SOMETHING_ELSE),
    ),
    query(
        BL["MALIGBL"],
        "contradicts INELIG; it was used, so DFS is not censored at randomization",
        _INELIGIBLE & IN_THE_PLANS_WORDS & (BL["MALIGBL"] == "N"),
    ),
    query(
        BL["ELIGIBLE"],
        "is not N, so the reason for ineligibility is not in Table 5 and does not censor DFS",
        ~_INELIGIBLE & (_REASON.is_known() | (BL["MALIGBL"] == "Y")),
    ),
    query(
        BL["STAGE"],
        "is metastatic, but is not recorded as malignancy at baseline, so does not censor DFS",
        _BY_WORDS & (BL["STAGE"] == "IV") & ~MALIGNANCY_AT_BASELINE,
    ),
    *(
        query(RAND[name], "is no stratum of the trial; the nearest one was used", ~RAND[name].is_in(*strata))
        for name, strata in {"ECOG": ECOG, "STAGE": [*STAGES]}.items()
    ),
]

_LAST_REPORT = OS.date.where(OS.censored) + 90
_FOLLOW_UP = [
    query_missing(SV["SVSTDTC"], "this report cannot censor survival", SV["FORM"] != "1"),
    query_missing(DS["DSSTDTC"], "it cannot censor survival", DS["DSDECOD"].is_in(*LEFT_FOLLOW_UP)),
    *far_from_month(SV["SVSTDTC"], SV["MONTH"]),
    *(
        query(
            date,
            "is over 90 days after the last report in SV; survival stays censored at that report",
            (date > _LAST_REPORT) & shows_life,
        )
        for date, shows_life in [
            (FIT["FITDTC"], FIT.records),
            (QSDONE["QSDTC"], QSDONE.records),
            (INTV["OFFDTC"], INTV.exists()),
            (TPAQ["TPAQDTC"], TPAQ["DONE"] == "Y"),
            (LB["LBDTC"], LB.records),
            (RAD["RADDTC"], RAD.records),
            (DS["DSSTDTC"], DS["DSDECOD"] == "COMPLETED"),
        ]
    ),
    query(
        SV["SVSTDTC"], "is after consent was withdrawn in DS, and still extends follow-up", SV["SVSTDTC"] > WITHDRAWAL
    ),
    query(
        _DEFINITE,
        "is after consent was withdrawn in DS, and is still an event",
        _DEFINITE.earliest_possible() > WITHDRAWAL,
    ),
    query(DS["DSDECOD"], "is followed by a report in SV, so the participant does not count as lost", FOUND_AGAIN),
]

ALL = [*_DEATHS, *_RECURRENCES, *_ELIGIBILITY, *_FOLLOW_UP]
