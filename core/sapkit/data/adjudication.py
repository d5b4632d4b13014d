"""The adjudication file, whose rows override derived time-to-event outcomes in any trial."""

from __future__ import annotations

from sapkit.plan import Category, Date, Endpoint, Input, StudyDay, Text
from sapkit.plan.plan import Plan

NAME = "ADJUDICATION"
STATUSES = ["censored", "event", "competing"]  # in the order of CAUSE


class _DateOrDay(Date):
    @property
    def as_study_day(self) -> StudyDay:
        return StudyDay("DAY", self.label, required=True)


def adjudication_table(plan: Plan) -> Input:
    columns = [
        Category("ENDPOINT", "Endpoint", [it.name for it in plan.endpoints if isinstance(it, Endpoint)], required=True),
        Category("STATUS", "Outcome", STATUSES, required=True),
        _DateOrDay("DATE", "Date of the outcome", required=True),
        Text("REASON", "Why the derived outcome is overridden", required=True),
    ]
    return Input(NAME, "Adjudications", columns, key=["ENDPOINT"], subject="SUBJECT")
