"""Symptoms and adverse events."""

from datetime import date

from sap_co26.inputs import AE
from sap_co26.simulate.course import Course
from sap_co26.time_points import TREATMENT_REPORTS
from sapkit.simulate import Subject, adverse_events

_OF_CANCER = {
    "Fatigue": 0.3,
    "Abdominal pain": 0.18,
    "Anorexia": 0.15,
    "Nausea": 0.12,
    "Constipation": 0.1,
    "Dyspnea": 0.1,
    "Peripheral sensory neuropathy": 0.15,
    "Back pain": 0.07,
    "Cough": 0.06,
    "Vomiting": 0.04,
    "Sepsis": 0.005,
}
_OF_DRUGS = {"Diarrhea": 0.1, "Rash maculo-papular": 0.08, "Pruritus": 0.07, "Hypothyroidism": 0.03, "Colitis": 0.015}


def fill_report(patient: Subject, day: date, form: str) -> None:
    on_drug = form in TREATMENT_REPORTS
    for event in adverse_events(patient, _OF_CANCER | (_OF_DRUGS if on_drug else {}), 0.2 if on_drug else 0.06):
        relations = "2334455" if event["AEDECOD"] in _OF_DRUGS else "111112223"
        related = {name: patient.choose(relations) for name in ("RELDURVA", "RELTREME") if on_drug}
        patient.add(AE, FORM=form, AESTDTC=day, **event, **related)


def fatal_event(patient: Subject, course: Course) -> None:
    if course.death and course.treated and patient.chance(0.04):
        patient.add(
            AE,
            FORM=course.form_on(course.death),
            AEBODSYS="Infections and infestations",
            AEDECOD="Sepsis",
            AETOXGR=5,
            AESTDTC=course.death,
            RELDURVA="2",
            RELTREME="2",
        )
