"""Sections 11.2.1 and 11.2.2: vital signs and performance status."""

from sap_altair import readings
from sap_altair.inputs import VS
from sap_altair.time_points import by_time_point
from sapkit.derive import VisitValues

# What a living subject can have. Anything else is a slip, such as degrees Fahrenheit, and is set aside.
POSSIBLE = {"SYSBP": (30, 350), "DIABP": (10, 250), "PULSE": (15, 350), "TEMP": (25, 46), "ECOG": (0, 4)}
_LOWEST = VS["VSTESTCD"].lookup({test: low for test, (low, _) in POSSIBLE.items()}).called("the lowest possible result")
_HIGHEST = (
    VS["VSTESTCD"].lookup({test: high for test, (_, high) in POSSIBLE.items()}).called("the highest possible result")
)
_IS_POSSIBLE = VS["VSSTRESN"].between(_LOWEST, _HIGHEST)
RESULT = VS["VSSTRESN"].where(_IS_POSSIBLE)
MEASURED = VS["VSDTC"].where(_IS_POSSIBLE).called("date of a usable result")

ADVS = VisitValues(
    "ADVS",
    "Vital signs and performance status by time point",
    test=VS["VSTESTCD"],
    date=VS["VSDTC"],
    value=VS["VSSTRESN"],
    chosen=by_time_point(MEASURED, VS["VSTESTCD"]),
    readings=[readings.WINDOWS],
)

_BASELINE_ECOG = ADVS["AVAL"].where((ADVS["PARAMCD"] == "ECOG") & (ADVS["AVISIT"] == "Baseline")).max()
ECOG = (
    _BASELINE_ECOG.called("the baseline ECOG PS")
    .cut(1, 2, labels=["0", "1", "2 or more"])
    .named("ECOG", "ECOG PS", section="9.1")
)
