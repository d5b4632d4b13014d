"""What happens to a simulated participant. The forms then record the part that was seen."""

from dataclasses import dataclass
from datetime import date, timedelta

from sap_co21.inputs import GHE, PA_GHE, TIME_POINTS
from sapkit.plan import MONTH
from sapkit.simulate import Subject

CUTOFF = date(2024, 8, 28)


@dataclass(frozen=True)
class Report:
    """`month` is empty after 5 years."""

    form: str
    month: str
    day: date


@dataclass(frozen=True)
class Course:
    """`relapse` is the day on which a recurrence or new primary became definite. `reports` begin with the baseline."""

    arm: str
    treated: bool
    exercises: bool
    randomized: date
    age: int
    bmi: float
    relapse: date | None
    death: date | None
    lost: bool
    seen_until: date
    reports: list[Report]


def draw_course(person: Subject) -> Course:
    arm, randomized = person.allocate({PA_GHE: 1, GHE: 1}), person.enters(date(2009, 6, 1), date(2024, 1, 24))
    treated = not person.one_in(90, 8)
    exercises = treated and (arm == PA_GHE) != (person.one_in(41, 5) if arm == PA_GHE else person.one_in(230, 3))
    risk = 0.72 if arm == PA_GHE else 1
    relapses = randomized + min(
        person.wait(620) if person.chance(0.21 * risk) else timedelta(50_000), person.wait(15_000 / risk)
    )
    dies = min(relapses + person.wait(1900), randomized + person.wait(60_000))
    leaves = randomized + person.days(0, 2500 if treated else 30) if person.one_in(17, 4) or not treated else date.max
    seen_until = min(dies, leaves, CUTOFF)
    relapse = relapses if relapses < seen_until else None

    reports = [Report("1", "0", randomized - person.days(0, 12))]
    for month in [*map(int, list(TIME_POINTS)[1:]), *range(72, 200, 12)]:
        day = randomized + timedelta(round(month * MONTH)) + person.days(-20, 30)
        form = "5M" if month > 60 else "5S" if relapse and relapse < day else "3" if month <= 36 else "5A"
        if day <= seen_until and not person.chance(0.03):
            reports.append(Report(form, str(month) if month <= 60 else "", day))
    age, bmi = min(max(round(person.random.gauss(60.5, 10)), 20), 85), person.random.lognormvariate(3.35, 0.17)
    death, lost = dies if dies == seen_until else None, leaves == seen_until
    return Course(arm, treated, exercises, randomized, age, bmi, relapse, death, lost, seen_until, reports)
