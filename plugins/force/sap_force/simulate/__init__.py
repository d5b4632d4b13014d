"""A synthetic export, at sizes near those of the published trial. It shows the report's form and nothing else."""

from datetime import date

from sap_force.inputs import BL, DM, DS, RAND, RT, TRAIN, UC
from sap_force.simulate.adverse_events import report_symptoms
from sap_force.simulate.exposure import REGIMENS, give_chemotherapy
from sapkit.plan import Simulator
from sapkit.simulate import Subject


def _fill_forms(person: Subject) -> None:
    arm, randomized = person.allocate({RT: 1, UC: 1}), person.enters(date(2018, 2, 23), date(2021, 9, 29))
    regimen = person.choose({name: it.share for name, it in REGIMENS.items()})
    months = person.choose({3: 4, 6: 6})
    age = min(max(round(person.random.gauss(55, 13)), 21), 88)
    person.add(DM, ARM=arm, AGE=age, SITEID=person.choose({"Site A": 6, "Site B": 2, "Site C": 2}))
    person.add(RAND, RANDDTC=randomized, DURATION=months, REGIMEN=regimen)
    if not person.one_in(60, 17):
        baseline = person.add(BL)
        if float(baseline["BMI"]) < 14:  # the normal distribution's tail, which no one in a training trial has
            baseline["BMI"] = "14"
    cycles = give_chemotherapy(person, regimen, months, randomized)
    if not person.one_in(30, 11):
        report_symptoms(person, {cycle: day for cycle, day in cycles.items() if day >= randomized})
    if arm == RT:
        sessions = 2 * (months * 4 + 2)
        person.add(TRAIN, PLANNED=sessions, DONE=round(sessions * person.random.betavariate(2.6, 1.1)))
    ending = person.choose({"COMPLETED": 86, "WITHDRAWAL BY SUBJECT": 8, "LOST TO FOLLOW-UP": 4, "OTHER": 2})
    person.add(DS, DSDECOD=ending, DSSTDTC=max(randomized, *cycles.values()) + person.days(14, 40))


SIMULATOR = Simulator(_fill_forms, subjects=183, seed=1)
