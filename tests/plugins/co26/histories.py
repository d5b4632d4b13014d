"""Records from which to build an invented patient, and ways to read what the run made of them."""

from datetime import date, timedelta

from trials import dataset, outcomes, subject

ACTIVE, BSC = "DURVA+TREME", "BSC"
DURVA, TREME = "DURVALUMAB", "TREMELIMUMAB"


def day(number):
    """Randomization is day 1, so an endpoint on day N has a time of N days. A date as text passes through."""
    return number if isinstance(number, str) else str(date(2017, 1, 1) + timedelta(number - 1))


def dose(drug, cycle, on, mg=None, **more):
    mg = {DURVA: 1500, TREME: 75}[drug] if mg is None else mg
    row = {"EXTRT": drug, "VISITNUM": cycle, "EXSTDTC": day(on), "EXDOSE": mg, "DELAY": "N", "INTERR": "N"}
    return "EX", row | more


def cycles(count):
    """Given as the protocol asks, from day 3."""
    given = [(drug, cycle) for cycle in range(1, count + 1) for drug in (DURVA, TREME) if drug == DURVA or cycle <= 4]
    return [dose(drug, cycle, 3 + 28 * (cycle - 1)) for drug, cycle in given]


def stopped(on, reason, drugs=(DURVA, TREME)):
    return [("EOT", {"EXTRT": drug, "EOTDTC": day(on), "REASON": reason}) for drug in drugs]


def scan(number, on, mm=30, lesion="L1", kind="TARGET", site="Liver", **more):
    row = {"VISITNUM": number, "TRLNKID": lesion, "TRGRPID": kind, "TRLOC": site, "TRSTRESN": mm, "TRDTC": day(on)}
    return "TR", row | more


def assessed(response, on):
    return "RS", {"RSSTRESC": response, "RSDTC": day(on)}


def best(investigator="", verified=""):
    return "BOR", {"EOTBOR": investigator, "VERBOR": verified}


def progressed(on):
    return "PROG", {"PROGDTC": day(on)}


def seen(on, form="FOLLOW-UP"):
    return "SV", {"FORM": form, "SVSTDTC": day(on)}


def left(on, why="WITHDRAWAL BY SUBJECT"):
    return "DS", {"DSDECOD": why, "DSSTDTC": day(on)}


def therapy(on, drug="Regorafenib", form="FOLLOW-UP", kind="Chemotherapy"):
    return "TX", {"FORM": form, "TXCAT": kind, "TXTRT": drug, "TXSTDTC": day(on)}


def lab(test, value, unit, low, high, on=31, form="TREATMENT", text=""):
    row = {"FORM": form, "LBTESTCD": test, "LBSTRESN": value, "LBSTRESC": text, "LBSTRESU": unit}
    return "LB", row | {"LBSTNRLO": low, "LBSTNRHI": high, "LBDTC": day(on)}


def event(term, grade, on=20, form="TREATMENT", durva=3, treme=3):
    row = {"FORM": form, "AEBODSYS": "General disorders", "AEDECOD": term, "AETOXGR": grade, "AESTDTC": day(on)}
    return "AE", row | {"RELDURVA": durva, "RELTREME": treme}


def ecg(result, on, form="BASELINE", important=""):
    return "EG", {"FORM": form, "EGSTRESC": result, "EGCLSIG": important, "EGDTC": day(on)}


def bsa(value, on, test="BSA"):
    return "VS", {"FORM": "BASELINE", "VSTESTCD": test, "VSSTRESN": value, "VSDTC": day(on)}


def physical(on, answer):
    items = (f"Q{number}" for number in range(1, 6))
    return [("QS", {"QSCAT": "QLQ-C30", "QSTESTCD": it, "QSSTRESN": answer, "QSDTC": day(on)}) for it in items]


BASELINE_SCAN = scan(0, -3)
STARTED = [BASELINE_SCAN, *cycles(1)]
DIED_OF_CANCER = ("DD", {"DDORRES": "CANCER"})


def records_of(history, arm=ACTIVE, died="", age=60):
    """The rows, by table, of a patient who was randomized on day 1."""
    tables = {
        "DM": [{"ARM": arm, "DTHDTC": died, "AGE": age, "SEX": "F"}],
        "RAND": [{"RANDDTC": day(1), "ECOG": "0", "TUMSITE": "Rectum"}],
    }
    for table, row in history:
        tables.setdefault(table, []).append(row)
    return tables


class Patient:
    def __init__(self, run):
        assert not run.study.refusals
        self.run = run

    def values(self, *columns):
        return subject(self.run, *columns)

    def outcome(self, endpoint):
        return outcomes(self.run, endpoint)[0]

    def exposure(self, drug, *columns):
        (row,) = dataset(self.run, "adex", EXTRT=drug)
        return [float(row[column]) if row[column] else None for column in columns]

    def cells(self, table, statistic="n"):
        """The table's results as (variable, level, by, group, value)."""
        (output,) = self.run.study.plan.select([table])[:1]
        results = self.run.study[output].results.values()
        return [(*it.key[:4], it.value) for it in results if it.key[4] == statistic]

    def count(self, table, level, variable=None, group=ACTIVE, under="", statistic="n"):
        """The sum over the table's rows whose labels start so. A row that is not printed counts no one."""
        return sum(
            value
            for name, label, by, column, value in self.cells(table, statistic)
            if label.startswith(level) and variable in (None, name) and column == group and under in by
        )

    def queries(self, table=None, saying=""):
        """The messages of the queries on the patient's records."""
        found = [it for it in self.run.queries if it.subject and saying in it.message]
        return [it.message for it in found if table is None or it.file == f"{table}.csv"]
