"""Enrollment and the background forms."""

from sap_altair import background
from sap_altair.background import GALAXY, LOCATIONS, ORGAN, PATH, SCREEN, SURG
from sap_altair.inputs import DM, ENRL, MH, PRIOR, REVIEW, STAGES
from sap_altair.simulate.course import Course
from sapkit.simulate import Subject

_PROBLEMS = {"Hypertension": 0.35, "Diabetes mellitus": 0.14, "Peripheral neuropathy": 0.2, "Appendicitis": 0.07}
_PREVIOUS = {
    "PRECHEMO": ("Chemotherapy before resection", "FOLFOX"),
    "ADJCHEMO": ("Adjuvant chemotherapy", "CAPOX"),
    "PRERADIO": ("Radiotherapy", "Pelvic irradiation"),
    "PRESURG": ("Surgery", "Resection of the primary lesion"),
}


def fill(subject: Subject, course: Course) -> None:
    site = subject.number + 1 if subject.number < 39 else 1 + int(39 * subject.random.random() ** 2.5)
    person = subject.add(
        DM, ARM=course.arm, SITEID=f"Site {site}", COUNTRY="TWN" if site == 3 else "JPN", DTHDTC=course.death
    )
    viruses: dict[str, str | float | None] = {}
    for virus, chance in {"HBVDNA": 0.16, "HCVRNA": 0.05}.items():
        found = subject.choose({"Not detected": 4, "Detected": 1}) if subject.chance(chance) else None
        viruses |= {virus: found, f"{virus}N": round(subject.random.uniform(1, 3), 1) if found == "Detected" else None}
    height = round(163 + 40 * (course.bsa - 1.65) + subject.random.gauss(0, 5))
    subject.add(
        SCREEN,
        HEIGHT=height,
        WEIGHT=round(3600 * course.bsa**2 / height, 1),
        PREG="Negative" if person["SEX"] == "F" and float(person["AGE"]) < 55 else None,
        CCR=round(subject.random.gauss(80, 18)) if subject.chance(0.5) else None,
        **viruses,
    )

    location, status = subject.choose(dict(zip(LOCATIONS, (27, 45, 28), strict=True))), ["NEGATIVE", "POSITIVE"]
    wrong = subject.some({"STAGE": 0.04, "LOCATION": 0.02, "CTDNA": 0.05})
    true = {"STAGE": course.stage, "LOCATION": location, "CTDNA": status[course.ctdna_positive]}
    mistaken = {"STAGE": subject.choose(STAGES), "LOCATION": subject.choose(LOCATIONS), "CTDNA": subject.choose(status)}
    subject.add(
        ENRL,
        ENRLDTC=course.enrolled,
        BSA=course.bsa,
        **(true | {name: mistaken[name] for name in wrong}),
        **{f"{name}C": true[name] for name in wrong},
    )
    ineligible = subject.one_in(80, 22)
    subject.add(
        REVIEW,
        ITTEXCL=subject.choose(["Duplicate enrollment", "Erroneous enrollment"]) if subject.one_in(120, 50) else None,
        INELIG=ineligible,
        FASEXCL="Relapse was evident before enrollment" if ineligible else None,
        BLRELAPSE=subject.chance(0.05),
        CTDNACHG=subject.chance(0.04),
        DEVIATION=subject.choose(["Test outside its window", "Dose not reduced"]) if subject.chance(0.08) else None,
    )
    for problem in subject.some(_PROBLEMS):
        subject.add(MH, MHTERM=problem, MHCAT="Medical history" if problem == "Appendicitis" else "Complication")
    _galaxy(subject, course, location)


def _galaxy(subject: Subject, course: Course, location: str) -> None:
    result = "MRD-positive" if course.ctdna_positive else subject.choose({"MRD-negative": 9, "Not performed": 1})
    galaxy = subject.add(GALAXY, MRD=result)
    for kind, treatment in (previous for name, previous in _PREVIOUS.items() if galaxy[name] == "Y"):
        start = course.enrolled - subject.days(220, 500)
        subject.add(
            PRIOR,
            KIND=kind,
            TREATMENT=treatment,
            PRSTDTC=subject.roughly(start, no_day=0.03),
            PRENDTC=start + subject.days(0, 170),
        )
    for organ in subject.some(
        {"Liver": 0.15, "Small intestine": 0.03, "Peritoneum": 0.03, "Ovary": 0.02, "Lung": 0.04}
    ):
        subject.add(ORGAN, ORGAN=organ)
    pathology = subject.add(PATH, LOCATION=location)
    for detail, parent in {"TUB": background.TUBULAR, "POR": background.POORLY_DIFFERENTIATED}.items():
        pathology[detail] *= pathology["ADENO"] == parent
    surgery = subject.add(SURG)
    surgery["NODES"] = max(surgery["NODES"], pathology["NPOS"], key=float)
