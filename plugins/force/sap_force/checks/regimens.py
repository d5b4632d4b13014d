"""The chemotherapy as planned, against the randomization and the doses given."""

from sap_force.exposure.dose_intensity import ADRDI, GIVEN, PLANNED_CYCLES
from sap_force.exposure.unfinished import UNFINISHED
from sap_force.inputs import EX, PLAN, RAND
from sapkit.derive import matching
from sapkit.plan import WEEK, query

_REGIMEN, _AGENT = RAND["REGIMEN"], PLAN["EXTRT"]
_SAME_AGENT = (_AGENT, EX["EXTRT"])
_IS_NAMED = _REGIMEN != "Other"
_IN_REGIMEN = {
    "oxaliplatin": (_AGENT == "OXALIPLATIN", _REGIMEN.is_in("FOLFOX", "CAPOX")),
    "capecitabine": (_AGENT == "CAPECITABINE", _REGIMEN.is_in("CAPOX", "Capecitabine")),
    "5-FU": (_AGENT.is_in("INFUSED 5-FU", "BOLUS 5-FU"), _REGIMEN.is_in("FOLFOX", "5-FU/LV")),
    "another agent": (_AGENT == "OTHER", _REGIMEN == "Other"),
}
# 5-FU with leucovorin is also given weekly, every 4 weeks, or in cycles of 8 weeks that last 32 in all.
_ODD_INTERVAL = (PLAN["INTERVAL"] != _REGIMEN.lookup({"FOLFOX": 14, "CAPOX": 21, "Capecitabine": 21})) | (
    (_REGIMEN == "5-FU/LV") & ~PLAN["INTERVAL"].as_category().is_in("7", "14", "28", "56")
)
_OF_DURATION = PLAN["CYCLES"] * PLAN["INTERVAL"] / RAND["DURATION"].lookup({"3": 12 * WEEK, "6": 24 * WEEK})
_TOO_LONG = (_OF_DURATION > 1.35) | ((_OF_DURATION > 1.1) & _REGIMEN.is_in("FOLFOX", "CAPOX", "Capecitabine"))
# Oxaliplatin is often planned to end before its partner.
_TOO_SHORT = (_OF_DURATION < 0.95) & ((_AGENT != "OXALIPLATIN") | (_OF_DURATION.max() < 0.95))

ALL = [
    query(_REGIMEN, "has no row in PLAN, so there is no RDI", ~PLAN.exists()),
    query(
        _REGIMEN,
        "has no row in EX, so there is no RDI; if no chemotherapy was given, enter a cycle with a dose of 0",
        ~EX.exists() & ~UNFINISHED,
    ),
    query(_REGIMEN, "may not have ended by the cut-off, so there is no RDI", UNFINISHED),
    query(
        _AGENT,
        "has no dose in EX after randomization, so its RDI is 0",
        (PLANNED_CYCLES > 0) & ~UNFINISHED & ~matching(GIVEN, _SAME_AGENT),
    ),
    query(PLAN["CYCLES"], "leaves no cycle of EX after randomization, so this agent has no RDI", PLANNED_CYCLES <= 0),
    query(
        PLAN["CYCLES"],
        "does not fit the treatment duration in RAND; the RDI follows PLAN, and the models RAND",
        (_TOO_LONG | _TOO_SHORT).first_record(per=[PLAN["CYCLES"], PLAN["INTERVAL"]]),
    ),
    query(
        PLAN["INTERVAL"],
        "is not the usual length of a cycle of the regimen in RAND; it was used",
        _ODD_INTERVAL.first_record(per=[PLAN["INTERVAL"]]),
    ),
    *(
        query(
            _REGIMEN,
            f"does not agree with PLAN on {agent}; the RDI follows PLAN, and the models RAND",
            _IS_NAMED & PLAN.exists() & (needed.as_number() != planned.any().as_number()),
        )
        for agent, (planned, needed) in _IN_REGIMEN.items()
    ),
    query(ADRDI["RDI"], "is over 110%; it was used, but check the cycles in PLAN and EX", ADRDI["RDI"] > 110),
]
