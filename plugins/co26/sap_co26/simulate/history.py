"""Treatment before the trial."""

from sap_co26.inputs import CHEMO, FAILURES, RADIO, SURG, SYST, UNSUIT, UNSUITABLE
from sapkit.simulate import Subject

_OPERATIONS = {
    "Right hemicolectomy": 0.25,
    "Anterior resection": 0.35,
    "Sigmoid colectomy": 0.2,
    "Liver resection": 0.2,
}
_USES = {
    "IRINO": {"FAILED": 84, "RELAPSED": 3, "UNSUITABLE": 11, "NO": 2},
    "OXALI": {"FAILED": 76, "RELAPSED": 11, "UNSUITABLE": 11, "NO": 2},
    "EGFR": {"NOT APPLICABLE": 60, "FAILED": 32, "UNSUITABLE": 5, "NO": 3},
}


def fill(patient: Subject) -> None:
    for operation in patient.some(_OPERATIONS):
        patient.add(SURG, PROC=operation)
    for setting in patient.some({"Adjuvant": 0.2, "Palliative": 0.2}):
        dose = patient.choose([4500, 5040] if setting == "Adjuvant" else [800, 2000, 3000])
        patient.add(RADIO, SETTING=setting, DOSE=None if patient.chance(0.05) else dose)
    for setting in patient.some({"Adjuvant": 0.4, "Neo-adjuvant": 0.12, "Metastatic": 0.97}):
        patient.add(SYST, SETTING=setting)
    if patient.one_in(70, 33):
        return
    uses = {regimen: patient.choose(chances) for regimen, chances in _USES.items()}
    failed = {f"{name}RS": FAILURES[patient.chance(0.15)] for name, use in uses.items() if use == "FAILED"}
    patient.add(CHEMO, **uses, **failed)
    for regimen in (regimen for regimen, use in uses.items() if use == "UNSUITABLE"):
        for reason in dict.fromkeys(patient.choose(UNSUITABLE[regimen]) for _ in range(2)):
            patient.add(UNSUIT, REGIMEN=regimen, REASON=reason)
