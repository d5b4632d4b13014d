"""Infusions, and the end of treatment."""

from datetime import date, timedelta

from sap_co26.inputs import DURVALUMAB, EOT, EOTAE, EX, SV, TREMELIMUMAB
from sap_co26.simulate.course import CYCLE, Course
from sapkit.simulate import Subject

_DOSES = {DURVALUMAB: 1500, TREMELIMUMAB: 75}
_TREMELIMUMAB_CYCLES = 4
_REASONS = ["Adverse event", "Adverse event", "Patient's request", "Scheduling"]


def fill(patient: Subject, course: Course) -> None:
    if not course.on_drug:
        return
    drugs = [DURVALUMAB] if patient.one_in(37, 2) else [TREMELIMUMAB] if patient.one_in(61, 5) else list(_DOSES)
    cycle, day, delay, stopped = 1, course.start, "", set[str]()
    while day <= course.reporting_ends and len(stopped) < len(drugs):
        patient.add(SV, FORM="TREATMENT", SVSTDTC=day)
        for drug in (drug for drug in drugs if drug not in stopped):
            _infuse(patient, drug, cycle, day, delay)
            if drug == TREMELIMUMAB and cycle == _TREMELIMUMAB_CYCLES:
                patient.add(EOT, EXTRT=drug, EOTDTC=day, REASON="COMPLETED")
                stopped.add(drug)
        delay = patient.choose(_REASONS) if patient.chance(0.1) else ""
        cycle, day = cycle + 1, day + CYCLE + (patient.days(5, 28) if delay else timedelta())
    toxicity = patient.choose(["Colitis", "Pneumonitis", "Fatigue", "Rash maculo-papular"])
    for drug in drugs:
        if course.stop and drug not in stopped:
            patient.add(EOT, EXTRT=drug, EOTDTC=course.stop, REASON=course.stop_reason)
            if course.stop_reason == "TOXICITY":
                patient.add(EOTAE, EXTRT=drug, AEDECOD=toxicity)


def _infuse(patient: Subject, drug: str, cycle: int, day: date, delay: str) -> None:
    share = patient.choose({1: 95, 0.5: 2, 0: 3 * (cycle > 1)})
    undated = patient.chance(0.004 if share else 0.5)
    interrupted = share > 0 and patient.chance(0.02)
    patient.add(
        EX,
        EXTRT=drug,
        VISITNUM=cycle,
        EXSTDTC=None if undated else day,
        EXDOSE=_DOSES[drug] * share,
        EXADJ=None if share == 1 else patient.choose([*_REASONS[:3], None]),
        DELAY=bool(delay),
        DELAYRS=delay,
        INTERR=interrupted,
        INTERRRS=patient.choose(["Infusion reaction", "Line problem"]) if interrupted else None,
    )
