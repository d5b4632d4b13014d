"""Records that the plan's rules would pass over without a word."""

from sap_co28 import derivations as base
from sap_co28 import exposure
from sap_co28.derivations import DEATH, DOWNSTAGED, ENROLLMENT, GIVEN, HAD_CHEMOTHERAPY
from sap_co28.endpoints import DFS, DRFS, IS_EVENT_THERAPY, PRESERVED
from sap_co28.inputs import AE, BL, DD, DM, DS, EX, EXAM, LB, MOD, OFF, REL, SMOKE, SV, TX
from sap_co28.surgery_forms import COMPL, NOSURG, NOT_STATED, PATH, PRE, RADIO, SURG
from sapkit.derive import adverse_event_checks, is_related, matching, refuse_undated_death
from sapkit.plan import Check, earliest, query, query_missing

_NOT_IN_REGIMEN = "is not a drug of this regimen"
_SHARE = exposure.DOSE / (exposure.PLANNED_PER_WEEK * exposure.CYCLE_DAYS / 7)
_SAME_CYCLE = [(EX[name], MOD[name]) for name in ("REGIMEN", "EXTRT", "VISITNUM")]
_FIRST_MODIFIED = matching(MOD["VISITNUM"].min(per=[MOD["REGIMEN"], MOD["EXTRT"]]), *_SAME_CYCLE[:2])
_PREVIOUS_CYCLE = [(exposure.DRUG, exposure.DRUG), (EX["VISITNUM"] - 1, EX["VISITNUM"])]
_CHEMOTHERAPY = [
    Check(_NOT_IN_REGIMEN, exposure.DRUG.is_missing(), column=EX["EXTRT"], refuse=True),
    Check(_NOT_IN_REGIMEN, exposure.drug_in_regimen(MOD).is_missing(), column=MOD["EXTRT"], refuse=True),
    query_missing(EX["BSA"], "this drug has no cumulative dose or intensity", GIVEN),
    query_missing(EX["EXSTDTC"], "this drug has no duration or intensity", GIVEN),
    query(EX["EXSTDTC"], "is before enrollment", EX["EXSTDTC"] < ENROLLMENT),
    query(EX["EXDOSE"], "is over 125% of the planned dose; it should be the cycle's total in mg", _SHARE > 1.25),
    query(
        EX["EXDOSE"], "is under 80% of the planned dose, with no modification yet in MOD",
        (_SHARE < 0.8) & ~(_FIRST_MODIFIED <= EX["VISITNUM"])
    ),
    query(
        EX["EXTRT"], "is given more than once in this cycle; every dose was counted",
        GIVEN.count(per=[own for own, _ in _SAME_CYCLE]) > 1
    ),
    query(
        EX["VISITNUM"], "follows a cycle with no row for this drug, which counts as not given",
        (EX["VISITNUM"] > EX["VISITNUM"].min(per=[exposure.DRUG])) & ~matching(EX.records, *_PREVIOUS_CYCLE),
    ),
    query(
        EX["EXSTDTC"], "is after the end of chemotherapy or the first operation; the dose was counted",
        GIVEN & (EX["EXSTDTC"] > earliest(OFF["OFFDTC"], base.FIRST_OPERATION)),
    ),
    query(
        BL["ENRLDTC"], "has a row in PRE or SURG but no dose, so counts as never treated",
        (PRE.exists() | SURG.exists()) & ~HAD_CHEMOTHERAPY
    ),
    query(OFF["REASON"], "has no dose in EX, so the patient counts as never treated", OFF.exists() & ~HAD_CHEMOTHERAPY),
]  # fmt: skip

