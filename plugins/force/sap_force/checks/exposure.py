"""The chemotherapy as given."""

from sap_force.derivations import RANDOMIZATION
from sap_force.exposure import cycles, doses
from sap_force.exposure.cycles import CYCLE_DAY, DOSE_DAY, FIRST_CYCLE, FIRST_ON_RECORD
from sap_force.exposure.dose_intensity import DAYS_TO_LAST_DOSE, GIVEN, LAST_CYCLE, STARTING_DOSE
from sap_force.exposure.doses import CYCLE, DOSE, DOSED, SAME_DOSE
from sap_force.exposure.unfinished import UNFINISHED
from sap_force.inputs import EX, PLAN, RAND
from sapkit.derive import matching
from sapkit.plan import WEEK, Check, Variable, first_known, query

_AGENT, _NUMBER, _DATE = EX["EXTRT"], EX["VISITNUM"], EX["EXSTDTC"]
_SAME_AGENT, _CYCLE_BEFORE = (_AGENT, PLAN["EXTRT"]), [(_AGENT, _AGENT), (CYCLE - 1, CYCLE)]
_PLANNED_CYCLES = matching(PLAN["CYCLES"], _SAME_AGENT)
_INTERVAL = matching(PLAN["INTERVAL"], _SAME_AGENT)
_HAS_RDI = (_PLANNED_CYCLES >= FIRST_CYCLE) & ~UNFINISHED
_SINCE_PREVIOUS = DOSE_DAY - matching(DOSE_DAY, *_CYCLE_BEFORE)
_FOLLOWS_A_GAP = DOSED & _PLANNED_CYCLES.is_known() & (CYCLE > 1) & ~matching(EX.records, *_CYCLE_BEFORE)

# The RDI needs two dates: day 1 of the first cycle after randomization, and that of the agent's last dose.
_IS_FIRST, _IS_LAST = CYCLE == FIRST_ON_RECORD, GIVEN & (CYCLE == LAST_CYCLE)
_LACKS_DAYS = _HAS_RDI & LAST_CYCLE.is_known() & DAYS_TO_LAST_DOSE.is_missing()
_NEEDS_ITS_DAY = DOSE_DAY.is_missing() & (
    (cycles.UNPLACED & _HAS_RDI.any())
    | (_IS_LAST & _LACKS_DAYS)
    | (DOSED & _IS_FIRST & CYCLE_DAY.is_missing() & (_LACKS_DAYS.any() | ((cycles.BETWEEN > 0) & _HAS_RDI.any())))
)
_NEEDS_ITS_NUMBER = CYCLE.is_missing() & DOSED & _HAS_RDI
_SECOND_CYCLE = CYCLE.where(DOSED & DOSE_DAY.is_known() & (CYCLE > FIRST_ON_RECORD)).min()
_ORDER_DECIDES = (
    _HAS_RDI
    & _DATE.is_known()
    & (
        (_IS_LAST & (DOSE_DAY <= DOSE_DAY.where(CYCLE < LAST_CYCLE).last(CYCLE, per=[_AGENT])))
        | (DOSED & (CYCLE == _SECOND_CYCLE) & (DOSE_DAY <= cycles.DAY_ON_RECORD))
        | (DOSED & (CYCLE == FIRST_CYCLE - 1) & (_SINCE_PREVIOUS <= 0))
    )
)

_ENTRY_DAY = _DATE.where(EX["EXDOSE"] > 0)
_ENTRIES_APART = _ENTRY_DAY.max(per=SAME_DOSE) - _ENTRY_DAY.min(per=SAME_DOSE)
_IN_PARTS = ~doses.RE_ENTERED & (DOSED.count(per=SAME_DOSE) > 1)
_UNKNOWN_MATTERS = doses.SIZE_UNKNOWN & GIVEN & _HAS_RDI
_FAR_FROM_USUAL = GIVEN & ~first_known(DOSE / doses.USUAL_DOSE, 1).between(0.25, 1.3)
_FAR_FROM_FIRST = GIVEN & ~first_known(DOSE / STARTING_DOSE, 1).between(0.2, 1.25)


def _once(condition: Variable) -> Variable:
    """On one of a cycle's rows."""
    return condition.first_record(per=[CYCLE])


def _refuse(column: Variable, message: str, where: Variable) -> Check:
    return Check(message, _once(where), column=column, refuse=True)


