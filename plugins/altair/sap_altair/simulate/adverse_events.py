"""Adverse events. The term codes are made up, and are not MedDRA's."""

from datetime import date

from sap_altair.inputs import AE, RISK
from sap_altair.simulate.course import Course
from sapkit.simulate import Subject, adverse_events

_MARROW = {
    "Neutrophil count decreased": 0.3,
    "White blood cell decreased": 0.15,
    "Anemia": 0.04,
    "Platelet count decreased": 0.03,
    "Febrile neutropenia": 0.004,
}
_OF_DRUG = {
    "Nausea": 0.12,
    "Fatigue": 0.06,
    "Anorexia": 0.06,
    "Diarrhea": 0.05,
    "Mucositis oral": 0.03,
    "Vomiting": 0.02,
}
_BACKGROUND = {
    "Constipation": 0.02,
    "Fever": 0.015,
    "Urinary tract infection": 0.006,
    "Ileus": 0.004,
    "Pneumonitis": 0.003,
    "Palpitations": 0.003,
    "Sepsis": 0.001,
}
_CODES = {term: 90_000_000 + number for number, term in enumerate([*_MARROW, *_OF_DRUG, *_BACKGROUND], 1)}
_RISKS = {
    "Bone marrow suppression": list(_MARROW),
    "Infection": ["Urinary tract infection", "Sepsis"],
    "Ileus": ["Ileus"],
    "Interstitial lung disease": ["Pneumonitis"],
    "Cardiac disorders": ["Palpitations"],
}


def fill(subject: Subject, course: Course) -> None:
    for risk, terms in _RISKS.items() if subject.number == 0 else ():
        for term in terms:
            subject.add(RISK, RISK=risk, AEPTCD=_CODES[term])
    for start in course.starts:
        _events(subject, course, min(start + subject.days(0, 25), course.seen_until))
    if course.end_reason in ("ADVERSE EVENT", "DEATH") and course.starts:
        fatal = course.end_reason == "DEATH"
        subject.add(
            AE,
            AEBODSYS="Infections and infestations",
            AEDECOD="Sepsis",
            AEPTCD=_CODES["Sepsis"],
            AETOXGR=5 if fatal else 3,
            AESTDTC=course.end,
            AESER=True,
            AEREL=course.active,
            AEDISC=True,
            AESKIP=False,
            AEREDUCE=False,
            AEOUT="Fatal" if fatal else "Recovering",
        )


def _events(subject: Subject, course: Course, day: date) -> None:
    share = 1 if course.active else 0.12
    events = adverse_events(subject, {term: chance * share for term, chance in _MARROW.items()}, 0.6 * share)
    events += adverse_events(subject, {term: chance * share for term, chance in _OF_DRUG.items()} | _BACKGROUND, 0.05)
    for event in events:
        severe, term, ends = event["AETOXGR"] in (3, 4), str(event["AEDECOD"]), day + subject.days(3, 30)
        subject.add(
            AE,
            **event,
            AEPTCD=_CODES[term],
            AESTDTC=day,
            AEENDTC=ends if ends <= course.seen_until else None,
            AESER=severe and subject.chance(0.04 if term in _MARROW else 0.5),
            AEREL=subject.chance(0.2 if term in _BACKGROUND else 0.9),
            AEDISC=False,
            AESKIP=severe and subject.chance(0.15),
            AEREDUCE=severe and subject.chance(0.25),
            AEOUT="Recovered" if ends <= course.seen_until else "Not recovered",
        )
