"""CO.21's participant-level values, programmed a second time from the plan and its declared readings.

It shares no code with the core or the plugin, so that a mistake must be made twice to pass. Keep it that way: settle a
disagreement from the plan, whose sections the comments cite. It reads a clean export with calendar dates, under the
default settings.
"""

import csv
import tomllib
from collections import defaultdict
from datetime import date
from fractions import Fraction

PA_GHE, GHE = "PA+GHE", "GHE"
TABLES = ["dm", "rand", "bl", "intv", "sess", "sv", "ds", "dd", "rec", "tpaq", "act", "fit", "cm", "qs", "qsdone"]
TABLES += ["lb", "rad"]
MONTHS = [0, 6, 12, 18, 24, 30, 36, 48, 60]
DAYS_IN_MONTH = 30.4375  # 7.1
YEAR_4_AND_5 = {"5A", "5B", "5C", "5D"}  # 7.5.1
CONTACT_FORMS = {"3", *YEAR_4_AND_5, "5S", "5M"}

# 7.8.1.1: what answers 1, 2, 3... score. Item 8 depends on item 7.
SF36_RECODES = {
    **dict.fromkeys(["Q1", "Q6"], (5, 4.4, 3.4, 2, 1)),
    "Q7": (6, 5.4, 4.2, 3.1, 2.2, 1),
    **dict.fromkeys(["Q9A", "Q9D", "Q9E", "Q9H"], (6, 5, 4, 3, 2, 1)),
    **dict.fromkeys(["Q11B", "Q11D"], (5, 4, 3, 2, 1)),
}
# Items, lowest sum, range, norm's mean and SD, and weights in the physical and mental summaries.
SF36_SCALES = {
    "PF": ("3A 3B 3C 3D 3E 3F 3G 3H 3I 3J", 10, 20, 84.52404, 22.89490, 0.42402, -0.22999),
    "RP": ("4A 4B 4C 4D", 4, 4, 81.19907, 33.79729, 0.35119, -0.12329),
    "BP": ("7 8", 2, 10, 75.49196, 23.55879, 0.31754, -0.09731),
    "GH": ("1 11A 11B 11C 11D", 5, 20, 72.21316, 20.16964, 0.24954, -0.01571),
    "VT": ("9A 9E 9G 9I", 4, 20, 61.05453, 20.86942, 0.02877, 0.23534),
    "SF": ("6 10", 2, 8, 83.59753, 22.37642, -0.00753, 0.26876),
    "RE": ("5A 5B 5C", 3, 3, 81.29467, 33.02717, -0.19206, 0.43407),
    "MH": ("9B 9C 9D 9F 9H", 5, 25, 74.84212, 18.01189, -0.22069, 0.48581),
}
# 7.8.1.2: the items that are added, and those that are reversed.
FACIT_SUBSCALES = {
    "PWB": ("", "GP1 GP2 GP3 GP4 GP5 GP6 GP7"),
    "SWB": ("GS1 GS2 GS3 GS4 GS5 GS6 GS7", ""),
    "EWB": ("GE2", "GE1 GE3 GE4 GE5 GE6"),
    "FWB": ("GF1 GF2 GF3 GF4 GF5 GF6 GF7", ""),
    "FS": ("AN5 AN7", "HI7 HI12 AN1 AN2 AN3 AN4 AN8 AN12 AN14 AN15 AN16"),
}
FACIT_SUMS = {"FACTG": "PWB SWB EWB FWB", "TOI": "PWB FWB FS", "FACITF": "PWB SWB EWB FWB FS"}


def read_participants(folder):
    cutoff = tomllib.loads((folder / "study.toml").read_text(encoding="utf-8"))["cutoff"]
    records = defaultdict(lambda: {table: [] for table in TABLES})
    for table in TABLES:
        with (folder / f"{table}.csv").open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                records[row["USUBJID"]][table].append(row)
    return [Participant(subject, own, cutoff) for subject, own in records.items() if own["dm"]]


def impute(text, cap):
    """7.1: the 15th, or 1 July. Only an imputed date is capped."""
    if not text:
        return None
    if len(text) >= 10:
        return date.fromisoformat(text[:10])
    return min(date.fromisoformat(text + ("-15" if len(text) == 7 else "-07-01")), cap)


def present(values):
    return {key: value for key, value in values.items() if value is not None}


