"""Scans, ctDNA, relapse, other cancers and survival."""

from datetime import timedelta

from sap_altair.inputs import CANCER, CANCERS, CTDNA, DD, EXAM, LB, REL, SURV, TX
from sap_altair.simulate.course import Course
from sapkit.simulate import Subject, lab_results


def fill(subject: Subject, course: Course) -> None:
    for day in [course.enrolled - subject.days(1, 14), *course.scans]:
        for method in subject.some({"Chest CT": 1, "Abdominal CT": 0.97, "MRI": 0.03}):
            subject.add(EXAM, METHOD=method, EXAMDTC=day, FINDING=day == course.relapse)
        for result in lab_results(subject, ["CEA", "CA199"], spread=0.4):
            subject.add(LB, LBDTC=day, **result)
    if (day := course.enrolled + subject.days(300, 420)) <= course.seen_until and subject.chance(0.3):
        subject.add(EXAM, METHOD="Total colonoscopy", EXAMDTC=day, FINDING=False)
    _ctdna(subject, course)
    if course.relapse:
        biopsy = subject.chance(0.08)
        subject.add(
            REL,
            IMGDTC=None if biopsy and subject.chance(0.5) else course.relapse,
            PATHDTC=course.relapse if biopsy else None,
        )
        if (day := course.relapse + subject.days(5, 60)) <= course.seen_until:
            kind, name = subject.choose(
                [("Chemotherapy", "FOLFIRI"), ("Chemotherapy", "FOLFOX"), ("Other", "Metastasectomy")]
            )
            subject.add(TX, TXCAT=kind, TXTRT=name, TXSTDTC=day)
    if subject.one_in(12, 3) and (day := course.enrolled + subject.days(30, 200)) <= course.seen_until:
        kind = [*CANCERS, "Colorectal"][subject.number // 12 % 7]
        subject.add(CANCER, TYPE=kind, CADTC=day, MUCOSAL=subject.chance(0.4), RESECTED=subject.chance(0.6))
    if course.death:
        subject.add(DD, DDORRES="DISEASE" if course.relapse else subject.choose(["ADVERSE EVENT", "OTHER", "UNKNOWN"]))
    elif not subject.chance(0.05):
        subject.add(SURV, SURVDTC=max(course.seen_until - subject.days(0, 60), course.enrolled), LOST=course.lost)


def _ctdna(subject: Subject, course: Course) -> None:
    days = {
        course.enrolled - subject.days(5, 25),
        *course.scans,
        min(course.end + subject.days(0, 20), course.seen_until),
    }
    for day in sorted(days):
        returns = course.relapse is not None and day > course.relapse - timedelta(days=70)
        negative = course.clears is not None and day >= course.clears and not returns
        subject.add(
            CTDNA, CTDTC=day, RESULT="Unmeasurable" if subject.chance(0.02) else "Negative" if negative else "Positive"
        )
