"""Records that the plan's rules would pass over without a word."""

from sap_co26 import derivations as base
from sap_co26.derivations import DEATH, INFUSED, RANDOMIZATION
from sap_co26.endpoints import BEST_RESPONSE, DATES_AN_ASSESSMENT, RESPONDED
from sap_co26.exposure import PLANNED_DOSE
from sap_co26.inputs import (
    AE,
    BL,
    BOR,
    BSC,
    CHEMO,
    DD,
    DM,
    DRUGS,
    DURVALUMAB,
    EG,
    EOT,
    EOTAE,
    EX,
    LB,
    PROG,
    QS,
    RADIO,
    RS,
    SV,
    TR,
    TREMELIMUMAB,
    TX,
    UNSUIT,
    UNSUITABLE,
    VS,
)  # fmt: skip
from sap_co26.populations import EVALUABLE, WAS_TREATED, on_supportive_care_report
from sap_co26.safety import after_baseline, on_treatment
from sapkit.derive import adverse_event_checks, matching, refuse_undated_death
from sapkit.plan import Variable, query, query_missing


def _infused(drug: str) -> Variable:
    return (INFUSED & (EX["EXTRT"] == drug)).any()


_BASELINE = [
    query(BL["DIAGDTC"], "is after randomization", BL["DIAGDTC"] > RANDOMIZATION),
    query(VS["VSSTRESN"], "is not a plausible BSA in m²", (VS["VSSTRESN"] < 1) | (VS["VSSTRESN"] > 3.5)),
    query(DM["ARM"], "has no baseline lesion in TR, so counts as having no target lesion", ~base.AT_BASELINE.any()),
    query_missing(TR["TRSTRESN"], "the largest target lesion may be understated", base.AT_BASELINE & base.TARGET),
    query(TR["TRSTRESN"], "is under 10 mm, too small for a target lesion", base.AT_BASELINE & (TR["TRSTRESN"] < 10)),
    query(
        RADIO["DOSE"], "repeats another course's type, site and dose; both were added",
        RADIO["DOSE"].count(per=[RADIO["SETTING"], RADIO["SITE"], RADIO["DOSE"]]) > 1,
    ),
    *(
        query(
            UNSUIT["REGIMEN"], "is not unsuitable according to CHEMO, so this reason is not in Table 11",
            (UNSUIT["REGIMEN"] == regimen) & ~(CHEMO[regimen] == "UNSUITABLE"),
        )
        for regimen in UNSUITABLE
    ),
    *(
        query(
            table[date], "is on the baseline form but missing or after the start of therapy, so is in no table",
            (table["FORM"] == "BASELINE") & ~(table[date] <= base.START),
        )
        for table, date in [(LB, "LBDTC"), (EG, "EGDTC"), (VS, "VSDTC")]
    ),
]  # fmt: skip

