"""Section 7.7.1: adverse events."""

from sap_co26.derivations import DEATH, START
from sap_co26.exposure.doses import was_infused
from sap_co26.inputs import AE, DURVALUMAB, TREMELIMUMAB
from sap_co26.time_points import on_treatment
from sapkit.derive import adverse_event_checks
from sapkit.plan import query, query_missing, uncut

ALL = [
    *adverse_event_checks(AE, DEATH),
    *(
        query_missing(
            AE[name], "this event does not count as related to the drug", on_treatment(AE["FORM"]) & was_infused(drug)
        )
        for name, drug in {"RELDURVA": DURVALUMAB, "RELTREME": TREMELIMUMAB}.items()
    ),
    query(
        AE["AESTDTC"],
        "is after the start of therapy, but its form makes this a baseline symptom and no adverse event",
        (AE["FORM"] == "BASELINE") & (AE["AESTDTC"] > uncut(START)),
    ),
    query(
        AE["AETOXGR"],
        "is fatal, but its form makes this a baseline symptom and no adverse event",
        (AE["FORM"] == "BASELINE") & (AE["AETOXGR"] == 5),
    ),
]
