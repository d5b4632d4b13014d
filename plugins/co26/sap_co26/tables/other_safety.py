"""Section 7.7.3: ECG and urinalysis."""

from sap_co26 import laboratory
from sap_co26.inputs import EG
from sap_co26.laboratory import ADLB
from sap_co26.tables.layouts import on_both_arms
from sapkit.outputs import Count, Counts, WorstLabs
from sapkit.plan import Output, case

_ECG = EG["EGSTRESC"].is_known() & EG["FORM"].is_in("TREATMENT", "BSC")
_ABNORMAL = _ECG & (EG["EGSTRESC"] == "ABNORMAL")
_ECG_RESULT = case(
    {
        "All normal": ~_ABNORMAL.any(),
        "At least one abnormal but none clinically important": ~(_ABNORMAL & ~(EG["EGCLSIG"] == "N")).any(),
        "At least one abnormal and clinically important": (_ABNORMAL & (EG["EGCLSIG"] == "Y")).any(),
    }
).named("ECG")


ALL: list[Output] = [
    on_both_arms(
        "T55",
        "ECG results",
        section="7.7.3",
        rows=[
            Count("ECG reported", _ECG.any(), [Counts(_ECG_RESULT, "", show="n")]),
            Count("ECG not reported or not performed", ~_ECG.any()),
        ],
    ),
    on_both_arms(
        "T56",
        "Urinalysis: worst result",
        section="7.7.3",
        rows=[WorstLabs(ADLB, laboratory.URINALYSIS, where=ADLB["FORM"].is_in("TREATMENT", "BSC"))],
    ),
]