_DECIDES = base.OF_LOCAL_EXCISION & (PATH["PT"] == "T1") & ~base.POOR_T1
_UNSTATED = {
    "GRADE": ~PATH["GRADE"].is_in("Well differentiated", "Moderately differentiated"),
    **{name: ~(PATH[name] == "N") for name in ("LYMPH", "VASC")},
}
_BEYOND_T1 = ("Muscularis propria", "Serosa", "Perirectal tissue", "Subserosa")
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
    query(
        SURG["PROC"], "is not TME, though MESO or NEXT describes one",
        (SURG["PROC"] != "TME") & (SURG["MESO"].is_in("Total/complete", "Incomplete") | (SURG["NEXT"] == "TME DONE")),
    ),
    query(
        SURG["PROC"], "does not undo organ preservation; check that it was no TME",
        (SURG["PROC"] == "Other") & PRESERVED
    ),
    query(
        SURG["PROC"], "undoes organ preservation, as no relapse in REL precedes it",
        (SURG["PROC"] == "TME") & DOWNSTAGED & base.HAD_TME
    ),
    query(
        SURG["RESECT"], "leaves tumour behind, yet the pathology counts as organ preservation",
        SURG["RESECT"].is_in("R1", "R2") & base.IS_LOCAL & PRESERVED
    ),
    query(SURG["SURGDTC"], "is before the first dose or enrollment", SURG["SURGDTC"] < base.START),
    query(
        SURG["SURGDTC"], "is outside the stay in hospital",
        (SURG["SURGDTC"] < SURG["ADMDTC"]) | (SURG["SURGDTC"] > SURG["DISDTC"])
    ),
    query(
        PATH["LAYER"], "is too deep for ypT0 or ypT1; the stage was used",
        PATH["PT"].is_in("T0", "T1") & PATH["LAYER"].is_in(*_BEYOND_T1)
    ),
    query_missing(
        PATH["NPOS"], "these nodes count as negative",
        base.OF_LOCAL_EXCISION & ((PATH["NODES"] > 0) | (PATH["SITE"] == "Nodes"))
    ),
    query(
        PATH["SITE"], "contradicts NPOS, which was used",
        base.OF_LOCAL_EXCISION & (PATH["SITE"] == "Nodes") & (PATH["NPOS"] == 0)
    ),
    query(NOSURG["DECDTC"], "has an operation in SURG too; both were counted", NOSURG.exists() & SURG.exists()),
    query(
        COMPL["OPNUM"], "has no row in SURG, so is not in Table 39",
        ~matching(SURG.records, (COMPL["OPNUM"], SURG["OPNUM"]))
    ),
    query(
        SURG["OPNUM"], "has no row in PRE, so counts as having no progression before it",
        (SURG["OPNUM"] == 1) & ~PRE.exists()
    ),
    query(
        BL["ENRLDTC"], "has follow-up, but no row in SURG or NOSURG",
        (SV["FORM"] == "FOLLOW-UP").any() & ~SURG.exists() & ~NOSURG.exists() & HAD_CHEMOTHERAPY
    ),
    query(
        AE["RELRT"], "has no radiotherapy in RADIO, so is not in that table", is_related(AE["RELRT"]) & ~RADIO.exists()
    ),
    query(BL["ENRLDTC"], "may still have surgery after the cut-off, so is in no rate of preservation", base.PENDING),
    query(PRE["PLAN"], "has no row in SURG or NOSURG", PRE.exists() & ~SURG.exists() & ~NOSURG.exists()),
]  # fmt: skip

_FOLLOW_UP = [
    refuse_undated_death(
        DM["DTHDTC"], DD=DD.exists(), OFF=OFF["REASON"] == "DEATH", SURG=(SURG["DEST"] == "Died").any()
    ),
    query_missing(SV["SVSTDTC"], "this report cannot censor an endpoint"),
    query_missing(DS["DSSTDTC"], "it cannot censor an endpoint"),
    query_missing(TX["TXSTDTC"], "this therapy is no DFS event", IS_EVENT_THERAPY),
    query(SV["FORM"], "follows a relapse, but REL has none", (SV["FORM"] == "SHORT") & ~REL.exists()),
    query(
        EXAM["RESULT"], "has no row in REL",
        (EXAM["FORM"] == "FOLLOW-UP") & (EXAM["RESULT"] == "MALIGNANT") & ~REL.exists()
    ),
    query(TX["FORM"], "follows a relapse, but REL has none", (TX["FORM"] == "SHORT") & ~REL.exists()),
    query(
        TX["TXSTDTC"], "is after a relapse, but counts as before it, by its form",
        (TX["FORM"] == "FOLLOW-UP") & (TX["TXSTDTC"] > REL["RELDTC"].min())
    ),
    query(DD["DDORRES"], "has no relapse in REL", (DD["DDORRES"] == "DISEASE") & ~REL.exists()),
    query(
        DS["DSSTDTC"], "is before a later report, but censors the relapse endpoints",
        DS["DSSTDTC"] < SV["SVSTDTC"].max()
    ),
    query(
        BL["ENRLDTC"], "has no Follow-up Report after the excision, so an endpoint is censored at day 1",
        (DRFS.censored & (DRFS.days == 1)) | (DFS.censored & (DFS.days == 1)),
    ),
    query(BL["DIAGDTC"], "is after enrollment", BL["DIAGDTC"] > ENROLLMENT),
    query(
        SMOKE["CURRENT"], "contradicts EVER, so is not in Table 14", (SMOKE["CURRENT"] == "Y") & ~(SMOKE["EVER"] == "Y")
    ),
    query_missing(LB["VISIT"], "this CEA is not in Table 38", (LB["LBTESTCD"] == "CEA") & (LB["FORM"] != "BASELINE")),
    *adverse_event_checks(AE, DEATH),
]  # fmt: skip

ALL = [*_CHEMOTHERAPY, *_SURGERY, *_FOLLOW_UP]
