"""Randomization and the baseline forms."""

from sap_co21.inputs import BL, DM, LTEQ, MH, RAND, SMOKE
from sap_co21.simulate.course import Course
from sapkit.simulate import Subject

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
    _smoking(person, course)


def _smoking(person: Subject, course: Course) -> None:
    ever = person.choose({"N": 52, "Y": 46, "U": 2})
    if ever != "Y":
        person.add(SMOKE, EVER=ever)
        return
    current, history = person.chance(0.15), person.choose({"PIPE": 4, "FEW": 8, "MANY": 86, "U": 2})
    began, a_day = person.random.randint(13, 19), person.choose([5, 10, 15, 20, 25, 40])
    years = course.age - began if current else person.random.randint(1, course.age - began)
    quit = course.randomized - person.days(0, 30) - (course.age - began - years) * person.days(365, 365)
    cigarettes = {"STARTAGE": began, "YEARS": years, "AVGCIGS": a_day} if history == "MANY" else {}
    person.add(
        SMOKE, EVER="Y", CURRENT=current, CURCIGS=a_day if current else None, HISTORY=history,
        QUITDTC=None if current else person.roughly(quit, no_day=0.3, no_month=0.6 * (years < course.age - began)),
        **cigarettes,
    )  # fmt: skip
