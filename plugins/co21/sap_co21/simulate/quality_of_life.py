"""Questionnaires: some missed, and some whose dates match no report."""

from datetime import timedelta

from sap_co21.inputs import QS, QSDONE
from sap_co21.quality_of_life import QUESTIONNAIRES
from sap_co21.simulate.course import Course
from sapkit.simulate import Subject, item_answers


def fill(person: Subject, course: Course) -> None:
    usual, trend = person.random.gauss(0.74, 0.12), person.random.gauss(0, 0.001)
    for report in course.reports if not person.one_in(110, 10) else []:
        if not report.month or not person.chance({"1": 0.99, "3": 0.85, "5A": 0.7}.get(report.form, 0.4)):
            continue
        gain = 0 if report.form == "1" else -0.08 if report.form == "5S" else 0.045 if course.exercises else 0.015
        wellbeing = usual + gain + trend * int(report.month) + person.random.gauss(0, 0.05)
        for scores in QUESTIONNAIRES[:1] if report.form == "5S" else QUESTIONNAIRES:
            instrument, day = scores.instrument, report.day - person.days(0, 2)
            person.add_each(
                QS, item_answers(person, instrument, wellbeing, **_given(person, instrument.name, wellbeing)), QSDTC=day
            )
            if person.chance(0.003):  # a spoilt copy, which the site does not enter
                list(item_answers(person, instrument, usual, **_given(person, instrument.name, usual)))
            mistyped = timedelta(days=person.chance(0.002))
            person.add(QSDONE, FORM=report.form, MONTH=report.month, QSCAT=instrument.name, QSDTC=day - mistyped)


def _given(person: Subject, instrument: str, wellbeing: float) -> dict[str, float | None]:
    if instrument == "HADS":
        supplied = person.chance(0.8)
        scores = (min(max(round(person.random.gauss(21 * (1 - wellbeing), 2)), 0), 21) for _ in "AD")
        return {code: score if supplied else None for code, score in zip(("HADSA", "HADSD"), scores, strict=True)}
    if instrument != "PSQI":
        return {}
    bed, in_bed = person.choose([21.5, 22, 22.5, 23, 23.5, 0, 0.5]), person.choose([7, 7.5, 8, 8.5, 9])
    slept = min(round(2 * in_bed * person.random.gauss(0.6 + 0.33 * wellbeing, 0.08)) / 2, in_bed)
    return {"Q1": bed, "Q2": person.choose([5, 10, 15, 20, 30, 45, 60, 90]), "Q3": (bed + in_bed) % 24, "Q4": slept}
