"""Section 7.7: adverse events, laboratory results and ECGs."""

from sap_co26.derivations import DEATH, START
from sap_co26.inputs import AE, DURVALUMAB, EG, LB, TREMELIMUMAB
from sap_co26.safety import after_baseline, on_treatment
from sap_co26.treatment import END_OF_REPORTS, was_infused
from sapkit.derive import adverse_event_checks
from sapkit.plan import query, query_missing, uncut

_DATED = [(AE, "AESTDTC"), (LB, "LBDTC"), (EG, "EGDTC")]

ALL = [
    *adverse_event_checks(AE, DEATH),
    *(
        query_missing(
            AE[name], "this event does not count as related to the drug", on_treatment(AE["FORM"]) & was_infused(drug)
        )
        for name, drug in {"RELDURVA": DURVALUMAB, "RELTREME": TREMELIMUMAB}.items()
    ),
    query(
        AE["AESTDTC"], "is after the start of therapy, but its form makes this a baseline symptom and no adverse event",
        (AE["FORM"] == "BASELINE") & (AE["AESTDTC"] > uncut(START)),
    ),
    query(
        AE["AETOXGR"], "is fatal, but its form makes this a baseline symptom and no adverse event",
        (AE["FORM"] == "BASELINE") & (AE["AETOXGR"] == 5),
    ),
    *(
        query(
            table[date], "is before the start of therapy, but its form counts it as after baseline",
            after_baseline(table["FORM"]) & (table[date] < START),
        )
        for table, date in [(LB, "LBDTC"), (EG, "EGDTC")]
    ),
    *(
        query(
            table[date], "is more than 12 weeks after the end of treatment, but its form counts it as on treatment",
            on_treatment(table["FORM"]) & (table[date] > END_OF_REPORTS + 84),
        )
        for table, date in _DATED
    ),
    query_missing(
        EG["EGCLSIG"], "the patient's class in Table 55 is missing, unless another ECG was clinically important",
        (EG["EGSTRESC"] == "ABNORMAL") & EG["FORM"].is_in("TREATMENT", "BSC"),
    ),
    query(
        EG["EGCLSIG"], "is Y, but the ECG is normal; it counts as normal",
        (EG["EGCLSIG"] == "Y") & (EG["EGSTRESC"] == "NORMAL"),
    ),
]  # fmt: skip
