"""Records that the plan's rules would pass over without a word."""

from sap_co26.derivations import DEATH, INFUSED, RANDOMIZATION, START
from sap_co26.endpoints import DATES_AN_ASSESSMENT, RESPONDED
from sap_co26.exposure import PLANNED_DOSE
from sap_co26.inputs import (
    AE,
    BOR,
    BSC,
    CHEMO,
    DD,
    DM,
    DRUGS,
    EG,
    EOT,
    EOTAE,
    EX,
    LB,
    QS,
    SV,
    TR,
    TX,
    UNSUIT,
    UNSUITABLE,
    VS,
)
from sap_co26.populations import EVALUABLE
from sapkit.plan import Check

ALL = [
    Check(
        "is missing, but DD or EOT reports a death; expected its date, if only the year",
        (DD.exists() | (EOT["REASON"] == "DEATH").any()) & DEATH.is_missing(),
        column=DM["DTHDTC"],
        refuse=True,
    ),
    Check("is missing, so this dose has no place in time", INFUSED & EX["EXSTDTC"].is_missing(), column=EX["EXSTDTC"]),
    Check("is before randomization", INFUSED & (EX["EXSTDTC"] < RANDOMIZATION), column=EX["EXSTDTC"]),
    Check("was given on the BSC arm", INFUSED & (DM["ARM"] == BSC), column=EX["EXTRT"]),
    Check("is missing, so this contact cannot censor survival", SV["SVSTDTC"].is_missing(), column=SV["SVSTDTC"]),
    Check(
        "has no dated test of the lesions that date an assessment, so it cannot censor PFS",
        ~(DATES_AN_ASSESSMENT & TR["TRDTC"].is_known()).any(per=[TR["VISITNUM"]]),
        column=TR["VISITNUM"],
    ),
    Check(
        "is missing, so this therapy does not count in the PFS sensitivity analyses",
        TX["TXSTDTC"].is_missing(),
        column=TX["TXSTDTC"],
    ),
    Check("is above the protocol's dose", EX["EXDOSE"] > PLANNED_DOSE, column=EX["EXDOSE"]),
    Check(
        "is given more than once in this cycle; every dose was counted",
        INFUSED.count(per=[EX["EXTRT"], EX["VISITNUM"]]) > 1,
        column=EX["EXTRT"],
    ),
    Check(
        "is CR or PR in a patient who is not response-evaluable; it counts as a response",
        RESPONDED & ~EVALUABLE.where,
        column=BOR["EOTBOR"],
    ),
    Check(
        "is not the only category of this term, so the term is on two rows of a table",
        AE["AEBODSYS"].count_distinct(per=[AE["AEDECOD"]]) > 1,
        column=AE["AEBODSYS"],
    ),
    Check("is missing, so this event cannot count as severe", AE["AETOXGR"].is_missing(), column=AE["AETOXGR"]),
    Check(
        "is missing, so this event does not count as related",
        AE["FORM"].is_in("TREATMENT", "POST-TREATMENT") & AE["RELDURVA"].is_missing() & AE["RELTREME"].is_missing(),
        column=AE["RELDURVA"],
    ),
    Check(
        "is missing, so this answer is at no time point",
        QS["QSDTC"].is_missing() & QS["QSSTRESN"].is_known(),
        column=QS["QSDTC"],
    ),
    *(
        Check(
            "is on the baseline form but missing or after the start of therapy, so this record is in no table",
            (table["FORM"] == "BASELINE") & ~(table[date] <= START),
            column=table[date],
        )
        for table, date in [(LB, "LBDTC"), (EG, "EGDTC"), (VS, "VSDTC")]
    ),
    *(
        Check(
            "was not stopped for a related adverse event according to EOT, so this event is not in Table 58",
            (EOTAE["EXTRT"] == drug) & ~((EOT["EXTRT"] == drug) & (EOT["REASON"] == "TOXICITY")).any(),
            column=EOTAE["EXTRT"],
        )
        for drug in DRUGS
    ),
    *(
        Check(
            "is not unsuitable according to CHEMO, so this reason is not in Table 11",
            (UNSUIT["REGIMEN"] == regimen) & ~(CHEMO[regimen] == "UNSUITABLE"),
            column=UNSUIT["REGIMEN"],
        )
        for regimen in UNSUITABLE
    ),
]
