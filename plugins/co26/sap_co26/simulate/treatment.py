"""Infusions, and the end of treatment."""

from sap_co26.inputs import DURVALUMAB, EOT, EX, SV, TREMELIMUMAB
from sap_co26.simulate.course import CYCLE, Course
from sapkit.simulate import Subject

_DOSES = {DURVALUMAB: 1500, TREMELIMUMAB: 75}
_TREMELIMUMAB_CYCLES = 4


def fill(patient: Subject, course: Course) -> None:
    if not course.on_drug:
        return
    drugs = [DURVALUMAB] if patient.one_in(37, 2) else [TREMELIMUMAB] if patient.one_in(61, 5) else list(_DOSES)
    cycle, day, stopped = 1, course.start, set[str]()
    while day <= course.reporting_ends and len(stopped) < len(drugs):
        patient.add(SV, FORM="TREATMENT", SVSTDTC=day)
        for drug in (drug for drug in drugs if drug not in stopped):
            patient.add(EX, EXTRT=drug, VISITNUM=cycle, EXSTDTC=day, EXDOSE=_DOSES[drug])
            if drug == TREMELIMUMAB and cycle == _TREMELIMUMAB_CYCLES:
                patient.add(EOT, EXTRT=drug, EOTDTC=day, REASON="COMPLETED")
                stopped.add(drug)
        cycle, day = cycle + 1, day + CYCLE
    for drug in drugs:
        if course.stop and drug not in stopped:
            patient.add(EOT, EXTRT=drug, EOTDTC=course.stop, REASON=course.stop_reason)
