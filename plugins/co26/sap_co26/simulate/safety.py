"""Symptoms, laboratory results, ECGs, medication and medical problems, form by form."""

from datetime import date, timedelta

from sap_co26.inputs import AE, CM, EG, LB, MH
from sap_co26.safety import BASELINE_CHEMISTRY, COAGULATION, HEMATOLOGY, THYROID
from sap_co26.simulate.course import CYCLE, Course
from sapkit.plan import Input
from sapkit.simulate import Subject, adverse_events, lab_results

_Entry = tuple[Input, dict[str, date | str | None]]
_OF_CANCER = {
    "Fatigue": 0.3, "Abdominal pain": 0.18, "Anorexia": 0.15, "Nausea": 0.12, "Constipation": 0.1, "Dyspnea": 0.1,
    "Peripheral sensory neuropathy": 0.15, "Back pain": 0.07, "Cough": 0.06, "Vomiting": 0.04, "Sepsis": 0.005,
}  # fmt: skip
_OF_DRUGS = {"Diarrhea": 0.1, "Rash maculo-papular": 0.08, "Pruritus": 0.07, "Hypothyroidism": 0.03, "Colitis": 0.015}
_PANELS = {
    tuple(dict.fromkeys(measure.test for measure in [*HEMATOLOGY, *BASELINE_CHEMISTRY])): 0.96,
    tuple(dict.fromkeys(measure.test for measure in THYROID)): 0.4,
    tuple(measure.test for measure in COAGULATION): 0.3,
    ("UPROT",): 0.35,
    ("UPROT24",): 0.03,
}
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
    if course.death and course.treated and patient.chance(0.04):
        patient.add(
            AE, FORM=course.form_on(course.death), AEBODSYS="Infections and infestations", AEDECOD="Sepsis", AETOXGR=5,
            AESTDTC=course.death, RELDURVA="2", RELTREME="2",
        )  # fmt: skip


def _fill_form(patient: Subject, course: Course, day: date, form: str) -> list[_Entry]:
    """Returns its medications and medical problems, which another report may repeat word for word."""
    baseline, late = form == "BASELINE", form in ("SHORT", "MINIMAL")
    on_drug = form in ("TREATMENT", "POST-TREATMENT")
    if late and patient.chance(0.85):
        return []
    for event in adverse_events(patient, _OF_CANCER | (_OF_DRUGS if on_drug else {}), 0.2 if on_drug else 0.06):
        relations = "2334455" if event["AEDECOD"] in _OF_DRUGS else "111112223"
        related = {name: patient.choose(relations) for name in ("RELDURVA", "RELTREME") if on_drug}
        patient.add(AE, FORM=form, AESTDTC=day, **event, **related)
    for panel in patient.some(
        {tests: max(chance, 0.9 * (baseline and chance > 0.1)) for tests, chance in _PANELS.items()}
    ):
        for result in lab_results(patient, panel, spread=0.6 if baseline else 1, conventional=patient.one_in(6, 2)):
            patient.add(LB, FORM=form, LBDTC=day, **result)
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
