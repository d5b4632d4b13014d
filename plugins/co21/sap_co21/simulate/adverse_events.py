"""The symptoms and adverse events on a report."""

from sap_co21.inputs import AE
from sap_co21.simulate.course import Course, Report
from sapkit.simulate import Subject, adverse_events

_EVENTS = {"Peripheral sensory neuropathy": 0.3, "Fatigue": 0.15, "Diarrhea": 0.05, "Hypertension": 0.05}
_STRAINS = {"Arthralgia": 0.012, "Myalgia": 0.008, "Back pain": 0.008}


def fill(person: Subject, course: Course, report: Report) -> None:
    baseline = report.form == "1"
    strains = {term: chance * (1.7 if course.exercises else 1) for term, chance in _STRAINS.items()}
    for event in adverse_events(person, _EVENTS | strains, severe=0.04):
        relations = {
            name: person.choose("11223345" if event["AEDECOD"] in _STRAINS else "1") for name in ("RELPA", "RELFIT")
        }
        person.add(AE, FORM=report.form, AESTDTC=report.day, **event, **({} if baseline else relations))
