"""The rows of EX as courses: what each says was taken and when, and what it leaves unknown."""

from sap_altair.inputs import EX
from sapkit.plan import CUTOFF, Variable, earliest, first_known

PLANNED_COURSES, COURSE_DAYS, DOSES_IN_A_COURSE = 6, 28, 20

_START, _END, _DOSE, _DOSES = EX["EXSTDTC"], EX["EXENDTC"], EX["EXDOSE"], EX["NDOSES"]
_ANY_SIGN = (_DOSE > 0) | (_DOSES > 0) | ~_START.is_blank() | ~_END.is_blank() | (EX["COMPLETE"] == "Y")
# A dose of unknown size or date was still taken.
TAKEN = (_ANY_SIGN & ~(_DOSE == 0) & ~(_DOSES == 0)).called("the course was given")
COURSE = EX["VISITNUM"].where(TAKEN).called("course number")
_EACH = [COURSE]
NUMBERED = (~(TAKEN & EX["VISITNUM"].is_missing()).any()).called("every course given has a number")
COMPLETED_COURSES = (
    COURSE.where(EX["COMPLETE"] == "Y").count_distinct().called("the number of courses completed", section="4.2 (8)")
)


def is_unanswered(question: str) -> Variable:
    """The rows of a course that was given and has no answer on any row. The first course cannot be delayed."""
    asked = TAKEN & ~(COURSE == 1) if question == "DELAYED" else TAKEN
    return asked & (EX[question].count(per=_EACH) == 0)


# The first and the last dose. Each is unknown if an undated row could lie beyond the dated ones.

_EARLIEST = _START.where(TAKEN).min().called("the earliest dated start")
_ITS_COURSE = COURSE.where(_START == _EARLIEST).min().called("the course of that start")
_COULD_BE_FIRST = TAKEN & _START.is_missing() & ~(COURSE > _ITS_COURSE) & ~(_START.earliest_possible() >= _EARLIEST)
FIRST_DOSE = _EARLIEST.where(~_COULD_BE_FIRST.called("the row is undated and could be earlier").any()).named(
    "TRTSDT", "Date of first dose", section="9.3"
)

RUNS_PAST_CUTOFF = (TAKEN & _END.is_blank() & (CUTOFF - _START).between(0, 13)).called("dosing runs past the cut-off")
_LAST_DAY = first_known(_END, CUTOFF.where(RUNS_PAST_CUTOFF)).called("the last day of administration")
_LATEST = _LAST_DAY.where(TAKEN).max().called("the latest dated end")
_LATEST_COURSE = COURSE.where(_LAST_DAY == _LATEST).max().called("the course of that end")
_COULD_BE_LAST = TAKEN & _LAST_DAY.is_missing() & ~(COURSE < _LATEST_COURSE) & ~(_END.latest_possible() <= _LATEST)
LAST_DOSE = _LATEST.where(~_COULD_BE_LAST.called("the row is undated and could be later").any()).named(
    "TRTEDT", "Date of last dose", section="9.3"
)

# Bounds that hold where those two are unknown.
_BEGUN_BY = earliest(_START.latest_possible(), _END.latest_possible()).called(
    "the last day on which the row can have begun"
)
DOSED_BY = first_known(FIRST_DOSE, _BEGUN_BY.where(TAKEN).min()).called("the day by which dosing had surely begun")
_LASTED_UNTIL = first_known(_LAST_DAY, _END.earliest_possible(), _START.earliest_possible()).called(
    "the first day on which the row can have ended"
)
DOSED_UNTIL = _LASTED_UNTIL.where(TAKEN).max().called("the last sure day of dosing")

# The start of each course

COURSE_BEGAN = _START.where(TAKEN).min(per=_EACH).called("the course's earliest dated start")
_COULD_OPEN_COURSE = (_START.is_missing() & ~(_START.earliest_possible() >= COURSE_BEGAN)).called(
    "the row is undated and could be earlier in its course"
)
_COURSE_START = COURSE_BEGAN.where(~_COULD_OPEN_COURSE.any(per=_EACH)).called("the first day of the course")


def start_of(course: Variable | int) -> Variable:
    day = _COURSE_START.where(COURSE == course).min()
    return day.called(f"the first day of course {course}", section="4.4 (2)") if isinstance(course, int) else day


# The amounts. A course has several rows where its dose changed, but also where it was entered again.

_GIVEN_FROM, _GIVEN_DOSE = _START.where(TAKEN), _DOSE.where(TAKEN)
# A row with no last day took at least the days that its doses need.
_GIVEN_UNTIL = first_known(_END, _START - 1 + _DOSES / 2).where(TAKEN).called("the end of the row")
_ROWS = COURSE.count(per=_EACH).called("the number of rows of the course")
_DAYS = (_GIVEN_UNTIL.max(per=_EACH) - COURSE_BEGAN + 1).called("the days that the course spans")
_DAYS_OF_ROWS = (_GIVEN_UNTIL - _START + 1).total(per=_EACH).called("the days of its rows, added up")
_OVERLAP = ((_ROWS > 1) & ~(_DAYS_OF_ROWS <= _DAYS)).called("the rows of the course may overlap")
DOSES = _DOSES.where(TAKEN).sum(per=_EACH).called("the doses of the course")
REENTERED = (_OVERLAP & (DOSES > earliest(2 * _DAYS, Variable.constant(DOSES_IN_A_COURSE)))).called(
    "the course was entered again"
)


def _agreed(value: Variable) -> Variable:
    versions = value.count_distinct(per=_EACH).called("the number of different amounts in the course")
    return value.where((versions == 1) | ~REENTERED)


_RECORDED = (_DOSE * _DOSES).where(TAKEN).called("the milligrams recorded")
_ENTRIES = first_known(_ROWS.where(REENTERED), 1).called("the number of times it was entered")
MILLIGRAMS = (_agreed(_RECORDED).called("the milligrams, unless in dispute") / _ENTRIES).called("the milligrams taken")
# Two rows that begin together and fit in the course are its morning and evening doses.
_TOGETHER = [COURSE, _GIVEN_FROM]
SPLIT = _GIVEN_FROM.is_known() & ~REENTERED & (_GIVEN_DOSE.count_distinct(per=_TOGETHER) > 1)
DAILY_DOSE = 2 * first_known(_GIVEN_DOSE.mean(per=_TOGETHER).where(SPLIT), _agreed(_GIVEN_DOSE))
