"""Section 1.1: relative dose intensity (RDI) for each agent, and its average (ARDI)."""

from sap_force import readings
from sap_force.inputs import EX, PLAN
from sap_force.participants import RANDOMIZATION
from sapkit.derive import matching
from sapkit.plan import CUTOFF, WEEK, Extract, Variable, first_known, latest

_AFTER = EX["EXSTDTC"] >= RANDOMIZATION
GIVEN = _AFTER & (EX["EXDOSE"] > 0)
_FIRST_CYCLE, _FIRST_DAY = EX["VISITNUM"].where(_AFTER).min(), EX["EXSTDTC"].where(_AFTER).min()
_EACH = [EX["EXTRT"]]


def _of_agent(value: Variable) -> Variable:
    return matching(value, (PLAN["EXTRT"], EX["EXTRT"]))


_DOSE = EX["EXDOSE"].where(GIVEN)
STARTING_DOSE = _DOSE.first(EX["VISITNUM"], per=_EACH)
PLANNED_CYCLES = PLAN["CYCLES"] + 1 - first_known(_FIRST_CYCLE, EX["VISITNUM"].max() + 1)
_MISSED_CYCLES = latest(PLAN["CYCLES"] - _of_agent(EX["VISITNUM"].where(GIVEN).max(per=_EACH)), Variable.constant(0))

_PLANNED_DAYS = (PLANNED_CYCLES - 1) * PLAN["INTERVAL"] + 1
_ACTUAL_DAYS = _of_agent(EX["EXSTDTC"].where(GIVEN).max(per=_EACH)) - _FIRST_DAY + 1 + _MISSED_CYCLES * PLAN["INTERVAL"]
_SDI = (_of_agent(STARTING_DOSE) * PLANNED_CYCLES / _PLANNED_DAYS).where(PLANNED_CYCLES > 0)
_DDI = _of_agent(_DOSE.sum(per=_EACH)) / _ACTUAL_DAYS
# Cycles that may yet be given after the cut-off are not missed.
UNFINISHED = (EX["VISITNUM"].max() < PLAN["CYCLES"].max()) & (EX["EXSTDTC"].max() + 8 * WEEK > CUTOFF)
_RDI = first_known(100 * _DDI / _SDI, 0).where((PLANNED_CYCLES > 0) & ~UNFINISHED)

ADRDI = Extract("ADRDI", "Dose intensity of each planned agent", where=PLAN.records, variables=[
    PLAN["EXTRT"],
    PLANNED_CYCLES.named("PLANCYC", "Planned cycles after randomization"),
    _MISSED_CYCLES.where(_DDI.is_known()).named("MISSCYC", "Planned cycles after the last that was given"),
    _SDI.named("SDI", "Standard dose intensity (mg/m²/day)"),
    _DDI.named("DDI", "Delivered dose intensity (mg/m²/day)"),
    _RDI.named("RDI", "RDI (%)", readings=[readings.FORMULA, readings.MISSED_CYCLES, readings.CHANGES]),
])  # fmt: skip

_LEFT_OUT = ((ADRDI["EXTRT"] == "LEUCOVORIN") & ~readings.AGENTS.is_set_to("all")) | (
    (ADRDI["EXTRT"] == "BOLUS 5-FU") & readings.AGENTS.is_set_to("no-leucovorin-or-bolus")
)
ARDI = ADRDI["RDI"].where(~_LEFT_OUT).mean().named("ARDI", "ARDI (%)")
