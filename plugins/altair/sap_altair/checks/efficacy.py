"""Section 4.2: relapses, other cancers, deaths and ctDNA."""

from sap_altair.derivations import DEATH, ENROLLMENT
from sap_altair.disposition import DATE_OF_COMPLETION
from sap_altair.endpoints import (
    DFS1,
    DFS2,
    DIAGNOSED,
    ENDED_BY,
    FIRST_RELAPSE,
    LAST_IMAGING,
    NO_EVENT,
    OS,
    TIME_TO_CONVERSION,
)
from sap_altair.inputs import AE, CANCER, CTDNA, DD, DM, EOT, EXAM, REL, SURV, TX
from sapkit.derive import matching
from sapkit.plan import WEEK, YEAR, Check, earliest, latest, query, query_missing, uncut

_UNDATED = "is missing, and could decide DFS1; give the date of this event, or adjudicate that endpoint"
_IMAGED, _BIOPSIED = REL.each["IMGDTC"], REL.each["PATHDTC"]
_NO_DATE = _IMAGED.is_blank() & _BIOPSIED.is_blank()
_NO_RELAPSE = "has no relapse in REL, so is no DFS event"
# Forms are compared in the whole export, since a cut-off may fall between two that agree.
_HAS_FORM, _RELAPSED_ON, _ADJUDICATED = uncut(REL.exists()), uncut(FIRST_RELAPSE), uncut(DFS1.adjudicated)
_FIRST_DISEASE = uncut(earliest(FIRST_RELAPSE, CANCER["CADTC"].min()))
_SAME_DAY = (_IMAGED, LAST_IMAGING.date)
_RELAPSES = [
    Check(_UNDATED, _NO_DATE & ~uncut((~_NO_DATE).any()) & ~_ADJUDICATED, column=_IMAGED, refuse=True),
    query(_IMAGED, "is missing, as is PATHDTC, so this relapse dates no event and its site is in no table", _NO_DATE),
    query(EOT["REASON"], f"in EOT {_NO_RELAPSE}", (EOT["REASON"] == "RELAPSE") & ~_HAS_FORM),
    query(EXAM["FINDING"], f"in EXAM {_NO_RELAPSE}", (EXAM["FINDING"] == "Y") & ~_HAS_FORM),
    query(
        DD["DDORRES"],
        "in DD has no relapse in REL, so the death is the DFS event, if there is no earlier one",
        (DD["DDORRES"] == "DISEASE") & ~_HAS_FORM,
    ),
    query(
        EXAM["EXAMDTC"],
        "in EXAM found a relapse before the date in REL, which was used",
        (EXAM["FINDING"] == "Y") & (EXAM["EXAMDTC"] < _RELAPSED_ON),
    ),
    query(
        _IMAGED,
        "in REL is a day on which the imaging in EXAM found no relapse; the date in REL was used",
        matching(EXAM["FINDING"] == "N", _SAME_DAY) & ~matching(~(EXAM["FINDING"] == "N"), _SAME_DAY),
    ),
    query(
        EOT["EOTDTC"],
        "in EOT ends treatment for a relapse over 4 weeks before the date in REL, which was used",
        (EOT["REASON"] == "RELAPSE") & (EOT["EOTDTC"] + 4 * WEEK < _RELAPSED_ON),
    ),
    query(
        TX["TXSTDTC"],
        "in TX follows no relapse in REL and no cancer in CANCER; it neither ends nor censors DFS",
        (TX["TXSTDTC"] > ENROLLMENT) & ~(_FIRST_DISEASE <= TX["TXSTDTC"] + 4 * WEEK),
    ),
    query(TX["TXSTDTC"], "is not after enrollment, so closes no window", TX["TXSTDTC"] <= ENROLLMENT),
]

