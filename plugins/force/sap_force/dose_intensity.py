"""Section 1.1: relative dose intensity (RDI) for each agent, and its average (ARDI)."""

from sap_force import readings
from sap_force.cycles import CYCLE, DOSE, DOSE_DAY, DOSED, FIRST_CYCLE, FIRST_DAY, SAME_DOSE
from sap_force.inputs import EX, PLAN
from sap_force.participants import DIED, END_OF_STUDY, RANDOMIZATION
from sapkit.derive import matching
from sapkit.plan import CUTOFF, WEEK, Extract, Variable, first_known, latest, uncut

GIVEN = DOSED & (CYCLE >= FIRST_CYCLE)
_EACH = [EX["EXTRT"]]


def _of_agent(value: Variable) -> Variable:
    return matching(value, (PLAN["EXTRT"], EX["EXTRT"]))


LAST_CYCLE = CYCLE.where(GIVEN).max(per=_EACH)
STARTING_DOSE = DOSE.where(CYCLE == CYCLE.where(GIVEN).min(per=_EACH)).max(per=_EACH)
PLANNED_CYCLES = PLAN["CYCLES"] + 1 - FIRST_CYCLE
_MISSED_CYCLES = latest(PLAN["CYCLES"] - _of_agent(LAST_CYCLE), Variable.constant(0))
# A course of one cycle needs no date.
DAYS_TO_LAST_DOSE = first_known(
    DOSE_DAY.where(CYCLE == LAST_CYCLE).max(per=_EACH) - FIRST_DAY,
    Variable.constant(0).where(LAST_CYCLE == FIRST_CYCLE),
)

_PLANNED_DAYS = (PLANNED_CYCLES - 1) * PLAN["INTERVAL"] + 1
_ACTUAL_DAYS = _of_agent(DAYS_TO_LAST_DOSE) + 1 + _MISSED_CYCLES * PLAN["INTERVAL"]
_SDI = (_of_agent(STARTING_DOSE) * PLANNED_CYCLES / _PLANNED_DAYS).where(PLANNED_CYCLES > 0)
_KNOWN_DDI = _of_agent(DOSE.where(GIVEN.first_record(per=SAME_DOSE)).sum(per=_EACH)) / _ACTUAL_DAYS
_ALL_KNOWN = ~_of_agent(GIVEN & DOSE.is_missing())
_DDI = _KNOWN_DDI.where(_ALL_KNOWN)

# Cycles that may yet be given after the cut-off are not missed.
_MAY_GO_ON = (
    (first_known(CYCLE.max(), 0) < PLAN["CYCLES"].max())
    & (first_known(EX["EXSTDTC"].max(), RANDOMIZATION) + 8 * WEEK > CUTOFF)
    & END_OF_STUDY.is_missing()
)
_DOSES = (~(EX["EXDOSE"] == 0)).count()
_WENT_ON = uncut(_DOSES) > _DOSES
# A cycle has one total, which does not say how much had been taken by a day within it.
_DAYS_AFTER_DAY_1 = EX["EXTRT"].lookup({"CAPECITABINE": 13, "INFUSED 5-FU": 2})
_IN_MID_DOSE = (DOSED & (DOSE_DAY <= CUTOFF) & (CUTOFF - DOSE_DAY < _DAYS_AFTER_DAY_1)).any()
UNFINISHED = _MAY_GO_ON | ((_WENT_ON | _IN_MID_DOSE) & ~DIED)

_LOWEST = first_known(100 * _KNOWN_DDI / _SDI, Variable.constant(0).where(~_of_agent(GIVEN)))
_LOWEST = _LOWEST.where((PLANNED_CYCLES > 0) & ~UNFINISHED)
_READINGS = [readings.FORMULA, readings.MISSED_CYCLES, readings.CHANGES, readings.DOSE_RECORDS, readings.CUT_OFF]

ADRDI = Extract("ADRDI", "Dose intensity of each planned agent", where=PLAN.records, variables=[
    PLAN["EXTRT"],
    PLANNED_CYCLES.named("PLANCYC", "Planned cycles after randomization"),
    _MISSED_CYCLES.where(_of_agent(GIVEN) & ~UNFINISHED).named(
        "MISSCYC", "Planned cycles after the last that was given"
    ),
    _SDI.named("SDI", "Standard dose intensity (mg/m²/day)"),
    _DDI.where(~UNFINISHED).named("DDI", "Delivered dose intensity (mg/m²/day)"),
    _LOWEST.where(_ALL_KNOWN).named("RDI", "RDI (%)", readings=_READINGS),
    _LOWEST.named("RDIMIN", "RDI (%) without any doses of unknown size"),
])  # fmt: skip

_LEFT_OUT = ((ADRDI["EXTRT"] == "LEUCOVORIN") & ~readings.AGENTS.is_set_to("all")) | (
    (ADRDI["EXTRT"] == "BOLUS 5-FU") & readings.AGENTS.is_set_to("no-leucovorin-or-bolus")
)
_AVERAGED = ~_LEFT_OUT & (ADRDI["PLANCYC"] > 0)


def _average(rdi: Variable) -> Variable:
    """Missing if any agent's is: the mean of the others would be another regimen's."""
    return rdi.where(_AVERAGED).mean().where(~(_AVERAGED & rdi.is_missing()).any())


ARDI = _average(ADRDI["RDI"]).named("ARDI", "ARDI (%)")
LOWEST_ARDI = _average(ADRDI["RDIMIN"])
