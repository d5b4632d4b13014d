"""Section 11.1: the adverse events."""

from sap_altair import readings
from sap_altair.inputs import AE
from sapkit.plan import Extract

_FATAL = ((AE["AETOXGR"] == 5) | (AE["AEOUT"] == "Fatal")).named(
    "DTHFL", "Led to death", readings=[readings.ADVERSE_EVENTS], section="11.1.1"
)
_DETAILS = [variable for name, variable in AE.variables.items() if name != "AESTDTC"]
ADAE = Extract("ADAE", "Adverse events", [AE["AESTDTC"], *_DETAILS, _FATAL], where=AE.records)
