"""Section 7.7.2: laboratory evaluations."""

from collections.abc import Sequence

from sap_co26 import laboratory, readings
from sap_co26.laboratory import ADLB
from sap_co26.tables.layouts import on_both_arms, on_durva_treme
from sap_co26.time_points import after_baseline, on_treatment
from sapkit.derive import LabMeasure
from sapkit.outputs import WorstLabs
from sapkit.plan import Output


def _labs(first: str, second: str, title: str, measures: Sequence[LabMeasure]) -> list[Output]:
    during = WorstLabs(ADLB, measures, where=on_treatment(ADLB["FORM"]), readings=[readings.LAB_SLIPS])
    overall = WorstLabs(ADLB, measures, where=after_baseline(ADLB["FORM"]), readings=[readings.LAB_SLIPS])
    return [
        on_durva_treme(first, f"{title}: worst result on treatment", section="7.7.2", rows=[during]),
        on_both_arms(second, f"{title}: worst result during the study", section="7.7.2", rows=[overall]),
    ]


ALL: list[Output] = [
    *_labs("T47", "T48", "Hematology", laboratory.HEMATOLOGY),
    *_labs("T49", "T50", "Serum chemistry", laboratory.CHEMISTRY),
    *_labs("T51", "T52", "Thyroid function tests", laboratory.THYROID),
    *_labs("T53", "T54", "Coagulation tests", laboratory.COAGULATION),
]
