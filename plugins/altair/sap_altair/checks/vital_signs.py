"""Sections 11.2.1 and 11.2.2: vital signs and performance status."""

from sap_altair.checks.time_points import far_from_enrollment, no_baseline
from sap_altair.inputs import VS
from sap_altair.time_points import BASELINE
from sap_altair.vital_signs import MEASURED, RESULT
from sapkit.plan import query, query_unlikely

_PLAUSIBLE = {"SYSBP": (70, 220), "DIABP": (35, 130), "PULSE": (35, 160), "TEMP": (34, 41)}


ALL = [
    query(
        VS["VSSTRESN"],
        "cannot be a result of this test in its unit, so it was not used",
        VS["VSSTRESN"].is_known() & RESULT.is_missing(),
    ),
    *(
        query_unlikely(VS["VSSTRESN"], *ends, where=(VS["VSTESTCD"] == test) & RESULT.is_known())
        for test, ends in _PLAUSIBLE.items()
    ),
    query(
        VS["VSSTRESN"],
        "is a baseline ECOG PS above 1, so the subject is in neither of its subgroups",
        BASELINE.nearest(MEASURED.where(VS["VSTESTCD"] == "ECOG")) & (RESULT >= 2),
    ),
    no_baseline(MEASURED, VS["VSTESTCD"]),
    far_from_enrollment(VS["VSDTC"]),
    query(VS["VSDTC"], "is missing, so this result is in no table", VS["VSDTC"].is_blank()),
]
