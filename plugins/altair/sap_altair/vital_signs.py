"""Sections 11.2.1 and 11.2.2: vital signs and performance status."""

from sap_altair import readings
from sap_altair.inputs import VS
from sap_altair.time_points import by_time_point
from sapkit.derive import VisitValues

# What a living subject can have. Anything else is a slip, such as degrees Fahrenheit, and is set aside.
POSSIBLE = {"SYSBP": (30, 350), "DIABP": (10, 250), "PULSE": (15, 350), "TEMP": (25, 46), "ECOG": (0, 4)}
_LOWEST, _HIGHEST = (VS["VSTESTCD"].lookup({test: ends[side] for test, ends in POSSIBLE.items()}) for side in (0, 1))
RESULT = VS["VSSTRESN"].where(VS["VSSTRESN"].between(_LOWEST, _HIGHEST))
MEASURED = VS["VSDTC"].where(RESULT.is_known())

ADVS = VisitValues(
    "ADVS", "Vital signs and performance status by time point", test=VS["VSTESTCD"], date=VS["VSDTC"],
    value=VS["VSSTRESN"], chosen=by_time_point(MEASURED, VS["VSTESTCD"]), readings=[readings.WINDOWS],
)  # fmt: skip
