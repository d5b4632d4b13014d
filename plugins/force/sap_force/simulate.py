"""A synthetic export, at sizes near those of the published trial. It shows the report's form and nothing else."""

from datetime import date, timedelta

from sap_force.inputs import BL, DM, DS, EX, PLAN, QS, RAND, RT, TRAIN, UC
from sapkit.instruments import PRO_CTCAE
from sapkit.plan import Simulator
from sapkit.simulate import Subject

_FLUOROURACIL = {"INFUSED 5-FU": 2400, "BOLUS 5-FU": 400, "LEUCOVORIN": 400}
# Each regimen's share, the length of its cycle, its cycles in 3 months, and its doses in mg/m².
_REGIMENS: dict[str, tuple[int, int, int, dict[str, int]]] = {
    "FOLFOX": (42, 14, 6, {"OXALIPLATIN": 85, **_FLUOROURACIL}),
    "CAPOX": (38, 21, 4, {"OXALIPLATIN": 130, "CAPECITABINE": 28_000}),
    "5-FU/LV": (8, 14, 6, _FLUOROURACIL),
    "Capecitabine": (12, 21, 4, {"CAPECITABINE": 35_000}),
}
# The mean answer to each symptom's questions.
_BURDEN = {
    "NAUSEA": 0.9, "VOMITING": 0.1, "DIARRHOEA": 0.8, "SHORTNESS_OF_BREATH": 0.05, "HAND_FOOT_SYNDROME": 0.0,
    "NUMBNESS_TINGLING": 0.9, "GENERAL_PAIN": 0.4, "MUSCLE_PAIN": 0.3, "FATIGUE": 1.0,
}  # fmt: skip


def _fill_forms(person: Subject) -> None:
    arm, randomized = person.allocate({RT: 1, UC: 1}), person.enters(date(2018, 2, 23), date(2021, 9, 29))
    regimen = person.choose({name: details[0] for name, details in _REGIMENS.items()})
    months = person.choose({3: 4, 6: 6})
    age = min(max(round(person.random.gauss(55, 13)), 21), 88)
    person.add(DM, ARM=arm, AGE=age, SITEID=person.choose({"Site A": 6, "Site B": 2, "Site C": 2}))
    person.add(RAND, RANDDTC=randomized, DURATION=months, REGIMEN=regimen)
    if not person.one_in(60, 17):
        baseline = person.add(BL)
        if float(baseline["BMI"]) < 14:  # the normal distribution's tail, which no one in a training trial has
            baseline["BMI"] = "14"
    cycles = _chemotherapy(person, regimen, months, randomized)
    if not person.one_in(30, 11):
        _symptoms(person, {cycle: day for cycle, day in cycles.items() if day >= randomized})
    if arm == RT:
        sessions = 2 * (months * 4 + 2)
        person.add(TRAIN, PLANNED=sessions, DONE=round(sessions * person.random.betavariate(2.6, 1.1)))
    ending = person.choose({"COMPLETED": 86, "WITHDRAWAL BY SUBJECT": 8, "LOST TO FOLLOW-UP": 4, "OTHER": 2})
    person.add(DS, DSDECOD=ending, DSSTDTC=max(randomized, *cycles.values()) + person.days(14, 40))


def _chemotherapy(person: Subject, regimen: str, months: int, randomized: date) -> dict[int, date]:
    _, interval, per_quarter, planned = _REGIMENS[regimen]
    doses, number = {agent: float(dose) for agent, dose in planned.items()}, per_quarter * months // 3
    for agent in planned:
        person.add(PLAN, EXTRT=agent, CYCLES=number, INTERVAL=interval)
    day, cycles = randomized + person.days(-2 * interval + 1, 7), {}
    for cycle in range(1, 1 + (1 if person.one_in(90, 40) else number)):
        cycles[cycle] = day
        for agent, dose in doses.items() if not person.one_in(90, 70) else ():
            person.add(EX, EXTRT=agent, VISITNUM=cycle, EXSTDTC=day, EXDOSE=0 if person.chance(0.015) else dose)
        if person.chance(0.025):
            break
        for agent in list(doses):
            doses[agent] = round(doses[agent] * (0.8 if person.chance(0.07) else 1), 1)
            if agent in ("OXALIPLATIN", "BOLUS 5-FU") and person.chance(0.012 * cycle):
                del doses[agent]
        if "CAPECITABINE" in doses and person.chance(0.01):
            doses = {
                "INFUSED 5-FU": 2400.0,
                **{agent: dose for agent, dose in doses.items() if agent != "CAPECITABINE"},
            }
        day += timedelta(interval + person.choose({0: 80, -1: 3, 1: 4, 7: 11, 14: 2}))
    return cycles


def _symptoms(person: Subject, cycles: dict[int, date]) -> None:
    frailty = person.random.gauss(-0.35, 0.45)
    own = {symptom: burden + frailty + person.random.gauss(0, 0.5) for symptom, burden in _BURDEN.items()}
    for cycle in person.some(dict.fromkeys(cycles, 0.85)):
        rows, absent = [], set()
        for item in PRO_CTCAE.items:
            symptom = item[:-2]
            answer = min(max(round(own[symptom] + 0.03 * cycle + person.random.gauss(0, 0.65)), 0), 4)
            blank = symptom in absent or person.chance(0.002)
            rows.append({"QSTESTCD": item, "QSSTRESN": "" if blank else str(answer)})
            if answer == 0 and not any(row["QSTESTCD"][:-2] == symptom for row in rows[:-1]):
                absent.add(symptom)
        day = None if person.chance(0.003) else cycles[cycle] + person.days(-1, 2)
        person.add_each(QS, rows, QSCAT=PRO_CTCAE.name, VISITNUM=cycle, QSDTC=day)


SIMULATOR = Simulator(_fill_forms, subjects=183, seed=1)