def prorated(parts):
    """End of 7.8.1: with at least half of the parts, the missing ones take the mean of the others."""
    known = [part for part in parts if part is not None]
    return sum(known) * len(parts) / len(known) if 2 * len(known) >= len(parts) else None


def band(value, *upper_bounds):
    return None if value is None else sum(value > bound for bound in upper_bounds)


def sf36(answers):
    recodes = dict(SF36_RECODES)
    recodes["Q8"] = (6 if answers["Q7"] == 1 else 5, 4, 3, 2, 1) if "Q7" in answers else (6, 4.75, 3.5, 2.25, 1)
    items = {item: recodes[item][int(raw) - 1] if item in recodes else raw for item, raw in answers.items()}
    scores, physical, mental = {}, 0, 0
    for scale, (numbers, lowest, span, mean, sd, physical_weight, mental_weight) in SF36_SCALES.items():
        total = prorated([items.get(f"Q{number}") for number in numbers.split()])
        if total is not None:
            scores[scale] = (total - lowest) / span * 100
            physical += (scores[scale] - mean) / sd * physical_weight
            mental += (scores[scale] - mean) / sd * mental_weight
    if len(scores) == len(SF36_SCALES):
        scores |= {"PCS": 50 + 10 * physical, "MCS": 50 + 10 * mental}
    return scores


def facit_f(answers):
    scores = {}
    for scale, (added, negative) in FACIT_SUBSCALES.items():
        reversals = [4 - answers[item] if item in answers else None for item in negative.split()]
        scores[scale] = prorated([answers.get(item) for item in added.split()] + reversals)
    for scale, subscales in FACIT_SUMS.items():
        parts = [scores[name] for name in subscales.split()]
        scores[scale] = None if None in parts else sum(parts)
    return present(scores)


def sleep_efficiency(answers):
    """Exact, because the bands' limits are often met. Time in bed runs across midnight."""
    if not answers.keys() >= {"Q1", "Q3", "Q4"}:
        return None
    to_bed, up, slept = (Fraction(str(answers[item])) for item in ("Q1", "Q3", "Q4"))
    in_bed = (up - to_bed) % 24
    return 100 * slept / in_bed if in_bed else None


def psqi(answers):
    """7.8.1.3, with the gaps between bands closed as the reading says."""

    def choice(item):
        return answers[item] - 1 if item in answers else None

    hours, efficiency = answers.get("Q4"), sleep_efficiency(answers)
    scores = {
        "QUALITY": choice("Q9"),
        "LATENCY": band(prorated([band(answers.get("Q2"), 15, 30, 60), choice("Q5A")]), 0, 2, 4),
        "DURATION": None if hours is None else (hours <= 7) + (hours < 6) + (hours < 5),
        "EFFICIENCY": None if efficiency is None else (efficiency <= 85) + (efficiency < 75) + (efficiency < 65),
        "DISTURBANCE": band(prorated([choice(f"Q5{letter}") for letter in "BCDEFGHIJ"]), 0, 9, 18),
        "MEDICATION": choice("Q6"),
        "DAYTIME": band(prorated([choice("Q7"), choice("Q8")]), 0, 2, 4),
    }
    return present(scores | {"PSQI": prorated(list(scores.values()))})


def hads(answers):
    """7.8.1.4: a supplied subscale stands. Anxiety is the odd items and depression the even."""
    scores = {}
    for scale, first in (("HADSA", 1), ("HADSD", 2)):
        scores[scale] = answers.get(scale, prorated([answers.get(f"Q{number}") for number in range(first, 15, 2)]))
    scores["HADS"] = None if None in scores.values() else sum(scores.values())
    return present(scores)


SCORERS = {"SF-36": sf36, "FACIT-F": facit_f, "PSQI": psqi, "HADS": hads}


def oxygen_cost(speed, percent):
    """The ACSM's equations for walking and for running."""
    grade = percent / 100
    return 3.5 + (0.1 * speed + 1.8 * speed * grade if speed <= 134 else 0.2 * speed + 0.9 * speed * grade)


