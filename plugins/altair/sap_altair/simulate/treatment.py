"""Courses of treatment, other medication and questionnaires."""

from datetime import timedelta

from sap_altair.inputs import CM, EOT, EX, QS
from sap_altair.simulate.course import COURSE, Course
from sapkit.instruments import EQ5D_5L_JAPAN, QLQ_C30
from sapkit.simulate import Subject, item_answers

_CONCOMITANT = {
    ("Drug", "Metoclopramide"): 0.4,
    ("Drug", "Amlodipine"): 0.25,
    ("Drug", "Filgrastim"): 0.1,
    ("Therapy", "Dental care"): 0.05,
}


def fill(subject: Subject, course: Course) -> None:
    dose, risk = 5 * round(35 * course.bsa / 5), 1 if course.active else 0.08
    for number, start in enumerate(course.starts, 1):
        dose -= 5 * (number > 1 and subject.chance(0.2 * risk)) * subject.choose([1, 1, 2])
        days = min(12, (course.end - start).days + 1)
        skipped, missed = days > 6 and subject.chance(0.08 * risk), days > 1 and subject.chance(0.06)
        subject.add(
            EX,
            VISITNUM=number,
            EXSTDTC=start,
            EXENDTC=start + timedelta(days=days - 1),
            EXDOSE=dose,
            NDOSES=2 * (min(days, 5) + max(days - 7, 0)) - 4 * skipped - missed,
            COMPLETE=days == 12,
            SKIPPED=skipped,
            MISSED=missed,
            DELAYED=number > 1 and start - course.starts[number - 2] > COURSE,
        )
    subject.add(EOT, REASON=course.end_reason, EOTDTC=course.end)
    for kind, name in subject.some(_CONCOMITANT):
        subject.add(CM, CMCAT=kind, CMTRT=name, CMSTDTC=min(course.enrolled + subject.days(-30, 60), course.seen_until))
    _questionnaires(subject, course)


def _questionnaires(subject: Subject, course: Course) -> None:
    usual = subject.random.gauss(0.84, 0.09)
    for week in range(0, 49, 8):
        due = course.enrolled + timedelta(weeks=week)
        offsets = [
            subject.days(-9, 9) if week else subject.days(-14, 0) for _ in range(subject.choose({0: 4, 1: 90, 2: 6}))
        ]
        for day in sorted({due + offset for offset in offsets}):
            if day <= min(course.seen_until, (course.relapse or course.seen_until) + timedelta(days=90)):
                wellbeing = usual - 0.05 * (course.active and 0 < week <= 24) + subject.random.gauss(0, 0.04)
                for instrument in (QLQ_C30, EQ5D_5L_JAPAN):
                    subject.add_each(QS, item_answers(subject, instrument, wellbeing), QSDTC=day)
