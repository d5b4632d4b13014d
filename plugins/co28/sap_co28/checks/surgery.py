"""Queries on the pre-excision visit and the operations."""

from sap_co28.derivations import START
from sap_co28.disposition import HAS_LEFT, PENDING
from sap_co28.endpoints import PRESERVED
from sap_co28.exposure import HAD_CHEMOTHERAPY, LAST_DOSE
from sap_co28.inputs import BL, OFF, REL
from sap_co28.surgery.operations import (
    FIRST_OPERATION,
    IS_EXCISION,
    IS_LOCAL,
    IS_SALVAGE,
    IS_TME,
    first_of,
    in_specimen,
)
from sap_co28.surgery.pathology import CLOSE_MARGIN, DOWNSTAGED, FAVOURABLE, OF_FIRST_LOCAL_EXCISION
from sap_co28.surgery.pathway import PROGRESSION_REPORTS
from sap_co28.surgery_forms import COMPL, LESION, NOSURG, PRE, SURG
from sapkit.derive import matching
from sapkit.plan import CUTOFF, WEEK, Check, query, query_missing, uncut

_DAY, _IS_FIRST = SURG["SURGDTC"], first_of(SURG.records)
_UNOPERATED = HAD_CHEMOTHERAPY & ~SURG.exists() & ~NOSURG.exists()
# A record that a cut-off left out is not missing.
_DECIDED_LATER, _NO_TME = uncut(SURG.exists() | NOSURG.exists()), ~uncut(IS_TME.any())
_UNASSESSED = ~uncut(PRE.exists())
_IN_HOSPITAL = SURG["OPNUM"] == uncut(SURG["OPNUM"].where((_DAY <= CUTOFF) & (SURG["DISDTC"] > CUTOFF)).min())
_PROGRESSION = "is progression that PD in PRE denies; it counts in Table 30, but not in Tables 23 and 25"
_BEFORE_SURGERY = [
    query(OFF["REASON"], _PROGRESSION, PROGRESSION_REPORTS["OFF"] & (PRE["PD"] == "N")),
    query(NOSURG["REASON"], _PROGRESSION, PROGRESSION_REPORTS["NOSURG"] & (PRE["PD"] == "N")),
    query(
        LESION["NEW"],
        "is a new lesion, but PD in PRE is not Yes; it does not count as progression",
        (LESION["NEW"] == "Y") & ~(PRE["PD"] == "Y"),
    ),
    *(
        query_missing(PRE[name], "it does not count against a response", PRE.exists())
        for name in ("CT", "NODEPOS", "CRM", "PD")
    ),
    query(
        PRE["PREDTC"],
        "is over 3 weeks before the last dose (EX) or over 12 after it; it was used",
        (PRE["PREDTC"] < LAST_DOSE - 3 * WEEK) | (PRE["PREDTC"] > LAST_DOSE + 12 * WEEK),
    ),
    query(PRE["PREDTC"], "is after the first operation (SURG); it was used", PRE["PREDTC"] > FIRST_OPERATION),
    query(SURG["OPNUM"], "has no row in PRE, so no progression before it was counted", _IS_FIRST & _UNASSESSED),
    query(NOSURG["DECDTC"], "has an operation in SURG too; both were counted", NOSURG.exists() & SURG.exists()),
    query(BL["ENRLDTC"], "may still have surgery after the cut-off, so is in no rate of preservation", PENDING),
    query(
        BL["ENRLDTC"],
        "has chemotherapy in EX but no row in SURG or NOSURG, so counts as not operated on or preserved",
        _UNOPERATED & ~PENDING & (PRE.exists() | ~HAS_LEFT) & ~_DECIDED_LATER,
    ),
    query(
        BL["ENRLDTC"],
        "had no operation by the cut-off and does not count as awaiting one, so counts as not preserved",
        _UNOPERATED & ~PENDING & _DECIDED_LATER,
    ),
]

