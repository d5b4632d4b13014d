"""Each cycle's day 1, and which is the first cycle after randomization."""

from sap_force.derivations import RANDOMIZATION
from sap_force.exposure.doses import CYCLE, DOSED, INTERVAL, SAME_DOSE
from sap_force.inputs import EX
from sapkit.plan import Variable, earliest, first_known, latest

_DATE = EX["EXSTDTC"]
_ZERO = Variable.constant(0)

# A dose that was held and then given is dated by when it was given.
_OMITTED = (~DOSED.any(per=SAME_DOSE)).called("the agent was omitted in the cycle")
_DATES_ITS_CYCLE = (DOSED | _OMITTED).called("the row's date counts")
CYCLE_DAY = first_known(_DATE.where(DOSED).min(per=[CYCLE]), _DATE.where(_DATES_ITS_CYCLE).min(per=[CYCLE]))
CYCLE_DAY = CYCLE_DAY.called("day 1 of the cycle", section="1.1")
_COULD_BE_DAY_1 = ~(CYCLE_DAY < _DATE.earliest_possible()) & ~(CYCLE_DAY > _DATE.latest_possible())
_COULD_BE_DAY_1 = _COULD_BE_DAY_1.called("the row's date could be day 1 of the cycle")
DOSE_DAY = first_known(
    _DATE.where(_DATES_ITS_CYCLE).min(per=SAME_DOSE),
    CYCLE_DAY.where(_DATES_ITS_CYCLE & _COULD_BE_DAY_1).min(per=SAME_DOSE),
).called("the day of the dose")

# The cycles on record on either side of randomization. An omitted cycle with no date is like one with no row.
_ON_RECORD = (DOSED | CYCLE_DAY.is_known()).called("the cycle is on record")
_SURELY_AFTER = first_known(CYCLE_DAY, _DATE.earliest_possible()) >= RANDOMIZATION
_SURELY_AFTER = _SURELY_AFTER.called("the cycle surely began on or after randomization")
_SURELY_BEFORE = first_known(CYCLE_DAY, _DATE.latest_possible()) < RANDOMIZATION
FIRST_ON_RECORD = CYCLE.where(_ON_RECORD & _SURELY_AFTER).min().called("the first recorded cycle after randomization")
_EARLIER = _ON_RECORD & ~(CYCLE >= FIRST_ON_RECORD)
_LAST_BEFORE = first_known(CYCLE.where(_EARLIER).max(), 0).called("the last cycle before randomization")
DAY_ON_RECORD = (
    CYCLE_DAY.where(CYCLE == FIRST_ON_RECORD).min().called("day 1 of the first recorded cycle after randomization")
)
_DAY_BEFORE = CYCLE_DAY.where(CYCLE == _LAST_BEFORE).min().called("day 1 of the last cycle before randomization")

# An undated dose that may lie on either side. No cycle is taken to last under half of its planned length.
_LAST_SURELY_BEFORE = CYCLE.where(_EARLIER & _SURELY_BEFORE).max()
_LATEST_DAY = DAY_ON_RECORD - (FIRST_ON_RECORD - CYCLE) * INTERVAL / 2
UNPLACED = DOSED & _EARLIER & ~(CYCLE <= _LAST_SURELY_BEFORE) & ~(_LATEST_DAY < RANDOMIZATION)


def _cycles_in(days: Variable, span: str) -> Variable:
    """The whole planned cycles that fit into these days, from 0 to 12."""
    days = days.called(f"the days {span}")
    whole = (days / INTERVAL).floor().called(f"the whole cycles {span}")
    return earliest(latest(whole, _ZERO), Variable.constant(12)).where(days.is_known())


# Of the cycles between those two, which have no row, some were due on or after the day of randomization.
BETWEEN = (FIRST_ON_RECORD - _LAST_BEFORE - 1).called("the cycles with no row around randomization")
_DUE_BEFORE = _cycles_in(RANDOMIZATION - 1 - _DAY_BEFORE, "from the last cycle to the eve of randomization")
_FIT_AFTER = _cycles_in(DAY_ON_RECORD - RANDOMIZATION, "from randomization to the next recorded cycle")
_DUE_AFTER = first_known(
    BETWEEN - _DUE_BEFORE.called("the cycles due before randomization"),
    _FIT_AFTER.called("the cycles that fit after randomization"),
    0,
).called("the cycles due after randomization")
_MISSED_AT_FIRST = latest(earliest(_DUE_AFTER, BETWEEN), _ZERO).called("the missed cycles at the start", section="1.1")

FIRST_CYCLE = first_known(FIRST_ON_RECORD - _MISSED_AT_FIRST, _LAST_BEFORE + 1).where(EX.exists())
FIRST_CYCLE = FIRST_CYCLE.called("the first cycle after randomization", section="1.1")
FIRST_DAY = DAY_ON_RECORD - _MISSED_AT_FIRST * INTERVAL
FIRST_DAY = FIRST_DAY.called("day 1 of the first cycle after randomization", section="1.1")
