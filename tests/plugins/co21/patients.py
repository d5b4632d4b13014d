"""One invented participant at a time: randomized to GHE on 2015-01-10, and given the materials on 2015-01-20."""

import tempfile
from pathlib import Path

from sapkit.data.loading import load
from sapkit.engine.runner import Run
from support import write_files, write_rows
from trials import dataset, outcomes, plan_of, tables_of

TIDY = {
    "DM": {"ARM": "GHE", "AGE": 60, "SEX": "F", "COUNTRY": "CAN"},
    "RAND": {"RANDDTC": "2015-01-10", "ECOG": "0", "STAGE": "III", "BMI": "LOW"},
    "INTV": {"GHE": "Y", "STARTDTC": "2015-01-20"},
}
HISTORY = {"DIAGDTC": "2014-02-01", "RESECDTC": "2014-03-01", "CHEMODTC": "2014-10-01"}
NO_REPORT = "No report, or not answered"


def report(form, date, month="", **answers):
    return {"FORM": form, "SVSTDTC": date, "MONTH": month, **answers}


def event(kind, definite="", suspected=""):
    return {"KIND": kind, "SUSPDTC": suspected, "DEFDTC": definite}


def fitness(month, date, **results):
    return {"MONTH": month, "FITDTC": date, **results}


def lab(test, result, date, form="1", **more):
    unit, low, high = {
        "HGB": ("g/L", 120, 160),
        "PLAT": ("10^9/L", 150, 400),
        "CREAT": ("umol/L", 50, 100),
        "CEA": ("ug/L", 0, 5),
        "GLUC": ("mmol/L", 3.9, 6.1),
    }.get(test, ("U/L", 0, 40))
    limits = {"LBSTRESU": unit, "LBSTNRLO": low, "LBSTNRHI": high}
    return {"FORM": form, "LBTESTCD": test, "LBSTRESN": result, "LBDTC": date, **limits, **more}


def questionnaire(name, date, **answers):
    return [{"QSCAT": name, "QSTESTCD": item, "QSSTRESN": it, "QSDTC": date} for item, it in answers.items()]


def completed(name, date, form="1", month=0):
    return {"FORM": form, "MONTH": month, "QSCAT": name, "QSDTC": date}


MONTH_36 = report("3", "2018-01-10", 36)


class Patient:
    """The named outputs of a trial of one. A dict amends a tidy form, and a list is all of a table's rows."""

    def __init__(self, *outputs, toml="", cutoff=None, **records):
        plan = plan_of("co21")
        with tempfile.TemporaryDirectory() as scratch:
            for table in plan.inputs:
                given = records.get(table.name, {} if table.name in TIDY else [MONTH_36] * (table.name == "SV"))
                rows = [(TIDY | {"BL": HISTORY}).get(table.name, {}) | given] if isinstance(given, dict) else given
                rows = [{"USUBJID": "1", **row} for row in rows]
                header = list(dict.fromkeys([*table.headers, *(name for row in rows for name in row)]))
                write_rows(Path(scratch, f"{table.name}.csv"), rows, header)
            self.run = Run(load(plan, write_files(Path(scratch), toml=toml), plan.inputs, cutoff))
        self.run.derive(plan.everything)
        for output in plan.outputs:
            if output.name in outputs:
                self.run.make(output)
        self.run.stop_if_refused()
        assert not self.run.failures
        self.results = tables_of(self.run).results

    @property
    def dfs(self):
        return outcomes(self.run, "DFS")[0]

    @property
    def os(self):
        return outcomes(self.run, "OS")[0]

    def queries(self, *tables):
        """The messages about the participant's records in these tables, or in any."""
        files = tuple(table.lower() + "." for table in tables) or ""
        return [it.message for it in self.run.queries if it.subject and it.file.lower().startswith(files)]

    def numbers(self, name, column, **wanted):
        """The values that a dataset's column has."""
        return [float(row[column]) for row in dataset(self.run, name, **wanted) if row[column]]

    def levels(self, output, variable=None, under=""):
        """The rows of a table in which the participant is counted."""
        return {
            row["level"] for row in self._rows(output, variable, under, "n") if row["level"] and float(row["value"])
        }

    def statistic(self, output, statistic, variable=None, under="", level=None):
        """The distinct values of a statistic, over the table's columns, other than 0."""
        rows = [row for row in self._rows(output, variable, under, statistic) if level in (None, row["level"])]
        return {float(row["value"]) for row in rows if row["value"]} - {0}

    def _rows(self, output, variable, under, statistic):
        return [
            row
            for row in self.results
            if (row["output"], row["statistic"]) == (output, statistic)
            and variable in (None, row["variable"])
            and under in row["by"]
        ]
