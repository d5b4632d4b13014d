"""The reports with their medications and scans, and the end of follow-up."""

from datetime import date

from sap_co21.inputs import CAUSES_OF_DEATH, CM, DD, DS, RAD, SV
from sap_co21.simulate import adverse_events, efficacy, laboratory
from sap_co21.simulate.course import Course, Report
from sapkit.plan import YEAR
from sapkit.simulate import Subject

_MEDICATIONS = {
    ("ASA", "Aspirin"): 0.12,
    ("NSAID", "Naproxen"): 0.06,
    ("Statin", "Atorvastatin"): 0.2,
    ("Beta blocker", "Metoprolol"): 0.06,
    ("Other antihypertensive", "Ramipril"): 0.2,
    ("Antidiabetic", "Metformin"): 0.08,
}


def fill(person: Subject, course: Course) -> None:
    smokes, medicines = person.chance(0.07), person.some(_MEDICATIONS)
    for report in course.reports:
        asked = report.form in ("3", "5A", "5S") and not person.chance(0.01)
        quits = smokes and person.chance(0.12)
        person.add(
            SV,
            FORM=report.form,
            MONTH=report.month,
            SVSTDTC=person.roughly(report.day, no_day=0.1 * (report.form == "5M")),
            HOSP=person.chance(0.3 if report.form == "5S" else 0.03) if asked else None,
            SMOKED=smokes if asked else None,
            CIGS=person.choose([5, 10, 20]) if asked and smokes else None,
            QUIT=quits if asked else None,
        )
        smokes &= not quits
        if report.form in ("1", "3", "5A"):
            adverse_events.fill(person, course, report)
            tested = report.day - person.days(0, 4)
            laboratory.fill(person, report, tested)
            _scan(person, course, report, tested)
            for kind, name in dict.fromkeys([*medicines, *person.some(dict.fromkeys(_MEDICATIONS, 0.01))]):
                person.add(CM, FORM=report.form, MONTH=report.month, CMCAT=kind, CMTRT=name)
    efficacy.fill(person, course)
    if course.relapse and not (course.death or course.lost) and (course.reports[-1].day - course.relapse).days < 16:
        in_five_years = (course.relapse - course.randomized).days <= 5 * YEAR
        person.add(SV, FORM="5S" if in_five_years else "5M", SVSTDTC=course.relapse)  # the visit that found it
    if course.death:
        causes = list(CAUSES_OF_DEATH)
        person.add(DD, DDORRES="CANCER" if course.relapse and person.chance(0.85) else person.choose(causes[1:]))
    if course.lost:
        person.add(DS, DSDECOD=person.choose(["LOST TO FOLLOW-UP", "WITHDRAWAL BY SUBJECT"]), DSSTDTC=course.seen_until)


def _scan(person: Subject, course: Course, report: Report, day: date) -> None:
    if report.form != "1" and person.chance(0.45):
        abnormal = person.chance(0.2)
        flags = {"CLSIG": person.chance(0.2), "MALIG": bool(course.relapse) and person.chance(0.3)} if abnormal else {}
        if flags and course.relapse and (course.relapse - day).days > 180:  # a malignant finding is a recurrence
            flags["MALIG"] = False
        person.add(RAD, FORM=report.form, RADDTC=day, RESULT="ABNORMAL" if abnormal else "NORMAL", **flags)
