"""CO.28's patient-level values, programmed a second time from the plan and its declared readings.

It shares no code with the core or the plugin, so that a mistake must be made twice to pass. Keep it that way: settle a
disagreement from the plan, whose sections the comments cite. It reads a clean export with calendar dates and no
adjudication, under the default settings.
"""

import csv
import tomllib
from collections import defaultdict
from datetime import date, timedelta
from fractions import Fraction

TABLES = ["dm", "bl", "ex", "off", "pre", "nosurg", "surg", "path", "radio", "sv", "rel", "tx", "ds", "qs"]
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
    """Tumour deposits are N1c."""
    return int(report["NPOS"] or 0) > 0 or report["DEPOSITS"] == "Y"


def adverse(report):
    poor = report["PT"] == "T1" and bool(poor_features(report))
    return poor or report["PT"][:2] in ("T2", "T3", "T4") or node_positive(report)


def weeks(rows, regimen):
    """7.4.1, to day 1 of the last cycle by the reading last-day."""
    starts = {}
    for row in rows:
        starts[row["VISITNUM"]] = min(day(row["EXSTDTC"]), starts.get(row["VISITNUM"], date.max))
    return Fraction((max(starts.values()) - min(starts.values())).days + CYCLE_DAYS[regimen], 7)


def cycles(rows):
    return len({row["VISITNUM"] for row in rows})


def timed(origin, when, event, why):
    """The days counting both ends, whether it is an event, and why. Nothing is earlier than day 1."""
    return max((when - origin).days + 1, 1), event, why


class Patient:
    def __init__(self, patient, records, cutoff):
        self.id, self.records = patient, records
        self.death = day(self.value("dm", "DTHDTC")) if self.value("dm", "DTHDTC") else None
        self.last_possible = min(cutoff, self.death or cutoff)
        self.doses = [row for row in records["ex"] if float(row["EXDOSE"]) > 0]
        self.operations = sorted(records["surg"], key=lambda row: (row["SURGDTC"], int(row["OPNUM"])))
        self.reports = {row["OPNUM"]: row for row in records["path"]}
        self.excisions = [row for row in self.operations if row["PROC"] in LOCAL]
        self.removals = [row for row in self.operations if row["PROC"] in (*LOCAL, "TME")]
        self.first_excision = day(self.removals[0]["SURGDTC"]) if self.removals else None

        # The reading organ-preservation: surgery on or after the day of a relapse that followed an excision is salvage.
        followed = [when for when in self.dates("rel", "RELDTC") if when > (self.first_excision or date.max)]
        self.relapse = relapse = min(followed, default=date.max)
        planned = [row["OPNUM"] for row in self.excisions if day(row["SURGDTC"]) < relapse]
        self.specimens = [self.reports[number] for number in planned if number in self.reports]
        self.specimen = self.reports.get(planned[0]) if planned else None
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
        outcomes = {"LRFS": self.locoregional, "DRFS": self.distant, "DFS": self.disease_free}
        for suffix, origin in {"": self.origin, "FE": self.first_excision}.items():
            if origin:
                self.times |= {name + suffix: timed(origin, *outcome(origin)) for name, outcome in outcomes.items()}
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
        """7.7.1: ypT0, ypTis or good ypT1, and N0, in the worst specimen of the local excisions before any relapse."""
        staged = bool(self.specimen) and self.specimen["PT"] in ("T0", "Tis", "T1")
        return staged and not any(adverse(report) for report in self.specimens)

    def progressed(self):
        """By the reading pathway."""
        return (
            self.value("pre", "PD") == "Y"
            or self.value("off", "REASON") in ("PROGRESSION", "SYMPTOMATIC")
            or self.value("nosurg", "REASON") == "Progressive disease"
        )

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
        for row in self.removals:
            report = self.reports.get(row["OPNUM"])
            clear = report and not close_margin(report) and row["RESECT"] not in ("R1", "R2")
            if clear and day(row["SURGDTC"]) < self.relapse:
                return day(row["SURGDTC"])
        return None

    def last_assessment(self, origin):
        assessed = [when for when in self.dates("sv", "SVSTDTC", FORM=["FOLLOW-UP"]) if when >= origin]
        return max(assessed, default=origin), False, "assessment" if assessed else "no follow-up"

    def without_relapse(self, origin):
        """7.7.2 and 7.7.3: censored at death, at the loss to follow-up, or at the last assessment, respectively."""
        if self.death:
            return self.death, False, "death"
        if lost := self.dates("ds", "DSSTDTC"):
            return min(lost), False, "lost"
        return self.last_assessment(origin)

    def relapses(self, kind):
        return self.dates("rel", "RELDTC", KIND=[kind])

    def locoregional(self, origin):
        """7.7.2"""
        if local := self.relapses("LOCOREGIONAL"):
            return min(local), True, "locoregional"
        if distant := self.relapses("DISTANT"):
            return max(distant), False, "distant"
        return self.without_relapse(origin)

    def distant(self, origin):
        """7.7.3"""
        if distant := self.relapses("DISTANT"):
            return min(distant), True, "distant"
        return self.without_relapse(origin)

    def other_therapies(self):
        """7.7.4. The radiotherapy of 7.6 is none, wherever it is listed."""
        began, ended = self.dates("radio", "RTSTDTC"), self.dates("radio", "RTENDTC")
        found = []
        for row in self.rows("tx", FORM=THERAPY_FORMS, TXCAT=THERAPIES):
            during = bool(began) and min(began) - timedelta(days=7) <= day(row["TXSTDTC"]) <= max(ended)
            if not (during and row["TXCAT"] == "Radiotherapy"):
                found.append(row)
        return found

    def disease_free(self, origin):
        """7.7.4. A tie goes to the event that the plan lists first."""
        events = [(when, "locoregional") for when in self.relapses("LOCOREGIONAL")]
        events += [(when, "distant") for when in self.relapses("DISTANT")]
        events += [(day(row["TXSTDTC"]), "therapy") for row in self.other_therapies()]
        events += [(self.death, "death")] if self.death else []
        if not events:
            return self.last_assessment(origin)
        when, why = min(events, key=lambda event: event[0])
        return when, True, why

    def survival(self):
        """7.2.1"""
        enrolled = day(self.value("bl", "ENRLDTC"))
        alive = [enrolled, *self.dates("sv", "SVSTDTC", FORM=CONTACT_FORMS), *self.dates("pre", "PREDTC")]
        alive += self.dates("surg", "SURGDTC") + self.dates("nosurg", "DECDTC")
        alive += [day(row["EXSTDTC"]) for row in self.doses]
        days = ((self.death or max(alive)) - enrolled).days + 1
        return days, bool(self.death), "death" if self.death else "alive"

    def cumulative_dose(self, rows):
        """7.4.3. Unknown if a cycle has no BSA."""
        total = 0
        for row in rows:
            cycle = self.rows("ex", REGIMEN=[row["REGIMEN"]], VISITNUM=[row["VISITNUM"]])
            areas = {row["BSA"]} if row["BSA"] else {other["BSA"] for other in cycle} - {""}
            if len(areas) != 1:
                return None
            total += Fraction(row["EXDOSE"]) / Fraction(areas.pop())
        return total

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
