"""Sections 4.2 (8) and 9.3: the treatment received."""

from sap_altair import readings
from sap_altair.courses import (
    COMPLETED_COURSES,
    COURSE,
    COURSE_DAYS,
    DAILY_DOSE,
    MILLIGRAMS,
    NUMBERED,
    PLANNED_COURSES,
    is_unanswered,
    start_of,
)
from sap_altair.derivations import FIRST_DOSE, LAST_DOSE, TAKEN
from sap_altair.disposition import ON_TREATMENT
from sap_altair.inputs import ENRL, EX
from sapkit.plan import CUTOFF, WEEK, Variable

PLANNED_INTENSITY = 35 * 2 * 10 / 4  # mg/m² a week

COURSES = COURSE.count_distinct().where(NUMBERED).named("COURSES", "Number of implemented courses")
# Courses that may yet be given after the cut-off are not missed.
ONGOING = ON_TREATMENT & CUTOFF.is_known()
_COMPLETED = COMPLETED_COURSES.where(TAKEN.any() & NUMBERED & ~is_unanswered("COMPLETE").any() & ~ONGOING)
COMPLETION = (100 * _COMPLETED / PLANNED_COURSES).named(
    "COMPRATE", "Treatment completion rate (%)", readings=[readings.COURSES]
)

_OPENING = TAKEN & ((EX["EXSTDTC"] == FIRST_DOSE) | (FIRST_DOSE.is_missing() & (COURSE == COURSE.min())))
_FIRST = DAILY_DOSE.where(_OPENING)
_STARTING_DOSE = _FIRST.max().where((_FIRST.count_distinct() == 1) & (_FIRST.count() == _OPENING.count()))
REDUCTION = (_STARTING_DOSE - DAILY_DOSE).named("REDUCTION", readings=[readings.COURSES])  # mg a day

DAYS = (LAST_DOSE - FIRST_DOSE + 1).named("TRTDAYS", "Total treatment days")
CUMULATIVE_DOSE = (MILLIGRAMS.sum().where(~(TAKEN & MILLIGRAMS.is_missing()).any()) / ENRL["BSA"]).named(
    "CUMDOSE", "Cumulative dosage (mg/m²)", readings=[readings.UNKNOWN_DOSES]
)
_WEEKS = {
    1: ("administration period", (start_of(COURSE.max()).where(NUMBERED) - FIRST_DOSE + COURSE_DAYS) / WEEK),
    2: ("6 courses", Variable.constant(PLANNED_COURSES * COURSE_DAYS / WEEK).where(~ONGOING)),
}
INTENSITIES = [
    variable
    for pattern, (basis, weeks) in _WEEKS.items()
    for variable in (
        (CUMULATIVE_DOSE / weeks).named(
            f"DI{pattern}", f"Actual dose intensity (mg/m²/week), pattern {pattern}: {basis}"
        ),
        (100 * CUMULATIVE_DOSE / weeks / PLANNED_INTENSITY).named(
            f"RDI{pattern}", f"RDI (%), pattern {pattern}: {basis}"
        ),
    )
]

ALL = [COURSES, COMPLETION, DAYS, CUMULATIVE_DOSE, *INTENSITIES]
