"""The reports of each patient, filled in one by one."""

from datetime import date, timedelta

from sap_co26.inputs import CM, EG, MH
from sap_co26.simulate import adverse_events, laboratory
from sap_co26.simulate.course import CYCLE, Course
from sapkit.plan import Input
from sapkit.simulate import Subject

_Entry = tuple[Input, dict[str, date | str | None]]
_MEDICATIONS = {"Acetaminophen": 0.2, "Hydromorphone": 0.2, "Metformin": 0.08, "Ondansetron": 0.1, "Ramipril": 0.12}
_PROBLEMS = {"Hypertension": 0.35, "Diabetes": 0.15, "Depression": 0.1, "Deep vein thrombosis": 0.08, "Asthma": 0.05}


def fill(patient: Subject, course: Course) -> None:
    early = timedelta(days=16 * patient.one_in(23, 6))
    forms = [(course.randomized - patient.days(0, 9) - early, "BASELINE")]
    if patient.one_in(9, 1):
        forms.append((course.start if course.on_drug else course.randomized, "BASELINE"))
    day = course.start + CYCLE
    while course.on_drug and day <= course.reporting_ends:
        forms.append((day, "TREATMENT"))
        day += CYCLE
    listed: list[_Entry] = []
    for day, form in dict.fromkeys([*forms, *course.reports()]):
        listed += _fill_form(patient, course, day, form)
    for table, values in (entry for number, entry in enumerate(listed) if entry not in listed[:number]):
        patient.add(table, **values)
    adverse_events.fatal_event(patient, course)


def _fill_form(patient: Subject, course: Course, day: date, form: str) -> list[_Entry]:
    """Returns its medications and medical problems, which another report may repeat word for word."""
    baseline, late = form == "BASELINE", form in ("SHORT", "MINIMAL")
    if late and patient.chance(0.85):
        return []
    adverse_events.fill_report(patient, day, form)
    laboratory.fill_report(patient, day, form)
    if patient.chance(0.92 if baseline else 0.1):
        abnormal = patient.chance(0.3)
        important = patient.chance(0.25) if abnormal else None
        patient.add(EG, FORM=form, EGDTC=day, EGSTRESC="ABNORMAL" if abnormal else "NORMAL", EGCLSIG=important)
    listed: list[_Entry] = []
    for name in patient.some(_MEDICATIONS):
        started = day - patient.days(0, 400 if baseline else 0)
        stopped = min(started + patient.days(0, 300), course.seen_until) if patient.chance(0.3) else None
        dated = None if patient.chance(0.2) else patient.roughly(started, no_day=0.3 * (baseline and not stopped))
        listed.append((CM, {"FORM": form, "CMTRT": name, "CMSTDTC": dated, "CMENDTC": stopped}))
    for problem in patient.some({name: chance if baseline else chance / 15 for name, chance in _PROBLEMS.items()}):
        listed.append((MH, {"FORM": form, "MHTERM": problem}))
    return listed
