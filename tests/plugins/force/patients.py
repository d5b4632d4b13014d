"""Builds one invented participant's records, and reads what became of them. Day 0 is the day of randomization."""

from datetime import date, timedelta

from trials import dataset, number

RANDOMIZED = date(2018, 3, 5)
FULL = {"OXALIPLATIN": 85, "INFUSED 5-FU": 2400, "BOLUS 5-FU": 400, "LEUCOVORIN": 400}
FIRST_QUESTIONS = [
    "NAUSEA_F",
    "VOMITING_F",
    "DIARRHOEA_F",
    "SHORTNESS_OF_BREATH_S",
    "HAND_FOOT_SYNDROME_S",
    "NUMBNESS_TINGLING_S",
    "GENERAL_PAIN_F",
    "MUSCLE_PAIN_F",
    "FATIGUE_S",
]


def on(day):
    """Text, such as a partial date or a blank, passes as it is."""
    return day if isinstance(day, str) else str(RANDOMIZED + timedelta(day))


def dose(agent, cycle, day, amount):
    return {"EXTRT": agent, "VISITNUM": cycle, "EXSTDTC": on(day), "EXDOSE": amount}


def folfox(given=12, first=0, planned=12, days=None, without=(), **rand):
    """Full doses every 14 days from day `first`. `days` redates cycles, and those `without` have no rows."""
    return {
        "DM": [{"ARM": "RT", "SITEID": "A", "AGE": 55, "SEX": "F"}],
        "RAND": [{"RANDDTC": on(0), "DURATION": 6, "REGIMEN": "FOLFOX", "STAGE": "III"} | rand],
        "BL": [{"FRAILTY": "Not frail", "BMI": 26, "SPPB": 11, "COMORBID": "N", "SMOKING": "Never"}],
        "TRAIN": [{"PLANNED": 50, "DONE": 40}],
        "PLAN": [{"EXTRT": agent, "CYCLES": planned, "INTERVAL": 14} for agent in FULL],
        "EX": [
            dose(agent, cycle, (days or {}).get(cycle, first + 14 * (cycle - 1)), amount)
            for cycle in range(1, given + 1)
            for agent, amount in FULL.items()
            if cycle not in without
        ],
        "QS": [],
        "DS": [],
    }


def amend(patient, agent, cycle, **cells):
    (row,) = [row for row in patient["EX"] if (row["EXTRT"], row["VISITNUM"]) == (agent, cycle)]
    row.update(cells)
    return patient


def form(cycle, day, whole=True, **answers):
    """A `whole` form denies every symptom that `answers` does not mention."""
    answers = dict.fromkeys(FIRST_QUESTIONS if whole else [], 0) | answers
    heading = {"QSCAT": "PRO-CTCAE", "VISITNUM": cycle, "QSDTC": on(day)}
    return [heading | {"QSTESTCD": item, "QSSTRESN": answer} for item, answer in answers.items()]


def value(run, column):
    (row,) = dataset(run, "adsl")
    return number(row[column])


def rdi(run, agent="OXALIPLATIN", column="RDI"):
    (row,) = dataset(run, "adrdi", EXTRT=agent)
    return number(row[column])


def queries(run, *tables):
    """The messages about the participant, in these tables or in any."""
    files = [f"{table}.csv".lower() for table in tables]
    return [it.message for it in run.queries if it.subject and (not files or it.file.lower() in files)]
