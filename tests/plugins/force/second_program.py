"""FORCE's participant-level values, programmed a second time from the plan and its declared readings.

It shares no code with the core or the plugin, so that a mistake must be made twice to pass. Keep it that way: settle a
disagreement from the plan, whose sections the comments cite. It reads an export whose doses all have a size and a
calendar date and are entered once, under the default settings. Its arithmetic is exact, so an RDI at a cut point is not
under it.
"""

import csv
from collections import defaultdict, namedtuple
from datetime import date
from fractions import Fraction
from itertools import product

TABLES = ["dm", "rand", "plan", "ex", "qs"]
# The questions on each symptom, in order: frequency, severity, interference.
QUESTIONS = {
    "NAUSEA": "FS",
    "VOMITING": "FS",
    "DIARRHOEA": "F",
    "SHORTNESS_OF_BREATH": "SI",
    "HAND_FOOT_SYNDROME": "S",
    "NUMBNESS_TINGLING": "SI",
    "GENERAL_PAIN": "FSI",
    "MUSCLE_PAIN": "FSI",
    "FATIGUE": "SI",
}
# Basch et al., Clin Trials 2021;18:104-114, as the R package ProAE scores it. A first answer of 0 is grade 0. Each
# list holds the first answers 1 to 4, and each further answer, 0 to 4, picks from what is left.
GRADES = {
    "F": [1, 1, 2, 3],
    "S": [1, 2, 3, 3],
    "FS": ["11122", "11222", "11233", "11233"],
    "SI": ["11122", "11223", "12233", "22233"],
    "FSI": [
        ["01122", "11122", "12223", "22233", "22333"],
        ["01122", "11122", "22233", "22233", "22333"],
        ["11122", "11122", "22233", "22333", "22333"],
        ["11122", "11223", "22233", "22333", "22333"],
    ],
}
MODERATE = 2
EIGHT = [symptom for symptom in QUESTIONS if symptom != "MUSCLE_PAIN"]
# 2.2 A, with the reading symptom-groups.
OUTCOMES = {
    "ANYTOX": EIGHT,
    **{symptom: [symptom] for symptom in QUESTIONS},
    "GI": ["NAUSEA", "VOMITING", "DIARRHOEA"],
    "HANDFOOT": ["HAND_FOOT_SYNDROME", "NUMBNESS_TINGLING"],
    "GENERAL": ["GENERAL_PAIN", "FATIGUE", "SHORTNESS_OF_BREATH"],
}

Dose = namedtuple("Dose", "cycle day amount")
Form = namedtuple("Form", "day answers grades possible")


def read_participants(folder):
    records = defaultdict(lambda: {table: [] for table in TABLES})
    for table in TABLES:
        with (folder / f"{table}.csv").open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                records[row["USUBJID"]][table].append(row)
    return [Participant(name, own) for name, own in records.items() if own["dm"]]


def composite_grade(questions, answers):
    """1.2. After a first answer of 0 the other questions do not count."""
    if answers[0] == 0:
        return 0
    grade = GRADES[questions][answers[0] - 1]
    for answer in answers[1:]:
        grade = grade[answer]
    return int(grade)


def possible_grades(questions, answers):
    """Every grade that some way of filling in the skipped answers would give."""
    ways = product(*(range(5) if answer is None else [answer] for answer in answers))
    return {composite_grade(questions, way) for way in ways}


def count_toxic(forms, symptoms):
    """How many of the symptoms were ever moderate or severe; None if that was never known of any."""
    graded, toxic = False, set()
    for form in forms:
        for symptom in symptoms:
            if min(form.possible[symptom]) >= MODERATE:
                graded = True
                toxic.add(symptom)
            elif max(form.possible[symptom]) < MODERATE:
                graded = True
    return len(toxic) if graded else None


