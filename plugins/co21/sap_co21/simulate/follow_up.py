"""Each report's safety sections, recurrence, and the end of follow-up."""

from datetime import date

from sap_co21.inputs import AE, CAUSES_OF_DEATH, CM, DD, DS, LB, RAD, REC, RECSITE, SV, TX
from sap_co21.safety import CHEMISTRY, HEMATOLOGY
from sap_co21.simulate.course import Course, Report
from sapkit.plan import YEAR
from sapkit.simulate import Subject, adverse_events, lab_results

_EVENTS = {"Peripheral sensory neuropathy": 0.3, "Fatigue": 0.15, "Diarrhea": 0.05, "Hypertension": 0.05}
_STRAINS = {"Arthralgia": 0.012, "Myalgia": 0.008, "Back pain": 0.008}
_MEDICATIONS = {
    ("ASA", "Aspirin"): 0.12, ("NSAID", "Naproxen"): 0.06, ("Statin", "Atorvastatin"): 0.2,
    ("Beta blocker", "Metoprolol"): 0.06, ("Other antihypertensive", "Ramipril"): 0.2,
    ("Antidiabetic", "Metformin"): 0.08,
}  # fmt: skip
_THERAPIES = {("Chemotherapy", "FOLFIRI"): 0.5, ("Chemotherapy", "Capecitabine"): 0.2, ("Radiotherapy", None): 0.15}


def fill(person: Subject, course: Course) -> None:
    smokes, medicines = person.chance(0.07), person.some(_MEDICATIONS)
    for report in course.reports:
        asked = report.form in ("3", "5A", "5S") and not person.chance(0.01)
        quits = smokes and person.chance(0.12)
        person.add(
            SV, FORM=report.form, MONTH=report.month,
            SVSTDTC=person.roughly(report.day, no_day=0.1 * (report.form == "5M")),
            HOSP=person.chance(0.3 if report.form == "5S" else 0.03) if asked else None,
            SMOKED=smokes if asked else None,
            CIGS=person.choose([5, 10, 20]) if asked and smokes else None, QUIT=quits if asked else None,
        )  # fmt: skip
        smokes &= not quits
        if report.form in ("1", "3", "5A"):
            _safety(person, course, report)
            for kind, name in dict.fromkeys([*medicines, *person.some(dict.fromkeys(_MEDICATIONS, 0.01))]):
                person.add(CM, FORM=report.form, MONTH=report.month, CMCAT=kind, CMTRT=name)
    _recurrence(person, course)
    if course.relapse and not (course.death or course.lost) and (course.reports[-1].day - course.relapse).days < 16:
        in_five_years = (course.relapse - course.randomized).days <= 5 * YEAR
        person.add(SV, FORM="5S" if in_five_years else "5M", SVSTDTC=course.relapse)  # the visit that found it
    if course.death:
        causes = list(CAUSES_OF_DEATH)
        person.add(DD, DDORRES="CANCER" if course.relapse and person.chance(0.85) else person.choose(causes[1:]))
    if course.lost:
        person.add(DS, DSDECOD=person.choose(["LOST TO FOLLOW-UP", "WITHDRAWAL BY SUBJECT"]), DSSTDTC=course.seen_until)


def _safety(person: Subject, course: Course, report: Report) -> None:
    baseline = report.form == "1"
    strains = {term: chance * (1.7 if course.exercises else 1) for term, chance in _STRAINS.items()}
    for event in adverse_events(person, _EVENTS | strains, severe=0.04):
        relations = {
            name: person.choose("11223345" if event["AEDECOD"] in _STRAINS else "1") for name in ("RELPA", "RELFIT")
        }
        person.add(AE, FORM=report.form, AESTDTC=report.day, **event, **({} if baseline else relations))
    tests = ["CEA", *["GLUC"] * (report.month in ("0", "12", "24", "36"))]
    tests += [measure.test for measure in [*HEMATOLOGY, *CHEMISTRY] if baseline]
    day = report.day - person.days(0, 4)
    for result in lab_results(person, tests, spread=0.4, conventional=person.one_in(30, 2)):
        person.add(
            LB,
            FORM=report.form,
            LBDTC=day,
            **(result | ({"LBFAST": person.chance(0.95)} if "LBFAST" in result else {})),
        )
    if not baseline and person.chance(0.45):
        abnormal = person.chance(0.2)
        flags = {"CLSIG": person.chance(0.2), "MALIG": bool(course.relapse) and person.chance(0.3)} if abnormal else {}
        if flags and course.relapse and (course.relapse - day).days > 180:  # a malignant finding is a recurrence
            flags["MALIG"] = False
        person.add(RAD, FORM=report.form, RADDTC=day, RESULT="ABNORMAL" if abnormal else "NORMAL", **flags)


def _recurrence(person: Subject, course: Course) -> None:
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
            REC, KIND=kind, SUSPDTC=suspected(course.relapse) if unconfirmed or person.chance(0.7) else None,
            DEFDTC=None if unconfirmed else person.roughly(course.relapse, no_day=0.05, no_month=0.01),
        )  # fmt: skip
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
