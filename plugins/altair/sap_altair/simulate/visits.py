"""The laboratory results and vital signs of each visit."""

from datetime import date, timedelta

from sap_altair.inputs import LB, VS
from sap_altair.laboratory.results import BIOCHEMISTRY, HEMATOLOGY, URINALYSIS
from sap_altair.simulate.course import Course
from sapkit.simulate import Subject, lab_results

_VITAL_SIGNS = {"SYSBP": (127, 14), "DIABP": (77, 9), "PULSE": (75, 10), "TEMP": (36.4, 0.3)}


def fill(subject: Subject, course: Course) -> None:
    days = [course.enrolled - subject.days(0, 10)]
    if course.starts:
        end = course.end + subject.days(-3, 8)
        days += [course.starts[0] + subject.days(10, 18), *(start - subject.days(0, 2) for start in course.starts[1:])]
        days += [end, end + subject.days(26, 38)]
    for day in sorted(day for day in set(days) if day <= course.seen_until):
        _tests(subject, course, day)


def _tests(subject: Subject, course: Course, day: date) -> None:
    suppressed = course.active and bool(course.starts) and course.starts[0] < day <= course.end + timedelta(days=8)
    for result in lab_results(
        subject, [*HEMATOLOGY, *BIOCHEMISTRY, *URINALYSIS], spread=0.65, conventional=not subject.one_in(10, 4)
    ):
        share = (
            {"NEUT": 0.38, "WBC": 0.5, "HGB": 0.85, "PLAT": 0.75}.get(str(result["LBTESTCD"])) if suppressed else None
        )
        subject.add(
            LB,
            LBDTC=day,
            **(result | ({"LBSTRESN": round(share * float(str(result["LBSTRESN"])), 2)} if share else {})),
        )
    for test, (mean, sd) in _VITAL_SIGNS.items():
        subject.add(VS, VSTESTCD=test, VSDTC=day, VSSTRESN=round(subject.random.gauss(mean, sd), int(test == "TEMP")))
    subject.add(VS, VSTESTCD="ECOG", VSDTC=day, VSSTRESN=subject.choose({0: 90, 1: 9, 2: day > course.enrolled}))
