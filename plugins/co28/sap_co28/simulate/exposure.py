"""Cycles of chemotherapy, with their modifications."""

from datetime import timedelta

from sap_co28.exposure import PLANNED
from sap_co28.inputs import CAPOX, EX, FOLFOX, MOD, MODIFICATIONS, OFF
from sap_co28.simulate.course import Course
from sapkit.simulate import Subject

_LAST_DAY = {"INFUSED 5-FU": 2, "CAPECITABINE": 13}


def fill(patient: Subject, course: Course) -> None:
    course.reports.append(("BASELINE", course.enrolled - patient.days(0, 32), "Baseline"))
    if patient.one_in(58, 40):
        return
    course.regimen, day = patient.choose({FOLFOX: 32, CAPOX: 26}), course.enrolled + patient.days(1, 7)
    planned, length = (6, 14) if course.regimen == FOLFOX else (4, 21)
    cycles = patient.random.randint(1, planned - 1) if patient.one_in(10, 3) else planned
    shares = {drug: 1.0 for regimen, drug in PLANNED if regimen == course.regimen}
    for cycle in range(1, cycles + 1):
        delayed = cycle > 1 and patient.chance(0.12)
        day += timedelta(days=length * (cycle > 1) + 7 * delayed)
        bsa = None if patient.chance(0.005) else round(course.bsa + patient.random.gauss(0, 0.02), 2)
        course.reports.append(("CHEMO", day, ""))
        for drug in shares:
            changes = ["Delayed"] * delayed + (patient.some({"Reduced": 0.07, "Omitted": 0.02}) if cycle > 1 else [])
            changes += [
                patient.choose([it for it in MODIFICATIONS if it not in ("Reduced", "Omitted", "Delayed")])
            ] * patient.chance(0.02)
            shares[drug] *= 0.8 if "Reduced" in changes else 1
            dose = PLANNED[course.regimen, drug] * length / 7 * course.bsa * shares[drug] * ("Omitted" not in changes)
            row = {"REGIMEN": course.regimen, "EXTRT": drug}
            patient.add(
                EX,
                **row,
                VISITNUM=cycle,
                EXSTDTC=day,
                EXENDTC=day + timedelta(_LAST_DAY.get(drug, 0)),
                EXDOSE=round(dose),
                BSA=bsa,
            )
            for change in changes:
                patient.add(
                    MOD,
                    **row,
                    VISITNUM=cycle,
                    TYPE=change,
                    REASON=patient.choose(["Adverse event", "Adverse event", "Scheduling"]),
                )
    reason = (
        "COMPLETED"
        if cycles == planned
        else "DEATH"
        if patient.one_in(50, 23)
        else patient.choose(["TOXICITY", "TOXICITY", "REFUSAL"])
    )
    patient.add(OFF, OFFDTC=day + timedelta(days=14), REASON=reason)
    course.stopped_for_toxicity, course.death = (
        reason == "TOXICITY",
        day + timedelta(days=14) if reason == "DEATH" else None,
    )
