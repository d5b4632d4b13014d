"""Which answers make one symptom form, and which forms are used."""

from itertools import accumulate

from sap_force.derivations import RANDOMIZATION
from sap_force.exposure import doses
from sap_force.exposure.cycles import CYCLE_DAY, FIRST_CYCLE
from sap_force.inputs import FORM_CYCLES, QS
from sapkit.derive import matching
from sapkit.instruments import PRO_CTCAE
from sapkit.plan import WEEK, Variable, first_known, how_many

MOST_DATED_FORMS = 6  # in one cycle
CYCLE_NUMBERS = {cycle: int(cycle) for cycle in FORM_CYCLES}
_UNNUMBERED = len(FORM_CYCLES)  # stands for the cycle of a form that names none

ANSWERED = (QS["QSSTRESN"].is_known() & QS["QSTESTCD"].is_in(*PRO_CTCAE.items)).called("the item was answered")
_DATE = QS["QSDTC"].where(ANSWERED).called("the answer's own date")
_NUMBER = QS["VISITNUM"].lookup(CYCLE_NUMBERS).called("the answer's own cycle")

# An answer that lacks its cycle or its date has that of the rest of its form.
_CYCLE_OF_DATE = _NUMBER.min(per=[_DATE]).where(_DATE.is_known()).called("the cycle of other answers of that date")
CYCLE = first_known(_NUMBER, _CYCLE_OF_DATE).called("the answer's cycle")
_GROUP = first_known(CYCLE, _UNNUMBERED).called("the cycle for grouping")
_SAME_CYCLE, _SAME_ITEM = [_GROUP], [_GROUP, QS["QSTESTCD"]]
_HAS_DATED_ANSWER = (_DATE.count(per=_SAME_ITEM) > 0).called("the item has a dated answer in the cycle")
_IS_ANOTHER_FORM = (ANSWERED & _DATE.is_missing() & _HAS_DATED_ANSWER).any(per=_SAME_CYCLE)
_IS_ANOTHER_FORM = _IS_ANOTHER_FORM.called("the cycle's undated answers are a form of their own")
_FIRST_DATE = _DATE.min(per=_SAME_CYCLE).called("the date of the cycle's first answer")
DAY = first_known(_DATE, _FIRST_DATE.where(ANSWERED & ~_IS_ANOTHER_FORM)).called("the answer's day")
DAY_1 = matching(CYCLE_DAY, (CYCLE, doses.CYCLE))

# With no day to go by, a form precedes randomization if its cycle does.
_DATED_BEFORE = first_known(DAY, QS["QSDTC"].latest_possible()) < RANDOMIZATION
_OF_EARLIER_CYCLE = DAY.is_missing() & (CYCLE < FIRST_CYCLE) & ~(QS["QSDTC"].earliest_possible() >= RANDOMIZATION)
TOO_EARLY = ANSWERED & (_DATED_BEFORE | _OF_EARLIER_CYCLE.called("the answer is undated, and of an earlier cycle"))
TOO_EARLY = TOO_EARLY.called("the answer precedes randomization")
_DAY_ON_STUDY = DAY.where(~TOO_EARLY).called("the answer's day on study")


def _next_start(start: Variable, form: int) -> Variable:
    """A cycle's next form begins when an item is answered again, or after a week."""
    first_answer = _DAY_ON_STUDY.where(_DAY_ON_STUDY >= start).min(per=_SAME_ITEM)
    answered_again = _DAY_ON_STUDY > first_answer.called(f"the item's first day from form {form - 1} on")
    is_later = (answered_again | (_DAY_ON_STUDY > start + WEEK)).called(f"the answer is after form {form - 1}")
    return _DAY_ON_STUDY.where(is_later).min(per=_SAME_CYCLE).called(f"the start of form {form}")


_FIRST_START = _DAY_ON_STUDY.min(per=_SAME_CYCLE).called("the start of form 1")
*_STARTS, _START_OF_SURPLUS = accumulate(range(2, MOST_DATED_FORMS + 2), _next_start, initial=_FIRST_START)
TOO_MANY = (DAY >= _START_OF_SURPLUS).called(f"the cycle has {MOST_DATED_FORMS} earlier forms")
USED = (ANSWERED & ~TOO_EARLY & ~TOO_MANY).called("the answer is used", section="1.2")

# A cycle's forms are numbered by date, and an undated one comes last.
_BEGUN = how_many(*(DAY >= start for start in _STARTS)).called("the forms begun by the answer's day")
_DATED_FORMS = how_many(*(start.is_known() for start in _STARTS)).called("the cycle's dated forms")
NUMBER_IN_CYCLE = first_known(_BEGUN.where(DAY.is_known()), _DATED_FORMS + 1).where(USED)
NUMBER_IN_CYCLE = NUMBER_IN_CYCLE.called("the form's number in its cycle")

# Scores need declared time points, so each form that a participant may have is one: "3.2" is cycle 3's second.
_NUMBERS = range(1, MOST_DATED_FORMS + 2)
_CODES = {f"{cycle}.{number}": 10 * cycle + number for cycle in range(_UNNUMBERED + 1) for number in _NUMBERS}
_CODE = (10 * _GROUP + NUMBER_IN_CYCLE).called("the form's code")
FORM = _CODE.cut(*list(_CODES.values())[1:], labels=list(_CODES))


def cycle_of(form: Variable) -> Variable:
    return form.recode({cycle: [f"{cycle}.{number}" for number in _NUMBERS] for cycle in FORM_CYCLES})


def number_of(form: Variable) -> Variable:
    return form.lookup({name: code % 10 for name, code in _CODES.items()})
