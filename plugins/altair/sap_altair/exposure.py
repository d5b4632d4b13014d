"""Sections 4.2 (8) and 9.3: the treatment received."""

from sap_altair import readings
from sap_altair.courses import (
    COMPLETED_COURSES,
    COURSE,
    COURSE_DAYS,
    DAILY_DOSE,
    FIRST_DOSE,
    LAST_DOSE,
    MILLIGRAMS,
    NUMBERED,
    PLANNED_COURSES,
    TAKEN,
    is_unanswered,
    start_of,
)
from sap_altair.disposition import ON_TREATMENT
from sap_altair.inputs import ENRL, EX
from sap_altair.populations import WAS_TREATED
from sapkit.plan import CUTOFF, WEEK, Variable

PLANNED_INTENSITY = 35 * 2 * 10 / 4  # mg/m² a week

COURSES = COURSE.count_distinct().where(NUMBERED).named("COURSES", "Number of implemented courses", section="9.2")
# Courses that may yet be given after the cut-off are not missed.
ONGOING = (ON_TREATMENT & CUTOFF.is_known()).called("treatment goes on at the cut-off")
_ANSWERED = (~is_unanswered("COMPLETE").any()).called("every course given says whether it was completed")
COMPLETION = (
    (100 * COMPLETED_COURSES / PLANNED_COURSES)
    .where(WAS_TREATED & NUMBERED & _ANSWERED & ~ONGOING)
    .named("COMPRATE", "Treatment completion rate (%)", readings=[readings.COURSES], section="4.2 (8)")
)

_OPENING = TAKEN & ((EX["EXSTDTC"] == FIRST_DOSE) | (FIRST_DOSE.is_missing() & (COURSE == COURSE.min())))
_FIRST = DAILY_DOSE.where(_OPENING)
_STARTING_DOSE = _FIRST.max().where((_FIRST.count_distinct() == 1) & (_FIRST.count() == _OPENING.count()))
REDUCTION = (_STARTING_DOSE - DAILY_DOSE).named("REDUCTION", readings=[readings.COURSES])  # mg a day

DAYS = (LAST_DOSE - FIRST_DOSE + 1).named("TRTDAYS", "Total treatment days", section="9.3")
_ALL_KNOWN = (~(TAKEN & MILLIGRAMS.is_missing()).any()).called("every amount given is known")
_TOTAL = MILLIGRAMS.sum().where(_ALL_KNOWN).called("the cumulative dosage in mg", section="9.3")
CUMULATIVE_DOSE = (_TOTAL / ENRL["BSA"]).named(
    "CUMDOSE", "Cumulative dosage (mg/m²)", readings=[readings.UNKNOWN_DOSES], section="9.3"
)

_LAST_START = (
    start_of(COURSE.max().called("the last course")).where(NUMBERED).called("the first day of the last course")
)
_WEEKS_GIVEN = ((_LAST_START - FIRST_DOSE + COURSE_DAYS) / WEEK).called(
    "the administration period in weeks", section="9.3"
)
_WEEKS_PLANNED = (
    Variable.constant(PLANNED_COURSES * COURSE_DAYS / WEEK)
    .where(~ONGOING)
    .called("the weeks of 6 courses", section="9.3")
)
_PLANNED = Variable.constant(PLANNED_INTENSITY).called("the planned DI", section="9.3")


def _intensities(pattern: int, basis: str, weeks: Variable) -> list[Variable]:
    actual, relative = CUMULATIVE_DOSE / weeks, 100 * CUMULATIVE_DOSE / weeks / _PLANNED
    return [
        actual.named(f"DI{pattern}", f"Actual dose intensity (mg/m²/week), pattern {pattern}: {basis}", section="9.3"),
        relative.named(f"RDI{pattern}", f"RDI (%), pattern {pattern}: {basis}", section="9.3"),
    ]


INTENSITIES = [*_intensities(1, "administration period", _WEEKS_GIVEN), *_intensities(2, "6 courses", _WEEKS_PLANNED)]

ALL = [COURSES, COMPLETION, DAYS, CUMULATIVE_DOSE, *INTENSITIES]
