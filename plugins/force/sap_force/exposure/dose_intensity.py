"""The standard (SDI), delivered (DDI) and relative dose intensity (RDI) of each planned agent."""

from sap_force import readings
from sap_force.exposure.cycles import DOSE_DAY, FIRST_CYCLE, FIRST_DAY
from sap_force.exposure.doses import CYCLE, DOSE, DOSED, SAME_AGENT, SAME_DOSE
from sap_force.exposure.unfinished import UNFINISHED
from sap_force.inputs import EX, PLAN
from sapkit.derive import matching
from sapkit.plan import Extract, Variable, first_known, latest

_ZERO = Variable.constant(0)


def _of_agent(value: Variable) -> Variable:
    """From an agent's rows in EX to its row in PLAN."""
    return matching(value, (PLAN["EXTRT"], EX["EXTRT"]))


GIVEN = (DOSED & (CYCLE >= FIRST_CYCLE)).called("the dose was given after randomization", section="1.1")
_EVER_GIVEN = _of_agent(GIVEN).called("the agent was given after randomization")

# Standard dose intensity
_STARTING_CYCLE = CYCLE.where(GIVEN).min(per=SAME_AGENT).called("the cycle of the starting dose")
STARTING_DOSE = DOSE.where(CYCLE == _STARTING_CYCLE).max(per=SAME_AGENT).called("the starting dose", section="1.1")
PLANNED_CYCLES = (PLAN["CYCLES"] + 1 - FIRST_CYCLE).named(
    "PLANCYC", "Planned cycles after randomization", section="1.1"
)
_PLANNED_DAYS = ((PLANNED_CYCLES - 1) * PLAN["INTERVAL"] + 1).called("the days to the last planned dose", section="1.1")
_STANDARD = (_of_agent(STARTING_DOSE) * PLANNED_CYCLES / _PLANNED_DAYS).where(PLANNED_CYCLES > 0)
_SDI = _STANDARD.named("SDI", "Standard dose intensity (mg/m²/day)", section="1.1")

# Delivered dose intensity
LAST_CYCLE = CYCLE.where(GIVEN).max(per=SAME_AGENT).called("the cycle of the last actual dose")
_LAST_DAY = DOSE_DAY.where(CYCLE == LAST_CYCLE).max(per=SAME_AGENT).called("the day of the last actual dose")
# A course of one cycle needs no date.
DAYS_TO_LAST_DOSE = first_known(_LAST_DAY - FIRST_DAY, _ZERO.where(LAST_CYCLE == FIRST_CYCLE))
DAYS_TO_LAST_DOSE = DAYS_TO_LAST_DOSE.called("the days elapsed by the last actual dose", section="1.1")
_CYCLES_LEFT = (PLAN["CYCLES"] - _of_agent(LAST_CYCLE)).called("the planned cycles left at the last dose")
_MISSED_CYCLES = latest(_CYCLES_LEFT, _ZERO).called("the missed cycles at the end", section="1.1")
_ACTUAL_DAYS = _of_agent(DAYS_TO_LAST_DOSE) + 1 + _MISSED_CYCLES * PLAN["INTERVAL"]
_ACTUAL_DAYS = _ACTUAL_DAYS.called("the days of treatment, with missed cycles", section="1.1")
_ONCE_A_CYCLE = GIVEN.first_record(per=SAME_DOSE).called("the row stands for its dose")
_TOTAL_DOSE = DOSE.where(_ONCE_A_CYCLE).sum(per=SAME_AGENT).called("the total dose", section="1.1")
_KNOWN_DDI = (_of_agent(_TOTAL_DOSE) / _ACTUAL_DAYS).called("the intensity of the known doses")
_SOME_UNKNOWN = _of_agent(GIVEN & DOSE.is_missing()).called("a dose of the agent is of unknown size")
_DDI = _KNOWN_DDI.where(~_SOME_UNKNOWN & ~UNFINISHED).named(
    "DDI", "Delivered dose intensity (mg/m²/day)", section="1.1"
)


def _relative(delivered: Variable) -> Variable:
    return first_known(100 * delivered / _SDI, _ZERO.where(~_EVER_GIVEN)).where((PLANNED_CYCLES > 0) & ~UNFINISHED)


_READINGS = [readings.FORMULA, readings.MISSED_CYCLES, readings.CHANGES, readings.DOSE_RECORDS, readings.CUT_OFF]

ADRDI = Extract(
    "ADRDI",
    "Dose intensity of each planned agent",
    where=PLAN.records,
    variables=[
        PLAN["EXTRT"],
        PLANNED_CYCLES,
        _MISSED_CYCLES.where(_EVER_GIVEN & ~UNFINISHED).named(
            "MISSCYC", "Planned cycles after the last that was given", section="1.1"
        ),
        _SDI,
        _DDI,
        _relative(_DDI).named("RDI", "RDI (%)", readings=_READINGS, section="1.1"),
        _relative(_KNOWN_DDI).named("RDIMIN", "RDI (%) without any doses of unknown size", section="1.1"),
    ],
)
