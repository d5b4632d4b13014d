"""Adverse events, vital signs and laboratory results. The term codes are made up, and are not MedDRA's."""

from datetime import date, timedelta

from sap_altair.inputs import AE, LB, RISK, VS
from sap_altair.safety import BIOCHEMISTRY, HEMATOLOGY, URINALYSIS
from sap_altair.simulate.course import Course
from sapkit.simulate import Subject, adverse_events, lab_results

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
_VITAL_SIGNS = {"SYSBP": (127, 14), "DIABP": (77, 9), "PULSE": (75, 10), "TEMP": (36.4, 0.3)}


def fill(subject: Subject, course: Course) -> None:
    for risk, terms in _RISKS.items() if subject.number == 0 else ():
        for term in terms:
            subject.add(RISK, RISK=risk, AEPTCD=_CODES[term])
    days = [course.enrolled - subject.days(0, 10)]
    if course.starts:
        end = course.end + subject.days(-3, 8)
        days += [course.starts[0] + subject.days(10, 18), *(start - subject.days(0, 2) for start in course.starts[1:])]
        days += [end, end + subject.days(26, 38)]
    for day in sorted(day for day in set(days) if day <= course.seen_until):
        _tests(subject, course, day)
    for start in course.starts:
        _events(subject, course, min(start + subject.days(0, 25), course.seen_until))
    if course.end_reason in ("ADVERSE EVENT", "DEATH") and course.starts:
        fatal = course.end_reason == "DEATH"
        subject.add(
            AE, AEBODSYS="Infections and infestations", AEDECOD="Sepsis", AEPTCD=_CODES["Sepsis"],
            AETOXGR=5 if fatal else 3,
            AESTDTC=course.end, AESER=True, AEREL=course.active, AEDISC=True, AESKIP=False, AEREDUCE=False,
            AEOUT="Fatal" if fatal else "Recovering",
        )  # fmt: skip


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


def _events(subject: Subject, course: Course, day: date) -> None:
    share = 1 if course.active else 0.12
    events = adverse_events(subject, {term: chance * share for term, chance in _MARROW.items()}, 0.6 * share)
    events += adverse_events(subject, {term: chance * share for term, chance in _OF_DRUG.items()} | _BACKGROUND, 0.05)
    for event in events:
        severe, term, ends = event["AETOXGR"] in (3, 4), str(event["AEDECOD"]), day + subject.days(3, 30)
        subject.add(
            AE, **event, AEPTCD=_CODES[term], AESTDTC=day, AEENDTC=ends if ends <= course.seen_until else None,
            AESER=severe and subject.chance(0.04 if term in _MARROW else 0.5),
            AEREL=subject.chance(0.2 if term in _BACKGROUND else 0.9),
            AEDISC=False, AESKIP=severe and subject.chance(0.15), AEREDUCE=severe and subject.chance(0.25),
            AEOUT="Recovered" if ends <= course.seen_until else "Not recovered",
        )  # fmt: skip
