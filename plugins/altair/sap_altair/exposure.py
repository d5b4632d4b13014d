"""Sections 4.2 (8) and 9.3: the treatment received."""

from sap_altair import readings
from sap_altair.derivations import FIRST_DOSE, LAST_DOSE, TAKEN
from sap_altair.inputs import ENRL, EOT, EX
from sapkit.plan import CUTOFF, WEEK, Variable

PLANNED_COURSES, COURSE_DAYS = 6, 28
PLANNED_INTENSITY = 35 * 2 * 10 / 4  # mg/m² a week

COURSE = EX["VISITNUM"].where(TAKEN)
COURSES = COURSE.count_distinct().named("COURSES", "Number of implemented courses")
# Courses that may yet be given after the cut-off are not missed.
ONGOING = ~EOT.exists() & (LAST_DOSE + 8 * WEEK > CUTOFF)
_COMPLETED = COURSE.where(EX["COMPLETE"] == "Y").count_distinct().where(TAKEN.any() & ~ONGOING)
COMPLETION = (100 * _COMPLETED / PLANNED_COURSES).named(
    "COMPRATE", "Treatment completion rate (%)", readings=[readings.COURSES]
)

_DAILY_DOSE = 2 * EX["EXDOSE"].where(TAKEN)
REDUCTION = (_DAILY_DOSE.first(EX["EXSTDTC"]) - _DAILY_DOSE).named("REDUCTION", readings=[readings.COURSES])  # mg a day


def start_of(course: Variable | int) -> Variable:
    return EX["EXSTDTC"].where(COURSE == course).min()


DAYS = (LAST_DOSE - FIRST_DOSE + 1).named("TRTDAYS", "Total treatment days")
CUMULATIVE_DOSE = ((EX["EXDOSE"] * EX["NDOSES"]).where(TAKEN).sum() / ENRL["BSA"]).named(
    "CUMDOSE", "Cumulative dosage (mg/m²)"
)
_WEEKS = {
    1: ("administration period", (start_of(COURSE.max()) - FIRST_DOSE + COURSE_DAYS) / WEEK),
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
