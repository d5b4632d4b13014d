"""CO.26's patient-level values, programmed a second time from the plan and its declared readings.

It shares no code with the core or the plugin, so that a mistake must be made twice to pass. Keep it that way: settle a
disagreement from the plan, whose sections the comments cite. It reads a clean export with calendar dates, under the
default settings.
"""

import csv
import tomllib
from collections import defaultdict
from datetime import date, timedelta
from fractions import Fraction

ACTIVE, BSC = "DURVA+TREME", "BSC"
TABLES = ["dm", "rand", "ex", "sv", "tr", "rs", "bor", "prog", "tx", "ae", "lb", "qs", "eot", "ds"]
PLANNED_WEEKLY_DOSE = {"DURVALUMAB": Fraction(375), "TREMELIMUMAB": Fraction("18.75")}  # 7.5.3
CONTACT_FORMS = {"BSC", "POST-TREATMENT", "FOLLOW-UP", "SHORT", "MINIMAL"}  # 7.6.1
ON_TREATMENT_FORMS = {"TREATMENT", "POST-TREATMENT"}  # 7.7.1
NOT_GRADED = 0  # an adverse event with no grade ranks below any graded one

# CTCAE 4.03: where grades 2, 3 and 4 begin. Grade 1 begins at the limit of normal.
LIMITS = {
    "HGB-LOW": {"g/L": "100 80", "g/dL": "10 8", "mmol/L": "6.2 4.9"},
    "PLAT-LOW": {"10^9/L": "75 50 25", "/mm3": "75000 50000 25000"},
    "CA-LOW": {"mmol/L": "2 1.75 1.5", "mg/dL": "8 7 6"},
    "CA-HIGH": {"mmol/L": "2.9 3.1 3.4", "mg/dL": "11.5 12.5 13.5"},
}
# Where grades 1 and up begin, as multiples.
TIMES_UPPER_LIMIT = {"ALT-HIGH": "1 3 5 20", "CREAT-HIGH": "1 1.5 3 6"}
TIMES_BASELINE = {"CREAT-HIGH": "1 1.5 3"}
LAB_TERMS = [*LIMITS, *TIMES_UPPER_LIMIT]

# 7.9.1
FUNCTIONS = {"PF": [1, 2, 3, 4, 5], "RF": [6, 7], "EF": [21, 22, 23, 24], "CF": [20, 25], "SF": [26, 27]}
SYMPTOMS = {
    "FA": [10, 12, 18],
    "NV": [14, 15],
    "PA": [9, 19],
    "DY": [8],
    "SL": [11],
    "AP": [13],
    "CO": [16],
    "DI": [17],
    "FI": [28],
}
SCALES = FUNCTIONS | {"QL": [29, 30]} | SYMPTOMS
# 7.9.2, in days elapsed since randomization
WINDOWS = {
    "Baseline": range(-14, 1),
    "Week 4": range(2 * 7, 6 * 7),
    "Week 8": range(6 * 7, 10 * 7),
    "Week 12": range(10 * 7, 14 * 7),
    "Week 16": range(14 * 7, 20 * 7),
    "Week 24": range(20 * 7, 28 * 7),
}


def read_patients(folder):
    cutoff = tomllib.loads((folder / "study.toml").read_text(encoding="utf-8"))["cutoff"]
    records = defaultdict(lambda: {table: [] for table in TABLES})
    for table in TABLES:
        with (folder / f"{table}.csv").open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                records[row["USUBJID"]][table].append(row)
    return [Patient(subject, own, cutoff) for subject, own in records.items() if own["dm"]]


def impute(text, cap):
    """7.2: the 15th, or 1 July. Only an imputed date is capped."""
    if not text:
        return None
    if len(text) == len("2017"):
        return min(date.fromisoformat(f"{text}-07-01"), cap)
    if len(text) == len("2017-03"):
        return min(date.fromisoformat(f"{text}-15"), cap)
    return date.fromisoformat(text)


def timed(start, end, event):
    """Days counting both ends, and whether they are censored. An end before the start is day 1."""
    return max((end - start).days + 1, 1), not event


def numbers(text):
    return [Fraction(word) for word in text.split()]


