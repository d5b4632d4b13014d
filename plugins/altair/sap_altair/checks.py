"""Records that the plan's rules would pass over without a word."""

from sap_altair.derivations import DEATH, ENROLLMENT, FIRST_DOSE, LAST_DOSE, TAKEN
from sap_altair.endpoints import DFS1, DFS2, NO_EVENT, OS, TIME_TO_CONVERSION
from sap_altair.exposure import COURSES, ONGOING, PLANNED_COURSES
from sap_altair.inputs import AE, CANCER, CTDNA, DD, DM, ENRL, EOT, EX, EXAM, LB, QS, REL, REVIEW, TX, VS
from sap_altair.populations import WAS_TREATED
from sapkit.derive import adverse_event_checks
from sapkit.plan import Check, earliest, query, query_missing

_UNDATED = "is missing; expected the date of this event, if only its year"
_TYPE = CANCER["TYPE"]
_UNDATED_DEATH = (DD.exists() | (EOT["REASON"] == "DEATH") | (AE["AEOUT"] == "Fatal").any()) & DEATH.is_blank()
_OUTCOMES = [
    *(
        Check(
            f"is missing, but DD, EOT or AE reports a death; give its date, or adjudicate {it.name}",
            _UNDATED_DEATH & it.censored & ~it.adjudicated, column=DM["DTHDTC"], refuse=True,
        )
        for it in (DFS1, DFS2, OS, TIME_TO_CONVERSION)
    ),
    Check(
        "is no reason; leave it empty for a subject who stays in the FAS",
        REVIEW["FASEXCL"].is_in("N", "No", "None", "NA", "N/A", "0", "-"), column=REVIEW["FASEXCL"], refuse=True,
    ),
    query(
        REVIEW["ITTEXCL"], "excludes a treated subject; see the reading safety-population",
        REVIEW["ITTEXCL"].is_known() & WAS_TREATED
    ),
    query(
        EXAM["EXAMDTC"], "found a relapse before the date in REL, which was used",
        (EXAM["FINDING"] == "Y") & (EXAM["EXAMDTC"] < earliest(REL["IMGDTC"], REL["PATHDTC"])),
    ),
    query(TX["TXSTDTC"], "is not after enrollment, so closes no window", TX["TXSTDTC"] <= ENROLLMENT),
    Check(
        _UNDATED, REL.exists() & REL["IMGDTC"].is_blank() & REL["PATHDTC"].is_blank(), column=REL["IMGDTC"], refuse=True
    ),
    Check(_UNDATED, ~NO_EVENT & CANCER["CADTC"].is_blank(), column=CANCER["CADTC"], refuse=True),
    query(CANCER["CADTC"], "is not after enrollment, so this is no event", CANCER["CADTC"] <= ENROLLMENT),
    query_missing(
        CANCER["MUCOSAL"], "this cancer counts as invasive", _TYPE.is_in("Colorectal", "Gastric", "Esophageal")
    ),
    query_missing(CANCER["RESECTED"], "this cancer counts as an event", _TYPE == "Cervical"),
    query(EOT["REASON"], "has no row in REL, so is no DFS event", (EOT["REASON"] == "RELAPSE") & ~REL.exists()),
    query(EXAM["FINDING"], "has no row in REL, so is no DFS event", (EXAM["FINDING"] == "Y") & ~REL.exists()),
    query(DD["DDORRES"], "has no relapse in REL", (DD["DDORRES"] == "DISEASE") & ~REL.exists()),
    query_missing(EXAM["EXAMDTC"], "this test cannot censor an endpoint"),
    query_missing(TX["TXSTDTC"], "this treatment closes no window and confirms no survival"),
    query(CTDNA["CTDTC"], "is the day on which treatment ended, so is not after it", CTDNA["CTDTC"] == EOT["EOTDTC"]),
    query_missing(
        QS["QSDTC"], "this questionnaire is at no time point",
        QS["QSSTRESN"].is_known().first_record(per=[QS["QSCAT"], QS["QSDTC"]])
    ),
]  # fmt: skip

_TREATMENT = [
    query(DM["ARM"], "was treated but has no row in EOT, so has not converted", WAS_TREATED & ~EOT.exists()),
    query(
        EOT["REASON"], "has no dose in EX, so the subject is untreated",
        EOT["REASON"].is_in("COMPLETED", "ADVERSE EVENT") & ~WAS_TREATED
    ),
    query(
        EOT["REASON"], "has fewer than 6 courses in EX",
        (EOT["REASON"] == "COMPLETED") & COURSES.between(1, PLANNED_COURSES - 1)
    ),
    query(ENRL["ENRLDTC"], "is on treatment at the cut-off, so has no completion rate or pattern 2 intensity", ONGOING),
    query(EOT["EOTDTC"], "is before the last dose", EOT["EOTDTC"] < LAST_DOSE),
    query(EX["EXSTDTC"], "is before enrollment", EX["EXSTDTC"] < ENROLLMENT),
    query(
        EX["NDOSES"], "makes more than 20 doses in this course; all were counted",
        EX["NDOSES"].sum(per=[EX["VISITNUM"]]) > 20
    ),
    query(
        EX["COMPLETE"], "differs within this course, which counts as completed",
        EX["COMPLETE"].count_distinct(per=[EX["VISITNUM"]]) > 1,
    ),
    query_missing(EX["COMPLETE"], "this course does not count as completed", TAKEN),
    query_missing(ENRL["BSA"], "there is no dose intensity", WAS_TREATED),
]  # fmt: skip

_SAFETY = [
    *adverse_event_checks(AE, DEATH),
    query(AE["AESTDTC"], "is before the first dose; the event was counted", AE["AESTDTC"] < FIRST_DOSE),
    query(AE["AEDECOD"], "belongs to an untreated subject, so is in no table", AE.records & ~WAS_TREATED),
    query_missing(AE["AEPTCD"], "this event is in no risk group"),
    query(AE["AEPTCD"], "is not the only code of this term", AE["AEPTCD"].count_distinct(per=[AE["AEDECOD"]]) > 1),
    query(
        AE["AEDECOD"], "is not the only term of this code, so the event is on two rows of a table",
        AE["AEPTCD"].is_known() & (AE["AEDECOD"].count_distinct(per=[AE["AEPTCD"]]) > 1),
    ),
    *(query_missing(AE[name], "it counts as No") for name in ("AESER", "AEREL", "AEDISC", "AESKIP", "AEREDUCE")),
    query_missing(LB["LBDTC"], "this result is in no table"),
    query_missing(VS["VSDTC"], "this result is in no table"),
    *(
        Check(
            f"expected a {test} from {low} to {high}",
            (VS["VSTESTCD"] == test) & ((VS["VSSTRESN"] < low) | (VS["VSSTRESN"] > high)),
            column=VS["VSSTRESN"], refuse=True,
        )
        for test, (low, high) in {
            "SYSBP": (40, 300), "DIABP": (20, 200), "PULSE": (20, 250), "TEMP": (30, 45), "ECOG": (0, 4)
        }.items()
    ),
]  # fmt: skip

ALL = [*_OUTCOMES, *_TREATMENT, *_SAFETY]
