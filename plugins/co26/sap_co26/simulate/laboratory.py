"""Laboratory results."""

from datetime import date

from sap_co26.inputs import LB
from sap_co26.laboratory import BASELINE_CHEMISTRY, COAGULATION, HEMATOLOGY, THYROID
from sapkit.simulate import Subject, lab_results

_PANELS = {
    tuple(dict.fromkeys(measure.test for measure in [*HEMATOLOGY, *BASELINE_CHEMISTRY])): 0.96,
    tuple(dict.fromkeys(measure.test for measure in THYROID)): 0.4,
    tuple(measure.test for measure in COAGULATION): 0.3,
    ("UPROT",): 0.35,
    ("UPROT24",): 0.03,
}


def fill_report(patient: Subject, day: date, form: str) -> None:
    baseline = form == "BASELINE"
    for panel in patient.some(
        {tests: max(chance, 0.9 * (baseline and chance > 0.1)) for tests, chance in _PANELS.items()}
    ):
        for result in lab_results(patient, panel, spread=0.6 if baseline else 1, conventional=patient.one_in(6, 2)):
            patient.add(LB, FORM=form, LBDTC=day, **result)
