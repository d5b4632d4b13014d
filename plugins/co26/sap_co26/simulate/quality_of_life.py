"""Questionnaires: some missed, some repeated, some outside every window."""

from datetime import date, timedelta

from sap_co26.inputs import QS
from sap_co26.simulate.course import Course
from sapkit.instruments import QLQ_C30
from sapkit.simulate import Subject, item_answers


def fill(patient: Subject, course: Course) -> list[date]:
    """Returns the days of the questionnaires."""
    days = [course.randomized - patient.days(0, 16) for _ in range(patient.choose({0: 2, 1: 88, 2: 10}))]
    for weeks in (4, 8, 12, 16, 24):
        due = course.randomized + timedelta(weeks=weeks)
        forms = patient.choose({0: 1 + weeks / 3, 1: 10, 2: 1})
        days += [
            due + patient.days(-15, 15) if patient.chance(0.25) else due + patient.days(-3, 3) for _ in range(forms)
        ]
    usual = patient.random.gauss(0.76, 0.13)
    days = sorted(day for day in set(days) if day <= course.seen_until)
    for day in days:
        failing = 0.15 if course.death and course.death - day < timedelta(weeks=8) else 0
        patient.add_each(QS, item_answers(patient, QLQ_C30, usual - failing + patient.random.gauss(0, 0.05)), QSDTC=day)
    return days
