"""ALTAIR's subject-level values, programmed a second time from the plan and its declared readings.

It shares no code with the core or the plugin, so that a mistake must be made twice to pass. Keep it that way: settle a
disagreement from the plan, whose sections the comments cite. It reads an export with full calendar dates and no
adjudication, under the default settings.
"""

import csv
import tomllib
from collections import defaultdict
from datetime import date, timedelta
from fractions import Fraction

TABLES = ["dm", "enrl", "review", "ex", "eot", "ctdna", "exam", "rel", "cancer", "surv", "tx", "ae", "lb"]
CENSORED, EVENT, COMPETING = 0, 1, 2
IMAGING = {"Chest CT", "Abdominal CT", "Pelvic CT", "MRI", "Other imaging"}  # 4.2 (2): not colonoscopy
TUMOR_MARKERS = {"CEA", "CA199"}
PLANNED_INTENSITY = Fraction(35 * 2 * 10, 4)  # 9.3, in mg/m2 a week
PER_BILLION_A_LITER = {"10^9/L": 1, "/mm3": 1000}
WORDS_FOR_NONE = {"", "none", "no", "not applicable", "なし"}
AT_END, AFTER_END = "Discontinuation or completion", "30 days after"


def read_subjects(folder):
    records = defaultdict(lambda: {table: [] for table in TABLES})
    for table in TABLES:
        with (folder / f"{table}.csv").open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                records[row["USUBJID"]][table].append(row)
    cutoff = tomllib.loads((folder / "study.toml").read_text(encoding="utf-8"))["cutoff"]
    return [Subject(subject, own, cutoff) for subject, own in records.items() if own["dm"]]


def day(text):
    """4.1 imputes nothing, so a partial date is missing."""
    return date.fromisoformat(text) if len(text) == len("yyyy-mm-dd") else None


def dates(rows, *columns):
    return [when for row in rows for column in columns if (when := day(row[column]))]


def shift(when, days):
    return when + timedelta(days)


def ends_dfs1(cancer):
    """4.2 (3)"""
    return cancer["TYPE"] == "Colorectal" and cancer["MUCOSAL"] != "Y"


def ends_dfs2(cancer):
    """4.2 (4), with the reading second-cancers."""
    if cancer["TYPE"] in ("Gastric", "Colorectal", "Esophageal"):
        return cancer["MUCOSAL"] != "Y"
    if cancer["TYPE"] == "Cervical":
        return cancer["RESECTED"] != "Y"
    return cancer["TYPE"] != "Basal or squamous cell skin"


