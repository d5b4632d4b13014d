"""The symptom forms, with some forms and answers left out."""

from datetime import date

from sap_force.inputs import QS
from sapkit.instruments import PRO_CTCAE
from sapkit.simulate import Subject

# The mean answer to each symptom's questions.
_BURDEN = {
    "NAUSEA": 0.9,
    "VOMITING": 0.1,
    "DIARRHOEA": 0.8,
    "SHORTNESS_OF_BREATH": 0.05,
    "HAND_FOOT_SYNDROME": 0.0,
    "NUMBNESS_TINGLING": 0.9,
    "GENERAL_PAIN": 0.4,
    "MUSCLE_PAIN": 0.3,
    "FATIGUE": 1.0,
}


def report_symptoms(person: Subject, cycles: dict[int, date]) -> None:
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