class Participant:
    """A `day` is the number of days since randomization."""

    def __init__(self, name, records):
        self.id, self.records = name, records
        self.arm = records["dm"][0]["ARM"]
        self.itt = bool(records["rand"])  # 2.2
        self.randomized = date.fromisoformat(records["rand"][0]["RANDDTC"])

        parts = defaultdict(list)
        for row in records["ex"]:
            parts[row["EXTRT"], int(row["VISITNUM"])].append((self.day(row["EXSTDTC"]), Fraction(row["EXDOSE"])))
        self.doses = defaultdict(list)
        for (agent, cycle), rows in parts.items():  # the reading dose-records
            self.doses[agent].append(Dose(cycle, min(day for day, _ in rows), sum(amount for _, amount in rows)))
        self.planned = {row["EXTRT"]: (int(row["CYCLES"]), int(row["INTERVAL"])) for row in records["plan"]}
        self.rdi = {agent: self.relative_intensity(agent) for agent in self.planned}
        counted = [rdi for agent, rdi in self.rdi.items() if agent != "LEUCOVORIN"]  # the reading ardi-agents
        self.ardi = sum(counted) / len(counted) if counted and self.doses else None

        self.all_forms = self.read_forms()
        self.forms = {}  # by cycle and number in it, with the reading symptom-forms
        for (cycle, day), form in self.all_forms.items():
            early = day < 0 if day is not None else bool(self.doses) and cycle < self.first_cycle().cycle
            if not early:
                self.forms[cycle, 1 + sum(earlier == cycle for earlier, _ in self.forms)] = form
        self.ever = {}  # 2.2 A
        for outcome, symptoms in OUTCOMES.items():
            count = count_toxic(self.forms.values(), symptoms)
            self.ever[outcome] = None if count is None else min(count, 1)
        self.count = count_toxic(self.forms.values(), EIGHT)  # 2.2 B
        self.by_form = {}  # 2.2 C: weeks and count
        for key, form in self.forms.items():
            if (count := count_toxic([form], EIGHT)) is not None:
                self.by_form[key] = (None if form.day is None else Fraction(form.day, 7), count)

    def day(self, text):
        return (date.fromisoformat(text) - self.randomized).days if text else None

    def given(self, agent):
        return sorted(dose for dose in self.doses.get(agent, []) if dose.day >= 0 and dose.amount > 0)

    def first_cycle(self):
        """1.1: the first after randomization, whichever agents it had. With missed-cycles, it may have no row."""
        doses = sorted(dose for doses in self.doses.values() for dose in doses)
        before, after = [it for it in doses if it.day < 0], [it for it in doses if it.day >= 0]
        if not after:
            return Dose(before[-1].cycle + 1, None, 0)
        interval = min(interval for _, interval in self.planned.values())
        first = after[0]
        for cycle in range(first.cycle - 1, before[-1].cycle if before else 0, -1):
            day = first.day - interval
            due = before[-1].day + (cycle - before[-1].cycle) * interval if before else day
            if due >= 0:
                first = Dose(cycle, day, 0)
        return first

    def relative_intensity(self, agent):
        """1.1, in percent, with the readings standard-intensity, missed-cycles and changes-of-regimen."""
        if not self.doses:
            return None
        given = self.given(agent)
        if not given:
            return Fraction(0)
        last_planned, interval = self.planned[agent]
        first = self.first_cycle()
        cycles = last_planned - first.cycle + 1
        standard = given[0].amount * cycles / ((cycles - 1) * interval + 1)
        missed = max(last_planned - given[-1].cycle, 0)
        delivered = sum(dose.amount for dose in given) / (given[-1].day - first.day + 1 + missed * interval)
        return 100 * delivered / standard

    def read_forms(self):
        answers = defaultdict(dict)
        for row in sorted(self.records["qs"], key=lambda row: (not row["QSDTC"], row["QSDTC"])):
            if row["QSSTRESN"]:
                answers[int(row["VISITNUM"]), self.day(row["QSDTC"])][row["QSTESTCD"]] = int(row["QSSTRESN"])
        forms = {}
        for (cycle, day), items in answers.items():
            form = forms[cycle, day] = Form(day, {}, {}, {})
            for symptom, questions in QUESTIONS.items():
                form.answers[symptom] = [items.get(f"{symptom}_{question}") for question in questions]
                form.possible[symptom] = possible_grades(questions, form.answers[symptom])
                if len(form.possible[symptom]) == 1:
                    (form.grades[symptom],) = form.possible[symptom]
        return forms