_DRUG, _CYCLE = EX["EXTRT"], EX["VISITNUM"]
_TREATMENT = [
    query_missing(EX["EXSTDTC"], "this dose has no place in time", INFUSED),
    query(EX["EXSTDTC"], "is before randomization", INFUSED & (EX["EXSTDTC"] < RANDOMIZATION)),
    query(
        EX["EXSTDTC"], "is after this drug's End of Treatment Report; the dose was counted",
        INFUSED & (EX["EXSTDTC"] > matching(EOT["EOTDTC"], (_DRUG, EOT["EXTRT"]))),
    ),
    query(_DRUG, "was given on the BSC arm", INFUSED & (DM["ARM"] == BSC)),
    query(EX["EXDOSE"], "is above the protocol's dose", EX["EXDOSE"] > PLANNED_DOSE),
    query(
        _DRUG, "is given more than once in this cycle; every dose was counted", INFUSED.count(per=[_DRUG, _CYCLE]) > 1
    ),
    query(_CYCLE, "is past tremelimumab's four cycles; the dose was counted", (_DRUG == TREMELIMUMAB) & (_CYCLE > 4)),
    query(
        _CYCLE, "follows a cycle with no row, which does not count as an omission; give that cycle a dose of 0",
        (_CYCLE == _CYCLE.max(per=[_DRUG])) & (_CYCLE > _CYCLE.count_distinct(per=[_DRUG])),
    ),
    query(
        DM["DTHDTC"], "has died, but counts as on study for lack of an EOT row", DEATH.is_known() & base.ON_TREATMENT
    ),
    *(
        query(
            table["FORM"], "is a report on treatment, but EX and SV show none, so the patient counts as never treated",
            table["FORM"].is_in("TREATMENT", "POST-TREATMENT", "BSC") & ~WAS_TREATED,
        )
        for table in (SV, AE, LB)
    ),
    *(
        query(EOT["EXTRT"], "has no dose in EX, so is not in Table 31", (EOT["EXTRT"] == drug) & ~_infused(drug))
        for drug in DRUGS
    ),
    query(
        TX["TXTRT"], "is immunotherapy on BSC; if it is a study drug, write its name, which changes the safety arm",
        (TX["FORM"] == "BSC") & (TX["TXCAT"] == "Immunotherapy") & ~on_supportive_care_report(*DRUGS),
    ),
]  # fmt: skip

_PROGRESSION = PROG["PROGDTC"].min()
_OUTCOMES = [
    refuse_undated_death(DM["DTHDTC"], DD=DD.exists(), EOT=(EOT["REASON"] == "DEATH").any()),
    query_missing(SV["SVSTDTC"], "this contact cannot censor survival"),
    query(
        TR["VISITNUM"], "has no dated test of the lesions that date an assessment, so it cannot censor PFS",
        ~(DATES_AN_ASSESSMENT & TR["TRDTC"].is_known()).any(per=[TR["VISITNUM"]]),
    ),
    query(
        RS["RSSTRESC"], "has no Progression Report, so it is no PFS event", (RS["RSSTRESC"] == "PD") & ~PROG.exists()
    ),
    query(
        RS["RSSTRESC"], "is a response, but the best response in BOR is not, so it does not count",
        RS["RSSTRESC"].is_in("CR", "PR") & ~RESPONDED,
    ),
    query(BOR["VERBOR"], "differs from EOTBOR, which was used", BOR["VERBOR"] != BEST_RESPONSE),
    query(BOR["EOTBOR"], "counts as a response, though the patient is not evaluable", RESPONDED & ~EVALUABLE.where),
    query_missing(TX["TXSTDTC"], "this therapy does not count in the PFS sensitivity analyses"),
    query(
        TX["TXSTDTC"], "is after progression, but its form puts it before progression in Table 60",
        ~TX["FORM"].is_in("SHORT", "MINIMAL") & (TX["TXSTDTC"] > _PROGRESSION),
    ),
    query_missing(QS["QSDTC"], "this answer is at no time point", QS["QSSTRESN"].is_known()),
]  # fmt: skip

_SAFETY = [
    *adverse_event_checks(AE, DEATH),
    *(
        query_missing(
            AE[name], "this event does not count as related to the drug", on_treatment(AE["FORM"]) & _infused(drug)
        )
        for name, drug in {"RELDURVA": DURVALUMAB, "RELTREME": TREMELIMUMAB}.items()
    ),
    query(
        LB["LBDTC"], "is before the start of therapy, but its form counts it as after baseline",
        after_baseline(LB["FORM"]) & (LB["LBDTC"] < base.START),
    ),
    query(
        EOTAE["EXTRT"], "was not stopped for a related adverse event according to EOT, so this is not in Table 58",
        ~matching(EOT["REASON"] == "TOXICITY", (EOTAE["EXTRT"], EOT["EXTRT"])),
    ),
]  # fmt: skip

ALL = [*_BASELINE, *_TREATMENT, *_OUTCOMES, *_SAFETY]