class Subject:
    def __init__(self, subject, records, cutoff):
        self.id, self.records, self.cutoff = subject, records, cutoff
        self.arm = self.value("dm", "ARM")
        self.enrolled = day(self.value("enrl", "ENRLDTC"))
        self.died = day(self.value("dm", "DTHDTC"))
        self.ended, self.end_reason = day(self.value("eot", "EOTDTC")), self.value("eot", "REASON")
        # A row with no dose taken is no administration, but one of unknown size is.
        # A course has one row for each dose level.
        self.doses = [row for row in records["ex"] if "0" not in (row["NDOSES"], row["EXDOSE"])]
        self.course_starts = {}
        for row in sorted(self.doses, key=lambda row: row["EXSTDTC"]):
            self.course_starts.setdefault(int(row["VISITNUM"]), day(row["EXSTDTC"]))

        self.populations = self.find_populations()
        # Each is days, cause, and what decided.
        self.times = {
            "DFS1": self.disease_free_survival(ends_dfs1),
            "DFS2": self.disease_free_survival(ends_dfs2),
            "OS": self.overall_survival(),
            "TTC": self.time_to_conversion(),
        }
        self.state = self.find_state()
        self.converted, self.conversion_rule = self.conversion()
        self.exposure = self.find_exposure()
        self.baseline_cea = self.find_baseline_cea()
        self.high_lymphocytes = self.find_high_lymphocytes()
        self.neutrophil_results = self.find_neutrophil_results()
        self.neutrophils = self.neutrophils_by_time_point()

    def value(self, table, column):
        return self.records[table][0][column] if self.records[table] else ""

    def find_populations(self):
        """3, with the reading that the FAS and SP lie within ITT."""
        itt = not self.value("review", "ITTEXCL")
        treated = itt and bool(self.doses)
        coded, reason = self.value("review", "INELIG"), self.value("review", "FASEXCL")
        ineligible = coded == "Y" if coded else reason.lower() not in WORDS_FOR_NONE
        return {"ITT": itt, "FAS": treated and not ineligible, "SAF": treated}

    def find_state(self):
        """8.1, with the reading end-of-treatment."""
        if self.end_reason:
            return "completed" if self.end_reason == "COMPLETED" else "discontinued"
        if not self.doses:
            return "untreated"
        last_dose, surveys = (
            max(dates(self.doses, "EXENDTC")),
            sorted(self.records["surv"], key=lambda it: it["SURVDTC"]),
        )
        lost = bool(surveys) and surveys[-1]["LOST"] == "Y"
        moved_on = any(when > last_dose for when in dates(self.records["tx"], "TXSTDTC"))
        if not (self.died or lost or moved_on or (self.cutoff - last_dose).days >= 56):
            return "on treatment"
        return "completed" if len(self.completed_courses()) >= 6 else "discontinued"

    def completed_courses(self):
        return {row["VISITNUM"] for row in self.doses if row["COMPLETE"] == "Y"}

    def ctdna_by_day(self):
        """The reading ctdna-repeats: each day's result, in which a positive prevails over a negative."""
        found = {}
        for result in ("Negative", "Positive"):
            for row in self.records["ctdna"]:
                if row["RESULT"] == result:
                    found[day(row["CTDTC"])] = result
        return found

    def outcome(self, when, cause, why):
        return max((when - self.enrolled).days, 0) + 1, cause, why

    def first_failure(self, counts):
        """4.2 (3), (4): the date and kind of the first event, if any. On one day, the plan's order names it."""
        found = [(when, "relapse") for when in dates(self.records["rel"], "IMGDTC", "PATHDTC")]
        cancers = [row for row in self.records["cancer"] if counts(row)]
        found += [(when, "cancer") for when in dates(cancers, "CADTC") if when > self.enrolled]
        if self.died:
            found.append((self.died, "death"))
        return min(found, key=lambda it: it[0], default=(None, None))

    def disease_free_survival(self, counts):
        when, kind = self.first_failure(counts)
        if when:
            return self.outcome(when, EVENT, kind)
        scans = dates([row for row in self.records["exam"] if row["METHOD"] in IMAGING], "EXAMDTC")
        if scans and max(scans) >= self.enrolled:
            return self.outcome(max(scans), CENSORED, "last imaging")
        return self.outcome(self.enrolled, CENSORED, "no imaging")

    def last_known_alive(self):
        """4.2 (1): only these dates confirm survival; doses, adverse events and other tests do not."""
        markers = [row for row in self.records["lb"] if row["LBTESTCD"] in TUMOR_MARKERS]
        found = [(when, "survey") for when in dates(self.records["surv"], "SURVDTC")]
        found += [(when, "marker") for when in dates(markers, "LBDTC")]
        found += [(when, "ctDNA") for when in dates(self.records["ctdna"], "CTDTC")]
        found += [(when, "examination") for when in dates(self.records["exam"], "EXAMDTC")]
        found += [(when, "post-treatment") for when in dates(self.records["tx"], "TXSTDTC")]
        return max([*found, (self.enrolled, "enrollment")], key=lambda it: it[0])

    def overall_survival(self):
        """4.2 (5)"""
        if self.died:
            return self.outcome(self.died, EVENT, "death")
        when, source = self.last_known_alive()
        return self.outcome(when, CENSORED, source)

    def time_to_conversion(self):
        """10.2.6. By the reading fine-gray-ties, a conversion wins a tie with a competing event."""
        negatives = [when for when, result in self.ctdna_by_day().items() if result == "Negative"]
        converted = min((when for when in negatives if when > self.enrolled), default=None)
        failed, kind = self.first_failure(ends_dfs1)
        if converted and (not failed or converted <= failed):
            return self.outcome(converted, EVENT, "tie" if converted == failed else "conversion")
        if failed:
            return self.outcome(failed, COMPETING, kind)
        when, source = self.last_known_alive()
        return self.outcome(when, CENSORED, source)

    def conversion(self):
        """4.2 (6), with the reading ctdna-test: whether ctDNA turned negative, and the rule that decided."""
        ended = self.ended or self.date_of_completion()
        if not ended:
            return False, "not ended"
        if self.end_reason in ("RELAPSE", "DEATH"):
            return False, "relapse or death"
        for when, result in sorted(self.ctdna_by_day().items()):
            if when > ended:
                return result == "Negative", self.state
        return False, "no result"

    def date_of_completion(self):
        """4.4 (2) defines it, whatever date the site recorded."""
        return shift(self.course_starts[6], 28) if self.state == "completed" and 6 in self.course_starts else None

    def find_exposure(self):
        """9.3 and 4.2 (8). By the reading courses, an untreated subject has no value."""
        if not self.doses:
            return dict.fromkeys(["CUMDOSE", "DI1", "RDI1", "DI2", "RDI2", "COMPRATE"])
        answered = {row["VISITNUM"] for row in self.doses if row["COMPLETE"]}
        rate = Fraction(100 * len(self.completed_courses()), 6) if len(answered) == len(self.course_starts) else None
        found = {"COMPRATE": rate}
        area = self.value("enrl", "BSA")
        if not all(row["EXDOSE"] and row["NDOSES"] for row in self.doses):  # the reading unknown-doses
            return found | dict.fromkeys(["CUMDOSE", "DI1", "RDI1", "DI2", "RDI2"])
        milligrams = sum(Fraction(row["EXDOSE"]) * int(row["NDOSES"]) for row in self.doses)
        found["CUMDOSE"] = milligrams / Fraction(area) if area else None
        starts = self.course_starts.values()
        for pattern, days in ((1, (max(starts) - min(starts)).days + 28), (2, 6 * 28)):
            intensity = found["CUMDOSE"] / Fraction(days, 7) if area else None
            found[f"DI{pattern}"] = intensity
            found[f"RDI{pattern}"] = 100 * intensity / PLANNED_INTENSITY if area else None
        return found

    def results(self, test):
        return [row for row in self.records["lb"] if row["LBTESTCD"] == test and row["LBSTRESN"] and row["LBDTC"]]

    def find_baseline_cea(self):
        """9.1. 4.4 (2) gives tumor markers no window, so it is the last by the first dose, however old."""
        start = self.course_starts.get(1, self.enrolled)
        before = [(row["LBDTC"], float(row["LBSTRESN"])) for row in self.results("CEA") if day(row["LBDTC"]) <= start]
        return max(before)[1] if before else None

    def find_high_lymphocytes(self):
        """11.2.3.2. CTCAE 5.0 has grade 2 above 4, and grade 3 above 20, in 10^9/L."""
        grade = 0
        for row in self.results("LYM") if self.doses else []:
            count = Fraction(row["LBSTRESN"]) / PER_BILLION_A_LITER[row["LBSTRESU"]]
            if day(row["LBDTC"]) > self.course_starts[1]:
                grade = max(grade, 3 if count > 20 else 2 if count > 4 else 0)
        return grade

    def find_neutrophil_results(self):
        return [
            (day(row["LBDTC"]), Fraction(row["LBSTRESN"]) / PER_BILLION_A_LITER[row["LBSTRESU"]])
            for row in self.results("NEUT")
        ]

    def closest(self, reference, before, after, stop=date.max):
        """4.4 (2): the result in the window that is nearest its reference date, and the earlier of two."""
        inside = [
            (when, value)
            for when, value in self.neutrophil_results
            if -before <= (when - reference).days <= after and when < stop
        ]
        return min(inside, key=lambda it: (abs(it[0] - reference), it[0]), default=None)

    def neutrophils_by_time_point(self):
        """4.4 (2), with the reading windows: each time point's date and result, in 10^9/L."""
        start = self.course_starts.get(1, self.enrolled)
        found = {"Baseline": self.closest(start, (start - self.enrolled).days + 14, 0)}
        for course, began in self.course_starts.items():
            if course == 1:
                found["Course 1 D15"] = self.closest(shift(began, 14), 3, 3)
            elif course <= 6:
                found[f"Course {course} D1"] = self.closest(began, 3, 0)
        if end := self.date_of_completion() or self.ended:
            stop = min(dates(self.records["tx"], "TXSTDTC"), default=date.max)
            found[AT_END] = self.closest(end, 3, 7, stop)
            tested = found[AT_END][0] if found[AT_END] else end
            found[AFTER_END] = self.closest(shift(tested, 30), 3, 7, stop)
        return {point: result for point, result in found.items() if result}

    def adverse_event_kinds(self):
        """11.1.1: the kinds of event that the subject had, each with whether it is limited to related events."""
        found = set()
        for row in self.records["ae"]:
            grade = int(row["AETOXGR"] or 0)
            kinds = {
                "any": True,
                "severe": grade >= 3,
                "serious": row["AESER"] == "Y",
                "discontinuation": row["AEDISC"] == "Y",
                "death": grade == 5 or row["AEOUT"] == "Fatal",
            }
            for kind, holds in kinds.items():
                if holds:
                    found |= {(kind, False), (kind, row["AEREL"] == "Y")}
        return found
