"""CO.28's patient-level values, programmed a second time from the plan and its declared readings.

It shares no code with the core or the plugin, so that a mistake must be made twice to pass. Keep it that way: settle a
disagreement from the plan, whose sections the comments cite. It reads a clean export with calendar dates and no
adjudication, under the default settings.
"""

import csv
import tomllib
from collections import defaultdict
from datetime import date
from fractions import Fraction

TABLES = ["dm", "bl", "ex", "pre", "nosurg", "surg", "path", "sv", "rel", "tx", "ds", "qs"]
LOCAL = ("TEMS", "TAMIS")
CYCLE_DAYS = {"FOLFOX": 14, "CAPOX": 21}
# 7.4.3, in mg/m2 a week. The plan prints those of CAPOX rounded, as 43.3 and 9333.3.
PLANNED_INTENSITY = {
    ("FOLFOX", "OXALIPLATIN"): Fraction("42.5"),
    ("FOLFOX", "LEUCOVORIN"): 200,
    ("FOLFOX", "BOLUS 5-FU"): 200,
    ("FOLFOX", "INFUSED 5-FU"): 1200,
    ("CAPOX", "OXALIPLATIN"): Fraction("43.3"),
    ("CAPOX", "CAPECITABINE"): Fraction("9333.3"),
}
THERAPY_FORMS = ("CHEMO", "PRE-EXCISION", "SURGERY")  # 7.7.4
THERAPIES = ("Radiotherapy", "Chemotherapy", "Biologic therapy", "Immunotherapy")
CONTACT_FORMS = ("CHEMO", "FOLLOW-UP", "SHORT")  # 7.2.1


def read_patients(folder):
    cutoff = tomllib.loads((folder / "study.toml").read_text(encoding="utf-8"))["cutoff"]
    records = defaultdict(lambda: {table: [] for table in TABLES})
    for table in TABLES:
        with (folder / f"{table}.csv").open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                records[row["USUBJID"]][table].append(row)
    return [Patient(patient, own, cutoff) for patient, own in records.items() if own["dm"]]


def day(text):
    """7.1: a missing day is the 15th, and a missing day and month 1 July."""
    return date.fromisoformat(text + {4: "-07-01", 7: "-15", 10: ""}[len(text)])


def close_margin(report):
    """A margin that is positive, or under 1 mm."""
    for margin in ("DEEP", "MUCOSAL"):
        distance = report[f"{margin}MM"]
        if report[margin].startswith("Positive") or (distance and float(distance) < 1):
            return True
    return False


def poor_features(report):
    """Table 30. A feature that is not stated is not poor."""
    features = {
        "grade": report["GRADE"] in ("Poorly differentiated", "Undifferentiated, anaplastic"),
        "invasion": "Y" in (report["LYMPH"], report["VASC"]),
        "margin": close_margin(report),
    }
    return {name for name, present in features.items() if present}


def node_positive(report):
    return int(report["NPOS"] or 0) > 0


def weeks(rows, regimen):
    """7.4.1, to day 1 of the last cycle by the reading last-day."""
    days = [day(row["EXSTDTC"]) for row in rows]
    return Fraction((max(days) - min(days)).days + CYCLE_DAYS[regimen], 7)


def cycles(rows):
    return len({row["VISITNUM"] for row in rows})


