"""Section 11: the adverse events, and under one name all that the safety analysis derives."""

from sap_altair import readings
from sap_altair.baseline import CLEARANCE, ECOG, LIVER_FUNCTION, RENAL_FUNCTION, baseline_value
from sap_altair.inputs import AE
from sap_altair.laboratory import (
    ADLB,
    ADLBV,
    AT_BASELINE,
    BIOCHEMISTRY,
    HEMATOLOGY,
    LABELS,
    MARKERS,
    MEASURES,
    TEST,
    URINALYSIS,
)
from sap_altair.vital_signs import ADVS
from sap_altair.worst_values import ADLBW, GRADE_ON_STUDY
from sapkit.plan import Dataset, Extract, Variable

__all__ = [
    "ADAE", "ADLB", "ADLBV", "ADLBW", "ADVS", "ALL", "AT_BASELINE", "BIOCHEMISTRY", "CLEARANCE", "ECOG",
    "GRADE_ON_STUDY", "HEMATOLOGY", "LABELS", "LIVER_FUNCTION", "MARKERS", "MEASURES", "RENAL_FUNCTION", "TEST",
    "URINALYSIS", "baseline_value",
]  # fmt: skip

# 11.1
_FATAL = (AE["AETOXGR"] == 5) | (AE["AEOUT"] == "Fatal")
ADAE = Extract("ADAE", "Adverse events", where=AE.records, variables=[
    AE["AESTDTC"], *(variable for name, variable in AE.variables.items() if name != "AESTDTC"),
    _FATAL.named("DTHFL", "Led to death", readings=[readings.ADVERSE_EVENTS]),
])  # fmt: skip

ALL: list[Variable | Dataset] = [LIVER_FUNCTION, CLEARANCE, ECOG, ADAE, ADVS, ADLB, ADLBV, ADLBW]
