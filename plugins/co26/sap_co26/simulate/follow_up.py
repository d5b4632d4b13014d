"""Contacts, scans, other therapy and the end of follow-up."""

from datetime import date, timedelta

from sap_co26.inputs import BOR, BSC, CAUSES_OF_DEATH, DD, DS, DURVALUMAB, EX, LESION_SITES, PROG, RS, SV, TR, TX
from sap_co26.simulate.course import CYCLE, Course
from sapkit.simulate import Subject

_THERAPIES = {
    ("Chemotherapy", "Regorafenib"): 8,
    ("Chemotherapy", "Trifluridine/tipiracil"): 5,
    ("Chemotherapy", "Capecitabine"): 3,
    ("Radiotherapy", None): 6,
    ("Hormonal therapy", "Megestrol"): 1,
    ("Immunotherapy", "Pembrolizumab"): 1,
    ("Other", "Investigational agent"): 2,
}


def fill(patient: Subject, course: Course) -> None:
    for day, form in course.reports():
        patient.add(SV, FORM=form, SVSTDTC=patient.roughly(day, no_day=0.1) if form == "MINIMAL" else day)
    _scans(patient, course)
    _response(patient, course)
    _other_therapy(patient, course)
    if course.progression:
        patient.add(PROG, PROGDTC=patient.roughly(course.progression, no_day=0.03))
    if course.death and not patient.one_in(90, 13):
        patient.add(DD, DDORRES="CANCER" if patient.chance(0.9) else patient.choose(list(CAUSES_OF_DEATH)))
    if course.lost:
        event = patient.choose(["LOST TO FOLLOW-UP", "WITHDRAWAL BY SUBJECT"])
        patient.add(DS, DSDECOD=event, DSSTDTC=course.seen_until)


def last_contact(patient: Subject, course: Course, questionnaires: list[date]) -> None:
    """A survivor who was heard of after the last report gets one more."""
    reported = max((day for day, _ in course.reports()), default=course.randomized)
    heard_of = max([*questionnaires, course.progression or course.randomized])
    if heard_of > reported and not course.death and (course.stop or not course.on_drug):
        patient.add(SV, FORM="MINIMAL", SVSTDTC=course.seen_until)


def _scans(patient: Subject, course: Course) -> None:
    common = dict(zip(LESION_SITES, (10, 4, 5, 0.5, 0, 40, 25, 3, 1, 2, 6), strict=True))
    targets = 0 if patient.one_in(16, 3) else patient.choose({1: 15, 2: 35, 3: 25, 4: 17, 5: 8})
    others = max(patient.choose({0: 15, 1: 25, 2: 25, 3: 17, 4: 10, 5: 5, 6: 3}), 1 - targets)
    for number in range(targets + others):
        site = "Liver" if course.liver and (number == 0 or patient.chance(0.3)) else patient.choose(common)
        named = patient.choose(["Pelvis", "Peritoneum", "Spleen"]) if site == "Other" else None
        size, is_target = 10 + patient.random.gammavariate(1.6, 18), number < targets
        for visit, day in enumerate([course.randomized - patient.days(4, 20), *course.scans]):
            change = 1 if not visit else 1.3 if day == course.progression else 0.6 if course.responds else 1.05
            patient.add(
                TR,
                VISITNUM=visit,
                TRLNKID=f"L{number + 1}",
                TRGRPID="TARGET" if is_target else "NON-TARGET",
                TRLOC=site,
                TRLOCOTH=named,
                TRSTRESN=round(size * change) if is_target else None,
                TRDTC=day if patient.chance(0.004) else day + timedelta(days=patient.choose({0: 8, 1: 1, 3: 1})),
            )


def _response(patient: Subject, course: Course) -> None:
    until_progression = patient.choose(["PR", "CR"]) if course.responds else patient.choose({"SD": 12, "IN": 1})
    seen = ["PD" if day == course.progression else until_progression for day in course.scans]
    for day, response in zip(course.scans, seen, strict=True):
        patient.add(RS, RSSTRESC=response, RSDTC=day)
    if seen:
        reason = patient.choose(["Incomplete imaging", "Different method of imaging"]) if seen[0] == "IN" else None
        off = course.on_drug and course.stop
        verified = "SD" if off and patient.one_in(40, 14) else None if off else seen[0]
        patient.add(BOR, EOTBOR=seen[0] if off else None, VERBOR=verified, INREAS=reason)


def _other_therapy(patient: Subject, course: Course) -> None:
    if course.arm == BSC and course.treated and patient.one_in(25, 9):
        day = min(course.start + CYCLE, course.seen_until)
        patient.add(TX, FORM="BSC", TXCAT="Immunotherapy", TXTRT="Durvalumab", TXSTDTC=day, STUDYDRG=DURVALUMAB)
        if patient.chance(0.4):
            patient.add(EX, EXTRT=DURVALUMAB, VISITNUM=1, EXSTDTC=day, EXDOSE=1500, DELAY=False, INTERR=False)
    for _ in range(patient.choose({0: 50, 1: 38, 2: 12}) if course.treated else 0):
        day = course.start + patient.days(15, 200)
        if day < course.seen_until:
            kind, drug = patient.choose(_THERAPIES)
            started = None if patient.chance(0.03) else patient.roughly(day, no_day=0.12)
            patient.add(TX, FORM=course.form_on(day), TXCAT=kind, TXTRT=drug, TXSTDTC=started)
