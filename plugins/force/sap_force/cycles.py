"""Section 1.1: each cycle's dose and day 1, and which is the first cycle after randomization."""

from sap_force.inputs import EX, PLAN, RAND
from sap_force.participants import RANDOMIZATION
from sapkit.plan import Variable, earliest, first_known, how_many, latest

_AGENT, _DATE = EX["EXTRT"], EX["EXSTDTC"]
CYCLE = first_known(EX["VISITNUM"], EX["VISITNUM"].min(per=[_DATE]).where(_DATE.is_known()))
SAME_DOSE = [_AGENT, CYCLE]
INTERVAL = PLAN["INTERVAL"].min()

# In mg/m² a cycle. These only tell a part of a dose from a whole one, and catch a wrong unit or a slipped digit.
USUAL_DOSE = first_known(
    RAND["REGIMEN"].lookup({"FOLFOX": 85, "CAPOX": 130}).where(_AGENT == "OXALIPLATIN"),
    RAND["REGIMEN"].lookup({"CAPOX": 28_000}).where(_AGENT == "CAPECITABINE"),
    _AGENT.lookup({"BOLUS 5-FU": 400, "LEUCOVORIN": 400}).where(INTERVAL == 14),
    _AGENT.lookup({"INFUSED 5-FU": 2400, "CAPECITABINE": 35_000}),
)

# An agent's rows in one cycle are parts of one dose, unless together they are too much for a cycle.
_AMOUNT = EX["EXDOSE"].where(EX["EXDOSE"] > 0)
_TOTAL = _AMOUNT.sum(per=SAME_DOSE)
_AVERAGE = _AMOUNT.sum(per=[_AGENT]) / CYCLE.where(_AMOUNT.is_known()).count_distinct(per=[_AGENT])
RE_ENTERED = (_AMOUNT.count(per=SAME_DOSE) > 1) & (_TOTAL > 1.25 * latest(USUAL_DOSE, _AVERAGE))
_LATEST_ENTRY = _DATE.where(_AMOUNT.is_known()).max(per=SAME_DOSE)
_SUPERSEDED = RE_ENTERED & _LATEST_ENTRY.is_known() & ~(_DATE == _LATEST_ENTRY)
# A row with no dose adds nothing to one that is whole without it.
SPARE = EX["EXDOSE"].is_missing() & (_TOTAL >= 0.75 * _AVERAGE)
DOSED = ~(EX["EXDOSE"] == 0) & ~_SUPERSEDED & ~SPARE
_ENTRY = EX["EXDOSE"].where(DOSED)
DISPUTED = RE_ENTERED & (_ENTRY < _ENTRY.max(per=SAME_DOSE))
SIZE_UNKNOWN = DOSED & EX["EXDOSE"].is_missing()
DOSE = first_known(_ENTRY.max(per=SAME_DOSE).where(RE_ENTERED), _TOTAL).where(~SIZE_UNKNOWN.any(per=SAME_DOSE))

# A dose that was held and then given is dated by when it was given.
_DATES_ITS_CYCLE = DOSED | ~DOSED.any(per=SAME_DOSE)
CYCLE_DAY = first_known(_DATE.where(DOSED).min(per=[CYCLE]), _DATE.where(_DATES_ITS_CYCLE).min(per=[CYCLE]))
_SHARES_DAY_1 = _DATES_ITS_CYCLE & ~(CYCLE_DAY < _DATE.earliest_possible()) & ~(CYCLE_DAY > _DATE.latest_possible())
DOSE_DAY = first_known(
    _DATE.where(_DATES_ITS_CYCLE).min(per=SAME_DOSE), CYCLE_DAY.where(_SHARES_DAY_1).min(per=SAME_DOSE)
)

# The cycles on record on either side of randomization. An omitted cycle with no date is like one with no row.
_ON_RECORD = DOSED | CYCLE_DAY.is_known()
_SURELY_AFTER = _ON_RECORD & (first_known(CYCLE_DAY, _DATE.earliest_possible()) >= RANDOMIZATION)
_SURELY_BEFORE = _ON_RECORD & (first_known(CYCLE_DAY, _DATE.latest_possible()) < RANDOMIZATION)
FIRST_ON_RECORD = CYCLE.where(_SURELY_AFTER).min()
_EARLIER = _ON_RECORD & ~(CYCLE >= FIRST_ON_RECORD)
_LAST_BEFORE = first_known(CYCLE.where(_EARLIER).max(), 0)
DAY_ON_RECORD = CYCLE_DAY.where(CYCLE == FIRST_ON_RECORD).min()
_DAY_BEFORE = CYCLE_DAY.where(CYCLE == _LAST_BEFORE).min()

# An undated dose that may lie on either side. No cycle is taken to last under half of its planned length.
UNPLACED = (
    DOSED & _EARLIER & ~(CYCLE <= CYCLE.where(_EARLIER & _SURELY_BEFORE).max())
    & ~(DAY_ON_RECORD - (FIRST_ON_RECORD - CYCLE) * INTERVAL / 2 < RANDOMIZATION)
)  # fmt: skip


def _cycles_in(days: Variable) -> Variable:
    """The whole planned cycles that fit into these days, up to 12."""
    return how_many(*(days >= number * INTERVAL for number in range(1, 13))).where(days.is_known())


# Of the cycles between those two, which have no row, some were due on or after the day of randomization.
BETWEEN = FIRST_ON_RECORD - _LAST_BEFORE - 1
_DUE_AFTER = first_known(
    BETWEEN - _cycles_in(RANDOMIZATION - 1 - _DAY_BEFORE), _cycles_in(DAY_ON_RECORD - RANDOMIZATION), 0
)
_MISSED_AT_FIRST = latest(earliest(_DUE_AFTER, BETWEEN), Variable.constant(0))

FIRST_CYCLE = first_known(FIRST_ON_RECORD - _MISSED_AT_FIRST, _LAST_BEFORE + 1).where(EX.exists())
FIRST_DAY = DAY_ON_RECORD - _MISSED_AT_FIRST * INTERVAL
