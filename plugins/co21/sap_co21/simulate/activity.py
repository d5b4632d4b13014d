"""The TPAQ and fitness testing."""

from sap_co21.inputs import ACT, FIT, TPAQ
from sap_co21.simulate.course import Course, Report
from sapkit.simulate import Subject

_ACTIVITIES = {("Walking", 3.3): 0.7, ("Golf", 4.5): 0.2, ("Cycling", 6): 0.3, ("Jogging", 7): 0.12, ("Yoga", 3): 0.2}


def fill(person: Subject, course: Course) -> None:
    activeness, fitness, height = (
        person.random.lognormvariate(0, 0.5),
        person.random.gauss(0, 1),
        person.random.gauss(169, 9),
    )
    for report in course.reports:
        gain = 0 if report.form == "1" else 1 if course.exercises else 0.45
        if report.form in ("1", "3", "5A") and not person.chance(0.02):
            _activities(person, report, activeness * (1 + 0.9 * gain))
        if (
            report.form in ("1", "3")
            and report.month not in ("18", "30")
            and person.chance(0.99 if report.form == "1" else 0.8)
        ):
            _fitness(person, course, report, fitness + 0.45 * gain, height)


def _activities(person: Subject, report: Report, activeness: float) -> None:
    done = report.form == "1" or person.chance(0.88)
    reason = None if done else person.choose(["Participant refused", "Site oversight", None])
    person.add(TPAQ, MONTH=report.month, TPAQDTC=report.day, DONE=done, REASON=reason)
    for name, met in person.some(_ACTIVITIES) if done else []:
        period, hours = (
            person.choose({"W": 3, "M": 1}),
            max(round(4 * person.random.uniform(0.3, 1) * activeness) / 4, 0.25),
        )
        person.add(
            ACT,
            MONTH=report.month,
            ACTIVITY=name,
            MET=met,
            PERIOD=period,
            HOURS=None if person.chance(0.002) else min(hours, 4),
            FREQ=person.random.randint(1, 5),
        )


def _fitness(person: Subject, course: Course, report: Report, fitness: float, height: float) -> None:
    def measured(mean: float, sd: float, digits: int = 0) -> float | None:
        return None if person.chance(0.01) else round(mean + sd * (fitness + person.random.gauss(0, 0.45)), digits)

    bmi, grade = course.bmi + person.random.gauss(0, 0.9 * (report.form != "1")), person.choose([4, 6, 8])
    rate, rise = round(118 - 5 * fitness + person.random.gauss(0, 5)), person.random.randint(8, 14)
    person.add(
        FIT,
        MONTH=report.month,
        FITDTC=min(report.day + person.days(0, 40 * person.one_in(70, 2)), course.seen_until),
        HEIGHT=round(height) if report.form == "1" else None,
        WEIGHT=max(round(bmi * (height / 100) ** 2, 1), 30),
        HIP=measured(50 + 2 * bmi, -2),
        WAIST=measured(30 + 2.4 * bmi, -3),
        SPEED1=85,
        GRADE1=grade,
        HR1=rate,
        SPEED2=140 if person.chance(0.01) else 85,
        GRADE2=grade + 2,
        HR2=rate + person.choose({rise: 97, 0: 1, -1: 2}),
        VO2MAX=measured(30, 6, 1) if person.chance(0.7) else None,
        SITSTAND=measured(15, 2.5),
        CURLS=measured(18, 3),
        WALK=measured(530, 75),
        REACH=measured(-1, 9),
        SCRATCH=measured(-7, 10),
        UPGO=measured(5.6, -0.8, 1),
    )
