"""Sections 7.3.4 and 7.6.1: adverse events and baseline symptoms."""

from sap_co21.inputs import AE
from sapkit.derive import is_related
from sapkit.plan import Extract

_PROGRAM = is_related(AE["RELPA"]).named("PAFL", "Related to the physical activity program", section="7.6.1")
_TESTING = is_related(AE["RELFIT"]).named("FITFL", "Related to fitness testing", section="7.6.1")
ADAE = Extract(
    "ADAE",
    "Adverse events and baseline symptoms",
    [AE["AEBODSYS"], AE["AEDECOD"], AE["FORM"], AE["AETOXGR"], _PROGRAM, _TESTING],
    where=AE.records,
)
