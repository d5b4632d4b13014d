"""Section 1.2: which answers make one symptom form, and which forms are used."""

from sap_force import cycles
from sap_force.cycles import FIRST_CYCLE
from sap_force.inputs import FORM_CYCLES, QS
from sap_force.participants import RANDOMIZATION
from sapkit.derive import matching
from sapkit.instruments import PRO_CTCAE
from sapkit.plan import WEEK, Variable, first_known, how_many

MOST_DATED_FORMS = 6  # in one cycle
_UNNUMBERED = len(FORM_CYCLES)  # stands for the cycle of a form that names none

ANSWERED = QS["QSSTRESN"].is_known() & QS["QSTESTCD"].is_in(*PRO_CTCAE.items)
_DATE = QS["QSDTC"].where(ANSWERED)
_NUMBER = QS["VISITNUM"].lookup({cycle: int(cycle) for cycle in FORM_CYCLES})
# An answer that lacks its cycle or its date has that of the rest of its form.
CYCLE = first_known(_NUMBER, _NUMBER.min(per=[_DATE]).where(_DATE.is_known()))
_GROUP = first_known(CYCLE, _UNNUMBERED)
_SAME_CYCLE, _SAME_ITEM = [_GROUP], [_GROUP, QS["QSTESTCD"]]
_IS_ANOTHER_FORM = (ANSWERED & _DATE.is_missing() & (_DATE.count(per=_SAME_ITEM) > 0)).any(per=_SAME_CYCLE)
DAY = first_known(_DATE, _DATE.min(per=_SAME_CYCLE).where(ANSWERED & ~_IS_ANOTHER_FORM))
DAY_1 = matching(cycles.CYCLE_DAY, (CYCLE, cycles.CYCLE))

# With no day to go by, a form precedes randomization if its cycle does.
TOO_EARLY = ANSWERED & (
    (first_known(DAY, QS["QSDTC"].latest_possible()) < RANDOMIZATION)
    | (DAY.is_missing() & (CYCLE < FIRST_CYCLE) & ~(QS["QSDTC"].earliest_possible() >= RANDOMIZATION))
)


def _starts(days: Variable, forms: int) -> list[Variable]:
    """The first day of each form of a cycle. One ends when an item is answered again, or after a week."""
    start = days.min(per=_SAME_CYCLE)
    if forms == 1:
        return [start]
    following = days.where((days > days.min(per=_SAME_ITEM)) | (days > start + WEEK)).min(per=_SAME_CYCLE)
    return [start, *_starts(days.where(days >= following), forms - 1)]


_STARTS = _starts(DAY.where(~TOO_EARLY), MOST_DATED_FORMS + 1)
TOO_MANY = DAY >= _STARTS.pop()
USED = ANSWERED & ~TOO_EARLY & ~TOO_MANY
# A cycle's forms are numbered by date, and an undated one comes last.
NUMBER_IN_CYCLE = first_known(
    how_many(*(DAY >= start for start in _STARTS)).where(DAY.is_known()),
    how_many(*(start.is_known() for start in _STARTS)) + 1,
).where(USED)

# Each form that a participant may have, with its cycle and its number in that cycle.
_FORMS = {
    f"{cycle}.{number}": (cycle, number)
    for cycle in range(_UNNUMBERED + 1)
    for number in range(1, MOST_DATED_FORMS + 2)
}
_EDGES = [10 * cycle + number for cycle, number in _FORMS.values()][1:]
FORM = (10 * _GROUP + NUMBER_IN_CYCLE).cut(*_EDGES, labels=list(_FORMS))


def cycle_of(form: Variable) -> Variable:
    return form.recode({name: [it for it in _FORMS if _FORMS[it][0] == int(name)] for name in FORM_CYCLES})


def number_of(form: Variable) -> Variable:
    return form.lookup({name: number for name, (_, number) in _FORMS.items()})
