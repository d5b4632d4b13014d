"""Records that the plan's rules would pass over without a word."""

from sap_co28 import derivations as base
from sap_co28 import exposure
from sap_co28.derivations import DEATH, DOWNSTAGED, ENROLLMENT, GIVEN, HAD_CHEMOTHERAPY
from sap_co28.endpoints import IS_EVENT_THERAPY, PRESERVED
from sap_co28.inputs import AE, BL, DD, DM, DS, EX, EXAM, LB, MOD, OFF, REL, SMOKE, SV, TX
from sap_co28.surgery_forms import NOSURG, NOT_STATED, PATH, PRE, SURG
from sapkit.derive import adverse_event_checks, matching
from sapkit.plan import Check, query, query_missing

_NOT_IN_REGIMEN = "is not a drug of this regimen"
_SHARE = exposure.DOSE / (exposure.PLANNED_PER_WEEK * exposure.CYCLE_DAYS / 7)
_SAME_CYCLE = [(EX[name], MOD[name]) for name in ("REGIMEN", "EXTRT", "VISITNUM")]
_CHEMOTHERAPY = [
    Check(_NOT_IN_REGIMEN, exposure.DRUG.is_missing(), column=EX["EXTRT"], refuse=True),
    Check(_NOT_IN_REGIMEN, exposure.drug_in_regimen(MOD).is_missing(), column=MOD["EXTRT"], refuse=True),
    query_missing(EX["BSA"], "this drug has no cumulative dose or intensity", GIVEN),
    query_missing(EX["EXSTDTC"], "this drug has no duration or intensity", GIVEN),
    query(EX["EXSTDTC"], "is before enrollment", EX["EXSTDTC"] < ENROLLMENT),
    query(EX["EXDOSE"], "is over 125% of the planned dose; it should be the cycle's total in mg", _SHARE > 1.25),
    query(
        EX["EXDOSE"], "is under 80% of the planned dose, but has no row in MOD",
        (_SHARE < 0.8) & ~matching(MOD.records, *_SAME_CYCLE)
    ),
    query(
        EX["EXTRT"], "is given more than once in this cycle; every dose was counted",
        GIVEN.count(per=[own for own, _ in _SAME_CYCLE]) > 1
    ),
    query(OFF["REASON"], "has no dose in EX, so the patient counts as never treated", OFF.exists() & ~HAD_CHEMOTHERAPY),
]  # fmt: skip

_DECIDES = base.OF_LOCAL_EXCISION & (PATH["PT"] == "T1") & ~base.POOR_T1
_UNSTATED = {
    "GRADE": ~PATH["GRADE"].is_in("Well differentiated", "Moderately differentiated"),
    **{name: ~(PATH[name] == "N") for name in ("LYMPH", "VASC")},
}
_SURGERY = [
    *(
        query(PATH[name], "is not stated, so does not make this ypT1 poor", _DECIDES & unstated) for name,
        unstated in _UNSTATED.items()
    ),
    *(
        query(
            PATH[name], "is not stated, so this margin counts as clear",
            (PATH["OPNUM"] > 0) & (PATH[name].is_missing() | (PATH[name] == NOT_STATED))
        )
        for name in ("DEEP", "MUCOSAL")
    ),
    query(
        PATH["PT"], "is not known, so the organ does not count as preserved",
        base.OF_LOCAL_EXCISION & ~(PATH["PT"] != "Unknown")
    ),
    query(
        SURG["OPNUM"], "has no row in PATH, so is neither complete nor organ-preserving",
        ~matching(PATH.records, (SURG["OPNUM"], PATH["OPNUM"]))
    ),
    query(
        PATH["OPNUM"], "has no row in SURG, so was not used",
        (PATH["OPNUM"] > 0) & ~matching(SURG.records, (PATH["OPNUM"], SURG["OPNUM"]))
    ),
    Check(
        "must be 1 for the earliest operation",
        (SURG["OPNUM"] == 2) & ~(SURG["SURGDTC"] >= base.of_operation(1, SURG["SURGDTC"])),
        column=SURG["OPNUM"], refuse=True,
    ),
    query(
        SURG["NEXT"], "advises TME, yet the pathology counts as organ preservation",
        SURG["NEXT"].is_in("YES", "DECLINED") & PRESERVED
    ),
    query(SURG["NEXT"], "says ypT0 or good ypT1, but the pathology does not", (SURG["NEXT"] == "NO") & ~DOWNSTAGED),
    query(SURG["NEXT"], "advises TME, but none is on record", (SURG["NEXT"] == "YES") & ~(SURG["PROC"] == "TME").any()),
    query(
        SURG["RESECT"], "contradicts the margins in PATH",
        (SURG["RESECT"] == "R0") & matching(base.CLOSE_MARGIN, (SURG["OPNUM"], PATH["OPNUM"]))
    ),
    query(PRE["PLAN"], "has no row in SURG or NOSURG", PRE.exists() & ~SURG.exists() & ~NOSURG.exists()),
]  # fmt: skip

_FOLLOW_UP = [
    Check(
        "is missing, but DD or OFF reports a death; expected its date, if only the year",
        (DD.exists() | (OFF["REASON"] == "DEATH")) & DEATH.is_missing(), column=DM["DTHDTC"], refuse=True,
    ),
    query_missing(SV["SVSTDTC"], "this report cannot censor an endpoint"),
    query_missing(DS["DSSTDTC"], "it cannot censor an endpoint"),
    query_missing(TX["TXSTDTC"], "this therapy is no DFS event", IS_EVENT_THERAPY),
    query(SV["FORM"], "follows a relapse, but REL has none", (SV["FORM"] == "SHORT") & ~REL.exists()),
    query(
        EXAM["RESULT"], "has no row in REL",
        (EXAM["FORM"] == "FOLLOW-UP") & (EXAM["RESULT"] == "MALIGNANT") & ~REL.exists()
    ),
    query(BL["DIAGDTC"], "is after enrollment", BL["DIAGDTC"] > ENROLLMENT),
    query(
        SMOKE["CURRENT"], "contradicts EVER, so is not in Table 14", (SMOKE["CURRENT"] == "Y") & ~(SMOKE["EVER"] == "Y")
    ),
    query_missing(LB["VISIT"], "this CEA is not in Table 38", (LB["LBTESTCD"] == "CEA") & (LB["FORM"] != "BASELINE")),
    *adverse_event_checks(AE, DEATH),
]  # fmt: skip

ALL = [*_CHEMOTHERAPY, *_SURGERY, *_FOLLOW_UP]