_TYPE, _CONFIRMED = CANCER["TYPE"], CANCER["CADTC"]
_COULD_END_DFS1 = ~(_TYPE != "Colorectal") & ~(CANCER["MUCOSAL"] == "Y") & ~_ADJUDICATED
_TOO_EARLY = _CONFIRMED.latest_possible() <= ENROLLMENT
_TOO_LATE = DFS1.had_event & (_CONFIRMED.earliest_possible() >= DFS1.date)
_CANCERS = [
    Check(_UNDATED, _COULD_END_DFS1 & _TYPE.is_known() & _CONFIRMED.is_blank(), column=_CONFIRMED, refuse=True),
    Check(
        "is missing, and a colorectal cancer would decide DFS1; give the type, or adjudicate that endpoint",
        _COULD_END_DFS1 & _TYPE.is_missing() & ~_CONFIRMED.is_blank() & ~_TOO_EARLY & ~_TOO_LATE,
        column=_TYPE,
        refuse=True,
    ),
    query(_CONFIRMED, "is missing, so this cancer is no event", ~NO_EVENT & _CONFIRMED.is_blank()),
    query(_CONFIRMED, "is not after enrollment, so this is no event", _TOO_EARLY),
    query_missing(
        CANCER["MUCOSAL"], "this cancer counts as invasive", _TYPE.is_in("Colorectal", "Gastric", "Esophageal")
    ),
    query(
        CANCER["RESECTED"],
        "is missing, so this cancer counts as an event of DFS2",
        CANCER["RESECTED"].is_missing() & (_TYPE == "Cervical"),
        primary=False,
    ),
]

_UNDATED_DEATH = (DD.exists() | (EOT["REASON"] == "DEATH") | (AE["AEOUT"] == "Fatal").any()) & uncut(DEATH.is_blank())
_DEATHS = [
    *(
        Check(
            f"is missing, but DD, EOT or AE reports a death; give its date, or adjudicate {it.name}",
            _UNDATED_DEATH & it.censored & ~uncut(it.adjudicated),
            column=DM["DTHDTC"],
            refuse=True,
        )
        for it in (DFS1, DFS2, OS, TIME_TO_CONVERSION)
    ),
    query(
        DM["DTHDTC"],
        "in DM has no cause of death in DD, so the cause is tabulated as missing",
        ~DEATH.is_blank() & DD["DDORRES"].is_missing(),
        primary=False,
    ),
    query(
        EOT["EOTDTC"],
        "in EOT ends treatment by death over 4 weeks before the date of death in DM; both were used",
        (EOT["REASON"] == "DEATH") & (EOT["EOTDTC"] + 4 * WEEK < DEATH),
        primary=True,
    ),
]

# 4.2 (3) leaves an event that follows skipped imaging to the conferences.
_SEEN_BEFORE = latest(LAST_IMAGING.date.where(LAST_IMAGING.date < DFS1.date).max(), ENROLLMENT)
_FOLLOW_UP = [
    query(
        DFS1.date,
        "ends DFS1 after more than 26 weeks with no imaging in EXAM; it was used, but may need adjudication",
        DFS1.had_event & ~DFS1.adjudicated & (DFS1.date - _SEEN_BEFORE > 26 * WEEK),
    ),
    *(
        query(date, "is over 7 years after enrollment; it was used", date > ENROLLMENT + 7 * YEAR)
        for date in (EXAM["EXAMDTC"], SURV["SURVDTC"], CTDNA["CTDTC"], TX["TXSTDTC"], DIAGNOSED, _CONFIRMED, DEATH)
    ),
    *(
        query(date, "is over 26 weeks before enrollment, so it counts for no endpoint", date < ENROLLMENT - 26 * WEEK)
        for date in (LAST_IMAGING.date, SURV["SURVDTC"])
    ),
]

_COLLECTED = CTDNA["CTDTC"]
_CTDNA = [
    query(_COLLECTED, "is the day on which treatment ended, so is not after it", _COLLECTED == ENDED_BY),
    query(
        _COLLECTED,
        "leaves the subject converted only if that holds for every day that it could be",
        _COLLECTED.is_missing() & ~_COLLECTED.is_blank(),
    ),
    query(
        CTDNA["RESULT"],
        "differs from another result of that day; positive prevails, and then negative",
        _COLLECTED.is_known() & (CTDNA["RESULT"].count_distinct(per=[_COLLECTED]) > 1),
    ),
    query_missing(
        EOT["EOTDTC"], "treatment ends 28 days after course 6 began", EOT.exists() & DATE_OF_COMPLETION.is_known()
    ),
    query_missing(
        EOT["EOTDTC"],
        "only a ctDNA result that is surely later can show conversion, and the last two time points have no results",
        EOT.exists() & DATE_OF_COMPLETION.is_missing(),
    ),
]

ALL = [*_RELAPSES, *_CANCERS, *_DEATHS, *_FOLLOW_UP, *_CTDNA]