class Participant:
    """`rules` names the less common rules that decided one of this participant's values."""

    def __init__(self, subject, records, cutoff):
        self.id, self.records, self.rules = subject, records, set()
        self.arm = self.field("dm", "ARM")
        self.death = impute(self.field("dm", "DTHDTC"), cutoff)
        self.cap = min(self.death or cutoff, cutoff)
        self.randomized = self.day(self.field("rand", "RANDDTC"))
        self.left = self.how_follow_up_ended()
        self.treated_arm = self.arm_received()
        ended = min(self.day(self.field("intv", "OFFDTC")) or self.cap, self.cap)
        started = impute(self.field("intv", "STARTDTC"), ended) if self.treated_arm else None
        self.baseline_limit = started or self.randomized  # 7.1
        said = "Y" if self.field("bl", "INELIG").lower() == "malignancy at baseline" else "N"
        ticked = records["bl"][0].get("MALIGBL") if records["bl"] else ""
        self.malignancy_at_baseline = self.field("bl", "ELIGIBLE") == "N" and (ticked or said) == "Y"

        contacts = [row["SVSTDTC"] for row in records["sv"] if row["FORM"] in CONTACT_FORMS]
        contacts += [row["DSSTDTC"] for row in records["ds"] if row["DSDECOD"] not in ("DEATH", "COMPLETED")]
        self.last_alive = max([self.randomized, *(self.day(text) for text in contacts if text)])
        self.diseases = self.disease_dates()
        self.dfs_event = min(filter(None, [*self.diseases.values(), self.death]), default=None)
        self.times = {
            "DFS": self.time(self.dfs_event, self.randomized if self.malignancy_at_baseline else self.last_alive),
            "OS": self.time(self.death, self.last_alive),
        }

        self.met_hours = self.total_met_hours()
        self.bmi_changes, self.vo2_changes = self.fitness_changes()

        self.questionnaires = self.questionnaires_by_time_point()
        self.scores, self.changes = self.questionnaire_scores()
        answered = any(row["QSSTRESN"] for row in records["qs"])
        self.populations = {"ITT": True, "SAF": bool(self.treated_arm), "PRO": bool(self.treated_arm) and answered}

    def field(self, table, column):
        return self.records[table][0][column] if self.records[table] else ""

    def day(self, text):
        return impute(text, self.cap)

    def meets(self, rule, condition=True):
        if condition:
            self.rules.add(rule)
        return condition

    def how_follow_up_ended(self):
        """The day of each kind of ending. A later report undoes a loss."""
        left = {}
        for row in self.records["ds"]:
            kind, day = row["DSDECOD"], self.day(row["DSSTDTC"])
            seen_later = day and any(
                self.day(it["SVSTDTC"]) > day for it in self.records["sv"] if len(it["SVSTDTC"]) > 7
            )
            if kind == "WITHDRAWAL BY SUBJECT" or (kind == "LOST TO FOLLOW-UP" and not seen_later):
                left[kind] = day
        return left

    def off_intervention(self):
        in_follow_up = any(row["FORM"].startswith("5") for row in self.records["sv"])
        recorded = self.field("intv", "OFFREAS") or self.field("intv", "OFFDTC")
        return bool(recorded or self.death or self.left or in_follow_up)

    def arm_received(self):
        """Section 6: both arms get the materials, so only a session tells them apart."""
        kinds = ("MANDBS", "MANDPA", "RECPA", "ADDBS", "ADDPA")
        if any(float(row[kind] or 0) for row in self.records["sess"] for kind in kinds):
            return PA_GHE
        answer = self.field("intv", "GHE")
        if answer == "N" or not (answer or self.field("intv", "STARTDTC")):
            return None
        reported = self.records["sess"] or any(row["FORM"] == "3" for row in self.records["sv"])
        return GHE if reported or self.off_intervention() else self.arm

    def disease_dates(self):
        """7.5.1 (1) to (4): a suspicion dates an event, but only once something is definite."""
        definite = {row["KIND"] for row in self.records["rec"] if row["DEFDTC"]}
        dates = {}
        for row in self.records["rec"]:
            kind, suspected, confirmed = row["KIND"], self.day(row["SUSPDTC"]), self.day(row["DEFDTC"])
            if confirmed:
                first_sign = min(confirmed, suspected or confirmed)
                dates[kind] = min(first_sign, dates.get(kind, first_sign))
                self.meets("definite only", not suspected)
                self.meets("suspected after definite", suspected and suspected > confirmed)
                self.meets("partial event date", len(row["SUSPDTC" if first_sign == suspected else "DEFDTC"]) < 10)
            elif self.meets("local confirmed by distant", suspected and kind == "LOCAL" and "DISTANT" in definite):
                dates[kind] = min(suspected, dates.get(kind, suspected))
            else:
                self.meets("never confirmed")
        return dates

    def time(self, event, censored):
        """Days, counting both ends, and whether they are censored."""
        return max(((event or censored) - self.randomized).days + 1, 1), event is None

    def why_censored(self, endpoint):
        """Tables 16 and 19: the first row that applies."""
        if endpoint == "DFS" and self.malignancy_at_baseline:
            return "Malignancy at baseline"
        if "WITHDRAWAL BY SUBJECT" in self.left:
            return "Consent withdrawal"
        if "LOST TO FOLLOW-UP" in self.left:
            return "Lost to follow-up"
        return "Alive without recurrence or new primary malignancy" if endpoint == "DFS" else "Still alive"

    def too_late_for_baseline(self, row, column):
        return row["MONTH"] == "0" and row[column] and self.day(row[column]) > self.baseline_limit

    def total_met_hours(self):
        """7.5.3"""
        totals = {}
        for form in self.records["tpaq"]:
            if form["DONE"] != "Y" or self.meets("late baseline TPAQ", self.too_late_for_baseline(form, "TPAQDTC")):
                continue
            activities = [row for row in self.records["act"] if row["MONTH"] == form["MONTH"]]
            self.meets("no activity", not activities)
            activities = [row for row in activities if "0" not in (row["MET"], row["HOURS"], row["FREQ"])]
            complete = all(row[factor] for row in activities for factor in ("MET", "HOURS", "FREQ", "PERIOD"))
            if self.meets("activity lacks a factor", not complete):
                continue
            totals[int(form["MONTH"])] = sum(
                float(row["MET"]) * float(row["HOURS"]) * float(row["FREQ"]) / (4.33 if row["PERIOD"] == "M" else 1)
                for row in activities
            )
        return totals

    def before(self, day, month):
        return day is not None and (day - self.randomized).days < month * DAYS_IN_MONTH

    def followed_to(self, month):
        ends = (self.death or self.last_alive, self.left.get("WITHDRAWAL BY SUBJECT"))
        return not any(self.before(day, month) for day in ends)

    def why_no_met_hours(self, month):
        """Table 22: what the form says comes before what the dates suggest."""
        for form in self.records["tpaq"]:
            if int(form["MONTH"]) == month and (form["DONE"] == "Y" or form["REASON"]):
                return form["REASON"] or "Completed, but with no usable total"
        # 7.5.3 stops asking at a recurrence, so a later death is not the reason.
        if self.before(min(self.diseases.values(), default=None), month):
            return "Recurrence or new primary before the time point"
        if self.before(self.death, month):
            return "Died before the time point"
        if not self.followed_to(month):
            return "Not followed to the time point"
        return "No reason recorded"

    def vo2_max(self, test):
        """7.5.4.1: as recorded, or else the line through the last two stages, at the highest heart rate."""
        if test["VO2MAX"]:
            return float(test["VO2MAX"])
        stages = [test[f"{name}{stage}"] for stage in (1, 2) for name in ("SPEED", "GRADE", "HR")]
        age = self.field("dm", "AGE")
        if not all([*stages, age]):
            return None
        speed1, grade1, rate1, speed2, grade2, rate2 = map(float, stages)
        if self.meets("equal heart rates", rate1 == rate2):
            return None
        self.meets("VO2 max estimated")
        self.meets("running", speed2 > 134)
        cost1, cost2 = oxygen_cost(speed1, grade1), oxygen_cost(speed2, grade2)
        highest_rate = 220 - (float(age) + int(test["MONTH"]) / 12)  # by the age at the time point
        return cost2 + (cost2 - cost1) / (rate2 - rate1) * (highest_rate - rate2)

    def tests_at(self, month):
        """7.1: the closest first. At baseline, only those up to the first day of treatment."""
        target = self.randomized.toordinal() + month * DAYS_IN_MONTH if month else self.baseline_limit.toordinal()
        dated, undated = [], []
        for row in self.records["fit"]:
            if int(row["MONTH"]) == month and not self.too_late_for_baseline(row, "FITDTC"):
                (dated if row["FITDTC"] else undated).append(row)
        dated.sort(key=lambda row: (abs(self.day(row["FITDTC"]).toordinal() - target), row["FITDTC"]))
        return dated + undated

    def fitness_changes(self):
        """7.5.4: the changes in BMI and in VO2 max, by month."""
        bmi, vo2 = {}, {}
        blocked = [row for row in self.records["cm"] if row["CMCAT"] == "Beta blocker"]
        height = next((float(test["HEIGHT"]) for test in self.tests_at(0) if test["HEIGHT"]), None)
        for month in MONTHS:
            tests = self.tests_at(month)
            for test in tests:
                if test["WEIGHT"] and (test["HEIGHT"] or height):
                    bmi.setdefault(month, float(test["WEIGHT"]) / (float(test["HEIGHT"] or height) / 100) ** 2)
            value = next((it for it in map(self.vo2_max, tests) if it is not None), None)
            when = "later" if month else "at baseline"
            if value is None or self.meets(f"negative VO2 max {when}", value < 0):
                continue
            # 7.5.4.1 looks at the baseline report and at this time point's Intervention Report only.
            if month:
                on_blocker = any(row["FORM"] == "3" and row["MONTH"] == str(month) for row in blocked)
            else:
                on_blocker = any(row["FORM"] == "1" for row in blocked)
            if not self.meets(f"beta blocker {when}", on_blocker):
                vo2[month] = value
        return [{month: it[month] - it[0] for month in it if month and 0 in it} for it in (bmi, vo2)]

    def questionnaires_by_time_point(self):
        """7.8.2: a questionnaire takes the time point of the report that has its date."""
        months = {}
        for row in self.records["qsdone"]:
            if row["FORM"] in ("1", "3", *YEAR_4_AND_5) or (row["FORM"], row["QSCAT"]) == ("5S", "SF-36"):
                months[row["QSCAT"], self.day(row["QSDTC"])] = 0 if row["FORM"] == "1" else int(row["MONTH"])
            else:
                self.meets("questionnaire on another form")
        forms = defaultdict(dict)
        for row in self.records["qs"]:
            if row["QSSTRESN"] and row["QSDTC"]:
                forms[row["QSCAT"], row["QSDTC"]][row["QSTESTCD"]] = float(row["QSSTRESN"])
        chosen = {}
        for (name, text), answers in sorted(forms.items(), key=lambda form: self.day(form[0][1])):
            month = months.get((name, self.day(text)))
            if not self.meets("questionnaire matches no report", month is None):
                self.meets("two questionnaires at a time point", (name, month) in chosen)
                if month or self.day(text) <= self.baseline_limit or (name, 0) not in chosen:
                    chosen[name, month] = answers
        return chosen

    def questionnaire_scores(self):
        scores, changes = {}, {}
        for (name, month), answers in self.questionnaires.items():
            for scale, score in SCORERS[name](answers).items():
                scores[name, scale, month] = score
        for (name, scale, month), score in scores.items():
            if month and (name, scale, 0) in scores:
                changes[name, scale, month] = score - scores[name, scale, 0]
        return scores, changes

    def questionnaire_expected(self, name, month):
        """7.8 and 7.8.3: only the SF-36 goes on after a recurrence or new primary."""
        if (name, month) in self.questionnaires:
            return True
        if name != "SF-36" and self.before(self.dfs_event, month):
            return False
        reported = any(row["MONTH"] == str(month) for row in self.records["sv"])
        return reported or self.followed_to(month)

    def baseline_lab_days(self):
        """7.1: each test's last result up to the first day of treatment, however old it is."""
        days = {}
        for row in self.records["lb"]:
            day, test = self.day(row["LBDTC"]), row["LBTESTCD"]
            usable = row["LBSTRESN"] and (test, row["LBFAST"]) != ("GLUC", "N")
            if usable and row["FORM"] == "1" and day and day <= self.baseline_limit:
                days[test] = max(day, days.get(test, day))
        return days

    def reports(self, forms):
        """7.6.3 and 7.7: those of a period, which ends with the visit at 5 years."""
        found = []
        for row in self.records["sv"]:
            last_month = 66 if row["MONTH"] == "60" else 63
            in_time = int(row["MONTH"] or 0) <= 60 and self.before(self.day(row["SVSTDTC"]), last_month)
            if row["FORM"] in forms and in_time:
                found.append(row)
        return found

    def any_record(self, table, forms):
        """Tables 36 and 39. Without a report, the answer is not known."""
        if any(row["FORM"] in forms for row in self.records[table]):
            return "Yes"
        return "No" if self.reports(forms) else None

    def ever(self, question, forms):
        answers = {row[question] for row in self.reports(forms)}
        return "Yes" if "Y" in answers else "No" if "N" in answers else None
