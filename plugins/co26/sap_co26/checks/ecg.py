"""Section 7.7.3: ECGs."""

from sap_co26.inputs import EG
from sapkit.plan import query, query_missing

ALL = [
    query_missing(
        EG["EGCLSIG"],
        "the patient's class in Table 55 is missing, unless another ECG was clinically important",
        (EG["EGSTRESC"] == "ABNORMAL") & EG["FORM"].is_in("TREATMENT", "BSC"),
    ),
    query(
        EG["EGCLSIG"],
        "is Y, but the ECG is normal; it counts as normal",
        (EG["EGCLSIG"] == "Y") & (EG["EGSTRESC"] == "NORMAL"),
    ),
]
