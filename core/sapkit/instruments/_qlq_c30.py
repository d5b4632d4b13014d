"""EORTC QLQ-C30, version 3.0 (Aaronson et al. 1993)."""

from sapkit.instruments._eortc import FUNCTIONAL, SYMPTOM, eortc_scale
from sapkit.instruments._scoring import Instrument, Item

QLQ_C30 = Instrument(
    "QLQ-C30",
    "EORTC QLQ-C30",
    {f"Q{number}": Item(1, 4 if number < 29 else 7) for number in range(1, 31)},
    [
        eortc_scale("PF", "Physical functioning", 1, 2, 3, 4, 5, group=FUNCTIONAL),
        eortc_scale("RF", "Role functioning", 6, 7, group=FUNCTIONAL),
        eortc_scale("EF", "Emotional functioning", 21, 22, 23, 24, group=FUNCTIONAL),
        eortc_scale("CF", "Cognitive functioning", 20, 25, group=FUNCTIONAL),
        eortc_scale("SF", "Social functioning", 26, 27, group=FUNCTIONAL),
        eortc_scale("QL", "Global health status", 29, 30, group="Global health", top=7),
        eortc_scale("FA", "Fatigue", 10, 12, 18, group=SYMPTOM),
        eortc_scale("NV", "Nausea and vomiting", 14, 15, group=SYMPTOM),
        eortc_scale("PA", "Pain", 9, 19, group=SYMPTOM),
        eortc_scale("DY", "Dyspnea", 8, group=SYMPTOM),
        eortc_scale("SL", "Insomnia", 11, group=SYMPTOM),
        eortc_scale("AP", "Appetite loss", 13, group=SYMPTOM),
        eortc_scale("CO", "Constipation", 16, group=SYMPTOM),
        eortc_scale("DI", "Diarrhea", 17, group=SYMPTOM),
        eortc_scale("FI", "Financial difficulties", 28, group=SYMPTOM),
    ],
)
