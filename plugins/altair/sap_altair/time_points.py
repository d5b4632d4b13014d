"""Section 4.4 (2): the windows of vital signs, performance status and laboratory tests."""

from sap_altair.courses import FIRST_DOSE, PLANNED_COURSES, start_of
from sap_altair.derivations import ENROLLMENT
from sap_altair.disposition import DATE_OF_COMPLETION, POST_TREATMENT
from sap_altair.inputs import EOT
from sapkit.derive import Window
from sapkit.plan import Variable, earliest, first_known

_FIRST_DAY = first_known(FIRST_DOSE, ENROLLMENT).called("the reference date of baseline", section="4.4 (2)")
BASELINE = Window(ENROLLMENT - 14, _FIRST_DAY, _FIRST_DAY)
_END = first_known(DATE_OF_COMPLETION, EOT["EOTDTC"]).called("the end of treatment", section="4.4 (2)")


def _before_post_treatment(target: Variable, close: str) -> Window:
    return Window(target - 3, target, earliest(target + 7, POST_TREATMENT - 1).called(close, section="4.4 (2)"))


def by_time_point(date: Variable, test: Variable) -> dict[str, Variable]:
    """For each time point, whether a record is the one that stands for its test there."""
    windows = {"Baseline": BASELINE, "Course 1 D15": Window(FIRST_DOSE + 11, FIRST_DOSE + 14, FIRST_DOSE + 17)}
    for course in range(2, PLANNED_COURSES + 1):
        start = start_of(course)
        windows[f"Course {course} D1"] = Window(start - 3, start, start)
    at_end = windows["Discontinuation or completion"] = _before_post_treatment(
        _END, "the close of the end-of-treatment window"
    )
    is_at_end = at_end.nearest(date, per=[test]).called("it is the result at the end of treatment")
    tested = date.where(is_at_end).min(per=[test]).called("the date of the test at the end of treatment")
    later = (first_known(tested, _END) + 30).called("the 30th day after", section="4.4 (2)")
    windows["30 days after"] = _before_post_treatment(later, "the close of the 30-day window")
    return {label: window.nearest(date, per=[test]) for label, window in windows.items()}