class Patient:
    def __init__(self, patient, records, cutoff):
        self.id, self.records = patient, records
        self.death = day(self.value("dm", "DTHDTC")) if self.value("dm", "DTHDTC") else None
        self.last_possible = min(cutoff, self.death or cutoff)
        self.doses = [row for row in records["ex"] if float(row["EXDOSE"]) > 0]
        self.operations = sorted(records["surg"], key=lambda row: int(row["OPNUM"]))
        self.reports = {row["OPNUM"]: row for row in records["path"]}
        self.excisions = [row for row in self.operations if row["PROC"] in LOCAL]
        self.specimen = self.reports.get(self.excisions[0]["OPNUM"]) if self.excisions else None

        # The reading organ-preservation: TME on or after the day of a relapse is salvage.
        relapse = min(self.dates("rel", "RELDTC"), default=date.max)
        radical = self.dates("surg", "SURGDTC", PROC=["TME"])
        self.tme = any(when < relapse for when in radical)
        self.salvage = any(when >= relapse for when in radical)
        self.downstaged = self.is_downstaged()
        self.preserved = bool(self.doses) and self.downstaged and not self.tme

        self.populations = {  # 6
            "ITT": True,
            "SAF": bool(self.doses),
            "EXC": bool(self.doses and self.excisions),
            "OPER": bool(self.doses and (self.excisions or radical)),
            "QOL": any(row["QSSTRESN"] for row in records["qs"]),
        }
        self.origin = self.complete_excision()
        self.times = {"OS": self.survival()}
        if self.origin:
            self.times |= {"LRFS": self.locoregional(), "DRFS": self.distant(), "DFS": self.disease_free()}
        self.regimens, self.drugs = self.exposure()

    def value(self, table, column):
        return self.records[table][0][column] if self.records[table] else ""

    def rows(self, table, **among):
        return [row for row in self.records[table] if all(row[name] in among[name] for name in among)]

    def dates(self, table, column, **among):
        """An imputed date is never put after death or the cut-off."""
        texts = [row[column] for row in self.rows(table, **among) if row[column]]
        return [day(text) if len(text) == len("yyyy-mm-dd") else min(day(text), self.last_possible) for text in texts]

    def is_downstaged(self):
        """7.7.1: ypT0 or good ypT1, and N0, in the specimen of the local excision."""
        report = self.specimen
        if not report or node_positive(report):
            return False
        return report["PT"] == "T0" or (report["PT"] == "T1" and not poor_features(report))

    def mri_findings(self):
        """No response on MRI, by the reading pathway."""
        findings = {
            "stage": self.value("pre", "CT").startswith(("T3", "T4")),
            "nodes": self.value("pre", "NODEPOS") == "Y",
            "margin": self.value("pre", "CRM") == "N",
        }
        return {name for name, present in findings.items() if present}

    def complete_excision(self):
        """7.7.2, with the reading origin."""
        for row in self.operations:
            report = self.reports.get(row["OPNUM"])
            if row["PROC"] != "Other" and report and not close_margin(report) and row["RESECT"] not in ("R1", "R2"):
                return day(row["SURGDTC"])
        return None

    def outcome(self, when, event, why):
        """The days counting both ends, whether it is an event, and why. Nothing is earlier than day 1."""
        return max((when - self.origin).days + 1, 1), event, why

    def last_assessment(self):
        assessed = [when for when in self.dates("sv", "SVSTDTC", FORM=["FOLLOW-UP"]) if when >= self.origin]
        return self.outcome(max(assessed, default=self.origin), False, "assessment" if assessed else "no follow-up")

    def without_relapse(self):
        """7.7.2 and 7.7.3: censored at death, at the loss to follow-up, or at the last assessment, respectively."""
        if self.death:
            return self.outcome(self.death, False, "death")
        if lost := self.dates("ds", "DSSTDTC"):
            return self.outcome(min(lost), False, "lost")
        return self.last_assessment()

    def relapses(self, kind):
        return self.dates("rel", "RELDTC", KIND=[kind])

    def locoregional(self):
        """7.7.2"""
        if local := self.relapses("LOCOREGIONAL"):
            return self.outcome(min(local), True, "locoregional")
        if distant := self.relapses("DISTANT"):
            return self.outcome(max(distant), False, "distant")
        return self.without_relapse()

    def distant(self):
        """7.7.3"""
        if distant := self.relapses("DISTANT"):
            return self.outcome(min(distant), True, "distant")
        return self.without_relapse()

    def disease_free(self):
        """7.7.4. A tie goes to the event that the plan lists first."""
        events = [(when, "locoregional") for when in self.relapses("LOCOREGIONAL")]
        events += [(when, "distant") for when in self.relapses("DISTANT")]
        events += [(when, "therapy") for when in self.dates("tx", "TXSTDTC", FORM=THERAPY_FORMS, TXCAT=THERAPIES)]
        events += [(self.death, "death")] if self.death else []
        if not events:
            return self.last_assessment()
        when, why = min(events, key=lambda event: event[0])
        return self.outcome(when, True, why)

    def survival(self):
        """7.2.1"""
        enrolled = day(self.value("bl", "ENRLDTC"))
        alive = [enrolled, *self.dates("sv", "SVSTDTC", FORM=CONTACT_FORMS), *self.dates("pre", "PREDTC")]
        alive += self.dates("surg", "SURGDTC") + self.dates("nosurg", "DECDTC")
        days = ((self.death or max(alive)) - enrolled).days + 1
        return days, bool(self.death), "death" if self.death else "alive"

    def cumulative_dose(self, rows):
        """7.4.3. Unknown if a cycle has no BSA."""
        if not all(row["BSA"] for row in rows):
            return None
        return sum(Fraction(row["EXDOSE"]) / Fraction(row["BSA"]) for row in rows)

    def exposure(self):
        """7.4.1 for each regimen, and 7.4.3 for each of its drugs."""
        regimens, drugs = {}, {}
        for regimen in CYCLE_DAYS:
            if rows := [row for row in self.doses if row["REGIMEN"] == regimen]:
                regimens[regimen] = {"CYCLES": cycles(rows), "WEEKS": weeks(rows, regimen)}
        for (regimen, drug), planned in PLANNED_INTENSITY.items():
            if rows := [row for row in self.doses if (row["REGIMEN"], row["EXTRT"]) == (regimen, drug)]:
                total, duration = self.cumulative_dose(rows), weeks(rows, regimen)
                drugs[regimen, drug] = {
                    "CYCLES": cycles(rows),
                    "WEEKS": duration,
                    "CUMDOSE": total,
                    "INTENS": total and total / duration,
                    "RELINT": total and 100 * total / duration / planned,
                }
        return regimens, drugs
