"""What has happened to a simulated patient so far."""

from dataclasses import dataclass, field
from datetime import date

CUTOFF = date(2023, 9, 30)


@dataclass
class Course:
    """`reports` holds the form, day and time point of each report, to which the safety sections are then added."""

    enrolled: date
    bsa: float
    regimen: str = ""
    stopped_for_toxicity: bool = False
    irradiated: bool = False
    operated: date | None = None
    stoma: bool = False
    relapsed: date | None = None
    death: date | None = None
    problems: set[tuple[str, str]] = field(default_factory=set)
    reports: list[tuple[str, date, str]] = field(default_factory=list)

    @property
    def last_day(self) -> date:
        return max((day for _, day, _ in self.reports), default=self.enrolled)
