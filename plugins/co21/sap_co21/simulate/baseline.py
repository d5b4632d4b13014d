"""Randomization and the baseline forms."""

from sap_co21.inputs import BL, DM, LTEQ, MH, RAND, SMOKE
from sap_co21.simulate.course import Course
from sapkit.simulate import Subject, smoking_history

_INELIGIBLE = {"Malignancy at baseline": 2, "Too physically active": 2, "Chemotherapy ended too long ago": 1}
_PROBLEMS = {"Hypertension": 0.3, "High cholesterol": 0.2, "Diabetes": 0.1, "Depression": 0.08, "Arthritis": 0.12}


def fill(person: Subject, course: Course) -> None:
    person.add(DM, ARM=course.arm, AGE=course.age, DTHDTC=course.death and person.roughly(course.death, no_day=0.04))
    strata = person.add(RAND, RANDDTC=course.randomized, BMI="HIGH" if course.bmi > 27.5 else "LOW")
    stage = person.choose(["II", "III"]) if person.chance(0.02) else strata["STAGE"]
    eligible, chemotherapy = not person.one_in(36, 9), course.randomized - person.days(60, 180)
    resection = chemotherapy - person.days(140, 260)
    person.add(
        BL,
        ELIGIBLE=eligible,
        INELIG=None if eligible else person.choose(_INELIGIBLE),
        ECOG=person.choose(["0", "1"]) if person.chance(0.04) else strata["ECOG"],
        DIAGDTC=person.roughly(resection - person.days(0, 50), no_day=0.08),
        STAGE=stage,
        NODES="Positive" if stage == "III" else "Negative",
        NPOS=0 if stage == "II" else 1 + int(person.random.expovariate(0.4)),
        RESECDTC=resection,
        CHEMODTC=person.roughly(chemotherapy, no_day=0.05),
    )
    for period in person.some({"REGISTRATION": 0.995, "DIAGNOSIS": 0.97}):
        person.add(LTEQ, PERIOD=period)
    for problem in person.some(_PROBLEMS):
        person.add(MH, MHTERM=problem)
    smoking = smoking_history(person, course.age, course.randomized)
    history = "MANY" if "YEARS" in smoking else person.choose({"PIPE": 4, "FEW": 8, "U": 2})
    person.add(SMOKE, HISTORY=history if smoking["EVER"] == "Y" else None, **smoking)
