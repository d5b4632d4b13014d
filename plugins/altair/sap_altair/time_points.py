"""Section 4.4 (2): the windows of vital signs, performance status and laboratory tests."""

from sap_altair.courses import PLANNED_COURSES, start_of
from sap_altair.derivations import ENROLLMENT, FIRST_DOSE, POST_TREATMENT
from sap_altair.disposition import DATE_OF_COMPLETION
from sap_altair.inputs import EOT
from sapkit.derive import Window
from sapkit.plan import Variable, earliest, first_known

_FIRST_DAY = first_known(FIRST_DOSE, ENROLLMENT)
BASELINE = Window(ENROLLMENT - 14, _FIRST_DAY, _FIRST_DAY)
_END = first_known(DATE_OF_COMPLETION, EOT["EOTDTC"])


def _before_post_treatment(target: Variable) -> Window:
    return Window(target - 3, target, earliest(target + 7, POST_TREATMENT - 1))


def by_time_point(date: Variable, test: Variable) -> dict[str, Variable]:
    """For each time point, whether a record is the one that stands for its test there."""
    windows = {"Baseline": BASELINE, "Course 1 D15": Window(FIRST_DOSE + 11, FIRST_DOSE + 14, FIRST_DOSE + 17)}
    for course in range(2, PLANNED_COURSES + 1):
        start = start_of(course)
        windows[f"Course {course} D1"] = Window(start - 3, start, start)
    at_end = windows["Discontinuation or completion"] = _before_post_treatment(_END)
    tested = date.where(at_end.nearest(date, per=[test])).min(per=[test])
    windows["30 days after"] = _before_post_treatment(first_known(tested, _END) + 30)
    return {label: window.nearest(date, per=[test]) for label, window in windows.items()}
