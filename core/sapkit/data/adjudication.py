"""The adjudication file, whose rows override derived time-to-event outcomes in any trial."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from sapkit.data import files
from sapkit.data.checking import CheckedTable, check_table
from sapkit.plan import Category, Date, Endpoint, Input, StudyDay, Text
from sapkit.plan.plan import Plan

NAME = "ADJUDICATION"
STATUSES = ["censored", "event", "competing"]  # in the order of CAUSE


class _DateOrDay(Date):
    @property
    def as_study_day(self) -> StudyDay:
        return StudyDay("DAY", self.label, required=True)


def read_adjudications(plan: Plan, folder: Path, subjects: set[str]) -> CheckedTable | None:
    path = files.find(folder, NAME)
    if path is None:
        return None
    columns = [
        Category("ENDPOINT", "Endpoint", [it.name for it in plan.endpoints if isinstance(it, Endpoint)], required=True),
        Category("STATUS", "Outcome", STATUSES, required=True),
        _DateOrDay("DATE", "Date of the outcome", required=True),
        Text("REASON", "Why the derived outcome is overridden", required=True),
    ]
    sheet = files.read_csv(path)
    id_column = "USUBJID" if "USUBJID" in sheet.columns else "SUBJECT"
    table = Input(NAME, "Adjudications", columns, key=["ENDPOINT"], subject=id_column)
    checked = check_table(table, sheet, plan.trial.partial_dates)
    strangers = set(checked.ids) - subjects - {""} if subjects else set()
    errors = checked.problems(id_column, dict.fromkeys(strangers, f"is not a subject in {plan.trial.subjects.name}"))
    return replace(checked, errors=[*checked.errors, *errors])