# After a good first specimen, a later excision undoes preservation unless a relapse came between.
_ORDER_DECIDES = (
    (OF_FIRST_LOCAL_EXCISION & FAVOURABLE).any()
    & HAD_CHEMOTHERAPY
    & ~PRESERVED
    & REL.exists()
    & ((IS_EXCISION & ~IS_SALVAGE).count() > 1)
)
_OUT_OF_ORDER = _DAY < matching(_DAY, (SURG["OPNUM"] - 1, SURG["OPNUM"]))
_UNDECIDED = "is missing, and decides whether an operation was salvage and so the organ preserved; expected a date"
_OPERATIONS = [
    Check(_UNDECIDED, _ORDER_DECIDES & IS_EXCISION & _DAY.is_missing(), column=_DAY, refuse=True),
    Check(_UNDECIDED, _ORDER_DECIDES & REL["RELDTC"].is_missing(), column=REL["RELDTC"], refuse=True),
    query_missing(_DAY, "the operations go by OPNUM, and no time to relapse can run from this one"),
    query(_DAY, "is before that of an operation with a lower OPNUM; the operations go by date", _OUT_OF_ORDER),
    query(_DAY, "is before the first dose (EX) or enrollment; it was used", _DAY < START),
    query(_DAY, "is over 26 weeks after the last dose (EX); it was used", _IS_FIRST & (_DAY > LAST_DOSE + 26 * WEEK)),
    query(
        SURG["NEXT"],
        "advises TME, but PATH was used, and the organ counts as preserved",
        SURG["NEXT"].is_in("YES", "DECLINED") & ~IS_SALVAGE & PRESERVED,
        primary=True,
    ),
    query(
        SURG["NEXT"],
        "says ypT0 or good ypT1, but PATH was used, and the organ does not count as preserved",
        (SURG["NEXT"] == "NO") & ~IS_SALVAGE & ~DOWNSTAGED,
        primary=True,
    ),
    query(SURG["NEXT"], "advises TME, but none is on record, so none was counted", (SURG["NEXT"] == "YES") & _NO_TME),
    query(
        SURG["PROC"],
        "is not TME, though MESO or NEXT describes one; it does not count as TME",
        ~IS_TME & (SURG["MESO"].is_in("Total/complete", "Incomplete") | (SURG["NEXT"] == "TME DONE")),
    ),
    query(
        SURG["PROC"],
        "is neither a local excision nor TME, so has no part in organ preservation and is no origin",
        ~IS_EXCISION,
    ),
    query(
        SURG["PROC"],
        "undoes organ preservation, as REL has no relapse between the excision and it",
        IS_TME & ~IS_SALVAGE & DOWNSTAGED,
    ),
    query(
        SURG["RESECT"],
        "contradicts the margins in PATH, which were used, so this is no complete excision",
        (SURG["RESECT"] == "R0") & in_specimen(CLOSE_MARGIN),
    ),
    query(
        SURG["RESECT"],
        "leaves tumour behind, so this is no complete excision; by PATH the organ counts as preserved",
        SURG["RESECT"].is_in("R1", "R2") & IS_LOCAL & ~IS_SALVAGE & PRESERVED,
        primary=True,
    ),
]

_HOSPITAL = [
    query(_DAY, "is outside the stay in hospital; it was used", (_DAY < SURG["ADMDTC"]) | (_DAY > SURG["DISDTC"])),
    query(SURG["DISDTC"], "ends a stay of over 60 days; it was used", SURG["DISDTC"] - SURG["ADMDTC"] > 60),
    query(SURG["DISDTC"], "is before the admission, so this stay has no length", SURG["DISDTC"] < SURG["ADMDTC"]),
    query_missing(SURG["ADMDTC"], "this stay has no length", SURG["DISDTC"].is_known()),
    query_missing(
        SURG["DISDTC"], "this stay has no length", SURG["ADMDTC"].is_known() & ~(SURG["ONGOING"] == "Y") & ~_IN_HOSPITAL
    ),
    query(
        COMPL["KIND"],
        "is in a stay that went on past the cut-off, and may be later; it was counted",
        (COMPL["KIND"] == "REOPERATION") & matching(_IN_HOSPITAL, (COMPL["OPNUM"], SURG["OPNUM"])),
    ),
    query(
        SURG["ONGOING"],
        "is Yes, though DISDTC has a discharge; both were used",
        (SURG["ONGOING"] == "Y") & SURG["DISDTC"].is_known(),
    ),
    query(
        COMPL["OPNUM"],
        "has no row in SURG, so is not in Table 39",
        ~matching(SURG.records, (COMPL["OPNUM"], SURG["OPNUM"])),
    ),
]

ALL = [*_BEFORE_SURGERY, *_OPERATIONS, *_HOSPITAL]