_REFUSALS = [
    _refuse(_NUMBER, "is missing, which leaves the RDI undecided; expected the cycle's number", _NEEDS_ITS_NUMBER),
    _refuse(
        _DATE,
        "leaves the RDI undecided; expected the full date, since this may be the first cycle after "
        "randomization or an agent's last dose",
        _NEEDS_ITS_DAY,
    ),
    _refuse(
        _DATE,
        "is not after the cycle before it, which leaves the RDI undecided; correct a date or a cycle's number",
        _ORDER_DECIDES,
    ),
    _refuse(
        EX["EXDOSE"],
        "differs from another whole dose of this agent, cycle and date, which leaves the RDI undecided; keep one row",
        doses.DISPUTED & GIVEN & _HAS_RDI,
    ),
    _refuse(
        _NUMBER,
        "has two whole doses of this agent about a cycle or more apart, which leaves the RDI undecided; give "
        "each cycle its own number, or a dose of 0 if it was held",
        DOSED & doses.RE_ENTERED & (_ENTRIES_APART > 0.75 * _INTERVAL) & _HAS_RDI & (DOSE_DAY >= RANDOMIZATION),
    ),
]

_DOSES = [
    query(
        _AGENT,
        "is not in PLAN, so its doses add to no RDI",
        (GIVEN & _PLANNED_CYCLES.is_missing()).first_record(per=[_AGENT]),
    ),
    query(
        EX["EXDOSE"],
        "is one of several doses of this agent in this cycle; they were added up, as one dose",
        _once(DOSED & _IN_PARTS),
    ),
    query(
        EX["EXDOSE"],
        "is one of several doses of this agent that are too much for one cycle; this latest entry alone was used",
        _once(DOSED & doses.RE_ENTERED),
    ),
    query(
        EX["EXDOSE"],
        "is 0, but another row gives this agent a dose in this cycle; that row was used",
        _once((EX["EXDOSE"] == 0) & DOSED.any(per=SAME_DOSE)),
    ),
    query(EX["EXDOSE"], "is missing, but another row has this cycle's dose; that row was used", doses.SPARE),
    query(
        EX["EXDOSE"],
        "is missing, so this agent has no RDI, and an ARDI that includes it is missing too; enter 0 if it was omitted",
        _UNKNOWN_MATTERS,
    ),
    query(EX["EXDOSE"], "is missing; no RDI depends on it", doses.SIZE_UNKNOWN & ~_UNKNOWN_MATTERS),
    query(EX["EXDOSE"], "is far from the usual total of a cycle in mg/m²; it was used", _FAR_FROM_USUAL),
    query(
        EX["EXDOSE"],
        "is over 125% or under 20% of the starting dose; both were used",
        (_FAR_FROM_FIRST & ~_FAR_FROM_USUAL).first_record(per=[_AGENT]),
    ),
]

_CYCLES = [
    query(_NUMBER, "is beyond the cycles in PLAN; the dose was counted", _once(GIVEN & (CYCLE > _PLANNED_CYCLES))),
    query(_NUMBER, "is missing; the row has the cycle of others of its date", _NUMBER.is_missing() & CYCLE.is_known()),
    query(_NUMBER, "is missing, so this row was not used", CYCLE.is_missing() & ~_NEEDS_ITS_NUMBER),
    query(
        _NUMBER,
        "follows a cycle with no row for this agent, which counts as missed",
        _once(_FOLLOWS_A_GAP & (CYCLE > FIRST_CYCLE)),
    ),
    query(
        _NUMBER,
        "follows a cycle with no row, which was due before randomization and so does not count",
        _once(_FOLLOWS_A_GAP & (CYCLE == FIRST_CYCLE) & (cycles.BETWEEN > 0)),
    ),
    query(
        _DATE,
        "is no full date; the row has the day 1 that this cycle's other rows give",
        _DATE.is_missing() & DOSE_DAY.is_known(),
    ),
    query(
        _DATE,
        "is no full date; the cycle was placed by its number, and no RDI depends on its day",
        DOSE_DAY.is_missing() & ~_NEEDS_ITS_DAY,
    ),
    query(
        _DATE,
        "is later than another agent's in this cycle; the earliest is the cycle's day 1",
        _once(DOSED & (DOSE_DAY > CYCLE_DAY)),
    ),
    query(
        _DATE,
        "is before the cycle before it, or within half a planned cycle of it; both doses were counted",
        _once(DOSED & (_SINCE_PREVIOUS < _INTERVAL / 2) & ~_ORDER_DECIDES),
    ),
    query(
        _DATE,
        "is over 4 weeks later than PLAN and the cycle before it would have it; it was used",
        _once(_SINCE_PREVIOUS > _INTERVAL + 4 * WEEK),
    ),
    query(
        RAND["RANDDTC"],
        "is over 8 weeks before the first cycle in EX; both dates were used",
        _DATE.min() > RANDOMIZATION + 8 * WEEK,
    ),
    query(
        RAND["RANDDTC"],
        "is over 8 weeks after the first cycle in EX; the cycles before it do not count",
        _DATE.where(CYCLE < FIRST_CYCLE).min() < RANDOMIZATION - 8 * WEEK,
    ),
]

ALL = [*_REFUSALS, *_DOSES, *_CYCLES]
