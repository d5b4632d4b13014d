"""Each agent's dose in each cycle, from rows that may be split, repeated or blank."""

from sap_force.inputs import EX, PLAN, RAND
from sapkit.plan import first_known, latest

_AGENT, _NUMBER, _DATE, _RECORDED = EX["EXTRT"], EX["VISITNUM"], EX["EXSTDTC"], EX["EXDOSE"]

_CYCLE_OF_DATE = _NUMBER.min(per=[_DATE]).where(_DATE.is_known()).called("the cycle of other rows of that date")
CYCLE = first_known(_NUMBER, _CYCLE_OF_DATE).called("the cycle")
SAME_AGENT, SAME_DOSE = [_AGENT], [_AGENT, CYCLE]
INTERVAL = PLAN["INTERVAL"].min().called("the planned length of a cycle")

# In mg/m² a cycle. These only tell a part of a dose from a whole one, and catch a wrong unit or a slipped digit.
USUAL_DOSE = first_known(
    RAND["REGIMEN"].lookup({"FOLFOX": 85, "CAPOX": 130}).where(_AGENT == "OXALIPLATIN"),
    RAND["REGIMEN"].lookup({"CAPOX": 28_000}).where(_AGENT == "CAPECITABINE"),
    _AGENT.lookup({"BOLUS 5-FU": 400, "LEUCOVORIN": 400}).where(INTERVAL == 14),
    _AGENT.lookup({"INFUSED 5-FU": 2400, "CAPECITABINE": 35_000}),
).called("the agent's usual dose")

_HAS_AMOUNT = _RECORDED > 0
_AMOUNT = _RECORDED.where(_HAS_AMOUNT)
_TOTAL = _AMOUNT.sum(per=SAME_DOSE).called("the sum of the agent's rows in the cycle")
_IN_ALL_CYCLES = _AMOUNT.sum(per=SAME_AGENT).called("the sum of all the agent's rows")
_CYCLES_WITH_AMOUNT = (
    CYCLE.where(_HAS_AMOUNT).count_distinct(per=SAME_AGENT).called("the agent's cycles with an amount")
)
_AVERAGE = (_IN_ALL_CYCLES / _CYCLES_WITH_AMOUNT).called("the agent's average dose")

# An agent's rows in one cycle are parts of one dose, unless together they are too much for a cycle.
_ENTRIES = _HAS_AMOUNT.count(per=SAME_DOSE).called("the number of entries of the dose")
_TOO_MUCH = _TOTAL > 1.25 * latest(USUAL_DOSE, _AVERAGE)
RE_ENTERED = ((_ENTRIES > 1) & _TOO_MUCH).called("the whole dose was entered more than once")
_LATEST_ENTRY = _DATE.where(_HAS_AMOUNT).max(per=SAME_DOSE).called("the date of the latest entry")
_SUPERSEDED = (RE_ENTERED & _LATEST_ENTRY.is_known() & ~(_DATE == _LATEST_ENTRY)).called(
    "a later entry replaces the row"
)
SPARE = (_RECORDED.is_missing() & (_TOTAL >= 0.75 * _AVERAGE)).called("the row is blank beside a whole dose")
DOSED = (~(_RECORDED == 0) & ~_SUPERSEDED & ~SPARE).called("the row records a dose")

_ENTRY = _RECORDED.where(DOSED)
_ENTRY_THAT_STANDS = _ENTRY.max(per=SAME_DOSE).called("the entry that stands")
DISPUTED = RE_ENTERED & (_ENTRY < _ENTRY_THAT_STANDS)
SIZE_UNKNOWN = DOSED & _RECORDED.is_missing()
_PARTLY_UNKNOWN = SIZE_UNKNOWN.any(per=SAME_DOSE).called("a part of the dose is of unknown size")
DOSE = first_known(_ENTRY_THAT_STANDS.where(RE_ENTERED), _TOTAL).where(~_PARTLY_UNKNOWN)
DOSE = DOSE.called("the agent's dose in the cycle", section="1.1")