def lab_grade(term, row, baseline):
    """The highest grade whose limit is passed. Without the normal limit, a result that passes none has no grade."""
    value = Fraction(row["LBSTRESN"])
    low = term.endswith("LOW")
    text = row["LBSTNRLO" if low else "LBSTNRHI"]
    normal = Fraction(text) if text else None
    limits = []
    if term in LIMITS:
        limits += enumerate(numbers(LIMITS[term][row["LBSTRESU"]]), start=2)
    if normal is not None:
        limits += enumerate([normal * times for times in numbers(TIMES_UPPER_LIMIT.get(term, "1"))], start=1)
    if baseline is not None:
        limits += enumerate([baseline * times for times in numbers(TIMES_BASELINE.get(term, ""))], start=1)
    passed = [grade for grade, limit in limits if (value < limit if low else value > limit)]
    return max(passed, default=None if normal is None else 0)


def scale_score(scale, answers):
    """7.9.1: from the mean of the items answered, if at least half are."""
    given = [answers[item] for item in SCALES[scale] if item in answers]
    if 2 * len(given) < len(SCALES[scale]):
        return None
    share = (sum(given) / len(given) - 1) / (6 if scale == "QL" else 3)
    return 100 * (1 - share if scale in FUNCTIONS else share)


class Patient:
    def __init__(self, subject, records, cutoff):
        self.id = subject
        self.records = records
        self.arm = records["dm"][0]["ARM"]
        self.died = impute(records["dm"][0]["DTHDTC"], cutoff)
        self.cap = min(self.died or cutoff, cutoff)
        self.randomized = self.date(records["rand"][0]["RANDDTC"])
        # A dose of 0 was omitted, so it is no infusion.
        self.infusions = [row for row in records["ex"] if Fraction(row["EXDOSE"]) > 0]

        self.treated_arm = self.arm_as_treated()
        self.on_treatment = not self.died and any(map(self.goes_on, PLANNED_WEEKLY_DOSE))
        self.early_death = self.died_on_or_near_treatment()
        self.modifications = self.modified_doses()
        self.best_response = self.response()
        self.exposure = self.doses()
        self.worst_events = self.worst_by_term([row for row in records["ae"] if row["FORM"] != "BASELINE"])
        self.worst_events_on_treatment = self.worst_by_term(
            [row for row in records["ae"] if row["FORM"] in ON_TREATMENT_FORMS]
        )
        self.worst_labs = self.lab_grades()

        self.questionnaires = self.answers_by_date()
        self.time_points = self.answers_by_time_point()
        self.scores = self.scale_scores()
        self.changes = self.change_scores()
        self.qol_responses = self.responses_by_scale()

        self.populations = self.flags()
        self.times = self.survival_times() | self.deterioration_times()

    def date(self, text):
        return impute(text, self.cap)

    def dates(self, rows, column):
        return [self.date(row[column]) for row in rows if row[column]]

    def arm_as_treated(self):
        """Section 6; None if never treated."""
        if self.infusions:
            return ACTIVE
        if self.arm == ACTIVE:
            return None
        if self.study_drug_on_supportive_care():
            return ACTIVE
        return BSC if any(row["FORM"] == "BSC" for row in self.records["sv"]) else None

    def study_drug_on_supportive_care(self):
        given = (*PLANNED_WEEKLY_DOSE, "BOTH")
        rows = [row for row in self.records["tx"] if row["FORM"] == "BSC"]
        return [row for row in rows if (row.get("STUDYDRG") or row["TXTRT"].upper()) in given]

    def cycles(self, drug):
        """The rows of each cycle in which the drug has any."""
        found = defaultdict(list)
        for row in self.records["ex"]:
            if row["EXTRT"] == drug:
                found[int(row["VISITNUM"])].append(row)
        return found

    def goes_on(self, drug):
        """Whether the drug was begun and, death aside, nothing shows its end."""
        if not any(row["EXTRT"] == drug for row in self.infusions):
            return False
        if any(row["EXTRT"] == drug for row in self.records["eot"]) or self.records["ds"]:
            return False
        if drug == "TREMELIMUMAB" and max(self.cycles(drug)) >= 4:
            return False
        last_dose = max(self.dates(self.infusions, "EXSTDTC"), default=date.max)
        reports = [row for row in self.records["sv"] if row["FORM"] in CONTACT_FORMS - {"BSC"}]
        return not any(day > last_dose for day in self.dates(reports, "SVSTDTC"))

    def died_on_or_near_treatment(self):
        """7.7.4."""
        if not self.died or self.treated_arm != ACTIVE:
            return False
        for row in self.records["eot"]:
            if row["REASON"] == "DEATH" or self.date(row["EOTDTC"]) >= self.died:
                return True
        doses = self.dates(self.infusions, "EXSTDTC") + self.dates(self.study_drug_on_supportive_care(), "TXSTDTC")
        return any(map(self.goes_on, PLANNED_WEEKLY_DOSE)) or any((self.died - day).days <= 28 for day in doses)

    def modified_doses(self):
        """7.5.2: the kinds of modification of each drug, cycle by cycle."""
        found = {}
        for drug, weekly in PLANNED_WEEKLY_DOSE.items():
            found[drug], cycles = set(), self.cycles(drug)
            last_due = 4 if drug == "TREMELIMUMAB" else float("inf")
            for cycle, rows in cycles.items():
                total = sum(Fraction(row["EXDOSE"]) for row in rows)
                if cycle <= last_due and total < 4 * weekly:
                    found[drug].add("reduction" if total else "omission")
                if any(row["DELAY"] == "Y" for row in rows):
                    found[drug].add("delay")
                if any(row["INTERR"] == "Y" for row in rows):
                    found[drug].add("interruption")
            ends = self.dates([row for row in self.records["eot"] if row["EXTRT"] == drug], "EOTDTC")
            for row in self.infusions:
                cycle, day = int(row["VISITNUM"]), self.date(row["EXSTDTC"])
                if cycle not in cycles and cycle <= last_due and (not ends or (day and day < ends[0])):
                    found[drug].add("omission")
        return found

    def flags(self):
        treated = self.treated_arm is not None
        later = [row for row in self.records["tr"] if int(row["VISITNUM"]) > 0]
        scanned = any(row["TRDTC"] or row["TRSTRESN"] or row["TRGRPID"] == "NEW" for row in later)
        return {
            "ITT": True,
            "SAF": treated,
            "EVAL": treated and bool(scanned or self.records["rs"] or self.records["prog"]),  # section 6
            "QOL": "Baseline" in self.time_points and len(self.time_points) > 1,  # 7.9.2
        }

    def response(self):
        """7.6.5: the verified one while on treatment, and the investigator's after it."""
        for row in self.records["bor"]:
            if self.on_treatment:
                return row["VERBOR"] or row["EOTBOR"]
            return row["EOTBOR"] or row["VERBOR"]
        return ""

    def doses(self):
        """7.5.1 and 7.5.3: weeks, cumulative dose, intensity and relative intensity (%) of each drug given."""
        exposure = {}
        for drug, planned in PLANNED_WEEKLY_DOSE.items():
            rows = [row for row in self.infusions if row["EXTRT"] == drug]
            if rows:
                days = self.dates(rows, "EXSTDTC")
                total = sum(Fraction(row["EXDOSE"]) for row in rows)
                cycles = [int(row["VISITNUM"]) for row in rows]
                if any(not row["EXSTDTC"] and int(row["VISITNUM"]) in (min(cycles), max(cycles)) for row in rows):
                    exposure[drug] = (None, total, None, None)
                    continue
                weeks = Fraction((max(days) - min(days)).days + 28, 7)
                exposure[drug] = (weeks, total, total / weeks, 100 * total / weeks / planned)
        return exposure

    def last_known_alive(self):
        """7.6.1: a Treatment Report counts by its infusions, and not by its attendance."""
        contacts = [row for row in self.records["sv"] if row["FORM"] in CONTACT_FORMS]
        return max([self.randomized, *self.dates(contacts, "SVSTDTC"), *self.dates(self.infusions, "EXSTDTC")])

    def last_assessment(self):
        """7.6.3: each assessment has the date of its earliest test, and the latest assessment counts."""
        kind = "TARGET" if any(row["TRGRPID"] == "TARGET" for row in self.records["tr"]) else "NON-TARGET"
        tests = defaultdict(list)
        for row in self.records["tr"]:
            if row["TRGRPID"] == kind and row["TRDTC"]:
                tests[row["VISITNUM"]].append(self.date(row["TRDTC"]))
        return max([self.randomized, *(min(days) for days in tests.values())])

    def survival_times(self):
        start = self.randomized
        times = {"OS": timed(start, self.died or self.last_known_alive(), bool(self.died))}

        failures = self.dates(self.records["prog"], "PROGDTC") + ([self.died] if self.died else [])
        failed = bool(failures)
        end = min(failures) if failed else self.last_assessment()
        times["PFS"] = times["PFSS1"] = times["PFSS2"] = timed(start, end, failed)

        # 7.6.3: therapy counts if it began strictly before any progression or death, even after the last scan.
        therapy = min(self.dates(self.records["tx"], "TXSTDTC"), default=None)
        if therapy and (not failed or therapy < end):
            times["PFSS1"] = timed(start, therapy, False)
            times["PFSS2"] = timed(start, therapy, True)

        # 7.6.7: it ends as PFS does.
        responses = self.dates([row for row in self.records["rs"] if row["RSSTRESC"] in ("CR", "PR")], "RSDTC")
        if self.best_response in ("CR", "PR") and responses:
            times["DOR"] = timed(min(responses), end, failed)
        return times

    @staticmethod
    def worst_by_term(rows):
        worst = {}
        for row in rows:
            grade = int(row["AETOXGR"] or NOT_GRADED)
            worst[row["AEDECOD"]] = max(grade, worst.get(row["AEDECOD"], NOT_GRADED))
        return worst

    def lab_baseline(self, rows):
        """7.1: the last on the baseline form up to the first dose, or up to randomization on BSC or with no dose."""
        first_cycle = min((int(row["VISITNUM"]) for row in self.infusions), default=None)
        first_doses = [row for row in self.infusions if int(row["VISITNUM"]) == first_cycle]
        first_dose = min(self.dates(first_doses, "EXSTDTC"), default=self.randomized)
        limit = first_dose if self.arm == ACTIVE else self.randomized
        last_day, value = date.min, None
        for row in rows:
            day = self.date(row["LBDTC"])
            if row["FORM"] == "BASELINE" and day and last_day <= day <= limit:
                last_day, value = day, Fraction(row["LBSTRESN"])
        return value

    def lab_grades(self):
        """7.7.2: the worst grade on any form after the baseline one."""
        worst = {}
        for term in LAB_TERMS:
            test = term.split("-")[0]
            rows = [row for row in self.records["lb"] if row["LBTESTCD"] == test and row["LBSTRESN"]]
            baseline = self.lab_baseline(rows)
            for row in rows:
                grade = None if row["FORM"] == "BASELINE" else lab_grade(term, row, baseline)
                if grade is not None:
                    worst[term] = max(grade, worst.get(term, 0))
        return worst

    def answers_by_date(self):
        """7.9.3: a questionnaire needs at least one answer."""
        answers = defaultdict(list)
        for row in self.records["qs"]:
            if row["QSSTRESN"] and row["QSDTC"]:
                answers[self.date(row["QSDTC"])].append((int(row["QSTESTCD"][1:]), Fraction(row["QSSTRESN"])))
        return dict(sorted(answers.items()))

    def answers_by_time_point(self):
        """7.9.2: each question's latest answer at baseline and its mean later, with the last questionnaire's date."""
        points = {}
        for point, window in WINDOWS.items():
            days = [day for day in self.questionnaires if (day - self.randomized).days in window]
            given = defaultdict(list)
            for day in days:
                for item, answer in self.questionnaires[day]:
                    given[item].append(answer)
            if days:
                answers = {item: own[-1] if point == "Baseline" else sum(own) / len(own) for item, own in given.items()}
                points[point] = (days[-1], answers)
        return points

    def scale_scores(self):
        scores = {}
        for point, (_, answers) in self.time_points.items():
            for scale in SCALES:
                score = scale_score(scale, answers)
                if score is not None:
                    scores[scale, point] = score
        return scores

    def change_scores(self):
        return {
            (scale, point): score - self.scores[scale, "Baseline"]
            for (scale, point), score in self.scores.items()
            if point != "Baseline" and (scale, "Baseline") in self.scores
        }

    def responses_by_scale(self):
        """7.9.6: any improvement outranks any worsening, and a symptom improves by falling."""
        responses = {}
        for scale in SCALES:
            sign = -1 if scale in SYMPTOMS else 1
            gains = [sign * change for (own, _), change in self.changes.items() if own == scale]
            if gains:
                responses[scale] = "Improved" if max(gains) >= 10 else "Worsened" if min(gains) <= -10 else "Stable"
        return responses

    def deterioration_times(self):
        """7.9.4: the first change of -10 or lower, and else censored at the scale's last change score."""
        times = {}
        for scale in ("PF", "QL"):
            for point, (day, _) in self.time_points.items():
                if (scale, point) in self.changes:
                    worse = self.changes[scale, point] <= -10
                    times[f"TTD{scale}"] = timed(self.randomized, day, worse)
                    if worse:
                        break
        return times

    def questionnaire_expected(self, point):
        """7.9.3: everyone at baseline, and later those known to be alive when the window opens."""
        alive = max([self.died or self.last_known_alive(), *self.questionnaires])
        return point == "Baseline" or alive >= self.randomized + timedelta(WINDOWS[point].start)
