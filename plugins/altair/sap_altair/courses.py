"""The rows of EX as courses: what each says was taken, and what it leaves unknown."""

from sap_altair.derivations import TAKEN, first_day
from sap_altair.inputs import EX
from sapkit.plan import Variable, earliest, first_known

PLANNED_COURSES, COURSE_DAYS, DOSES_IN_A_COURSE = 6, 28, 20

COURSE = EX["VISITNUM"].where(TAKEN)
NUMBERED = ~(TAKEN & COURSE.is_missing()).any()
COMPLETED_COURSES = COURSE.where(EX["COMPLETE"] == "Y").count_distinct()


def start_of(course: Variable | int) -> Variable:
    return first_day(COURSE == course)


def is_unanswered(question: str) -> Variable:
    """The rows of a course that was given and has no answer on any row. The first course cannot be delayed."""
    asked = TAKEN & ~(COURSE == 1) if question == "DELAYED" else TAKEN
    return asked & (EX[question].count(per=[COURSE]) == 0)


# A course has several rows where its dose changed, but also where it was entered again.
_START, _DOSE, _DOSES = (EX[name].where(TAKEN) for name in ("EXSTDTC", "EXDOSE", "NDOSES"))
# A row with no last day took at least the days that its doses need.
_END = first_known(EX["EXENDTC"].where(TAKEN), _START - 1 + _DOSES / 2)
_EACH = [COURSE]
_ROWS = COURSE.count(per=_EACH)
_DAYS = _END.max(per=_EACH) - _START.min(per=_EACH) + 1
_OVERLAP = (_ROWS > 1) & ~((_END - _START + 1).total(per=_EACH) <= _DAYS)
DOSES = _DOSES.sum(per=_EACH)
REENTERED = _OVERLAP & (DOSES > earliest(2 * _DAYS, Variable.constant(DOSES_IN_A_COURSE)))


def _agreed(value: Variable) -> Variable:
    return value.where(~REENTERED | (value.count_distinct(per=_EACH) == 1))


MILLIGRAMS = _agreed(_DOSE * _DOSES) / first_known(_ROWS.where(REENTERED), 1)
# Two rows that begin together and fit in the course are its morning and evening doses.
_TOGETHER = [COURSE, _START]
SPLIT = _START.is_known() & ~REENTERED & (_DOSE.count_distinct(per=_TOGETHER) > 1)
DAILY_DOSE = 2 * first_known(_DOSE.mean(per=_TOGETHER).where(SPLIT), _agreed(_DOSE))
