"""Recurrences and new primaries, and their treatment."""

from datetime import date

from sap_co21.inputs import REC, RECSITE, TX
from sap_co21.simulate.course import Course
from sapkit.simulate import Subject

_THERAPIES = {("Chemotherapy", "FOLFIRI"): 0.5, ("Chemotherapy", "Capecitabine"): 0.2, ("Radiotherapy", None): 0.15}


def fill(person: Subject, course: Course) -> None:
    def suspected(before: date) -> date:
        return max(before - person.days(0, 60), course.randomized)

    if not course.relapse:
        if person.chance(0.03):
            person.add(REC, KIND=person.choose(["LOCAL", "DISTANT", "PRIMARY"]), SUSPDTC=suspected(course.seen_until))
        return
    kinds = person.choose(
        {("DISTANT",): 52, ("LOCAL",): 9, ("PRIMARY",): 27, ("LOCAL", "DISTANT"): 9, ("DISTANT", "PRIMARY"): 3}
    )
    for kind in kinds:
        unconfirmed = kind == "LOCAL" and len(kinds) > 1 and person.chance(0.5)
        person.add(
            REC,
            KIND=kind,
            SUSPDTC=suspected(course.relapse) if unconfirmed or person.chance(0.7) else None,
            DEFDTC=None if unconfirmed else person.roughly(course.relapse, no_day=0.05, no_month=0.01),
        )
        sites = {
            "DISTANT": ["Liver", "Liver", "Lung", "Omental", "Other"],
            "PRIMARY": ["Colon", "Rectum", "Lung", "Other", "Other"],
        }
        for site in dict.fromkeys(
            person.choose(sites[kind]) for _ in range(person.choose([1, 1, 2]) * (kind in sites))
        ):
            person.add(RECSITE, KIND=kind, SITE=site)
    if any(report.form == "5S" for report in course.reports):
        for category, drug in person.some(_THERAPIES):
            reason = "New primary malignancy" if kinds == ("PRIMARY",) else "Recurrent disease"
            person.add(TX, FORM="5S", TXCAT=category, TXTRT=drug, TXSTDTC=course.relapse, TXREAS=reason)
