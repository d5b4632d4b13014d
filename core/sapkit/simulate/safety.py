"""Made-up adverse events and laboratory results. The terms are CTCAE's, which are in the public domain."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping

from sapkit.derive.labs import units
from sapkit.simulate.subject import Subject, Value

_GENERAL, _GUT = "General disorders and administration site conditions", "Gastrointestinal disorders"
_SKIN, _NERVES = "Skin and subcutaneous tissue disorders", "Nervous system disorders"
_MUSCLE, _LUNG = "Musculoskeletal and connective tissue disorders", "Respiratory, thoracic and mediastinal disorders"
CATEGORY_OF = {
    **dict.fromkeys(("Fatigue", "Fever", "Pain", "Edema limbs"), _GENERAL),
    **dict.fromkeys(("Abdominal pain", "Nausea", "Vomiting", "Diarrhea", "Constipation", "Colitis"), _GUT),
    **dict.fromkeys(("Mucositis oral", "Rectal hemorrhage", "Fecal incontinence"), _GUT),
    **dict.fromkeys(("Rash maculo-papular", "Pruritus", "Palmar-plantar erythrodysesthesia syndrome"), _SKIN),
    **dict.fromkeys(("Peripheral sensory neuropathy", "Headache", "Dizziness"), _NERVES),
    **dict.fromkeys(("Arthralgia", "Myalgia", "Back pain"), _MUSCLE),
    **dict.fromkeys(("Dyspnea", "Cough", "Pneumonitis"), _LUNG),
    **dict.fromkeys(("Hypothyroidism", "Hyperthyroidism"), "Endocrine disorders"),
    **dict.fromkeys(("Anorexia", "Dehydration"), "Metabolism and nutrition disorders"),
    **dict.fromkeys(("Sepsis", "Urinary tract infection"), "Infections and infestations"),
    **dict.fromkeys(("Neutrophil count decreased", "White blood cell decreased"), "Investigations"),
    **dict.fromkeys(("Platelet count decreased", "Alanine aminotransferase increased"), "Investigations"),
    **dict.fromkeys(("Palpitations", "Atrial fibrillation"), "Cardiac disorders"),
    **dict.fromkeys(("Ileus", "Proctitis"), _GUT),
    **dict.fromkeys(("Hypertension", "Thromboembolic event"), "Vascular disorders"),
    **dict.fromkeys(("Anemia", "Febrile neutropenia"), "Blood and lymphatic system disorders"),
}

# Each test's unit, normal range, and spread between samples on the log scale.
_TESTS = {
    "HGB": ("g/L", 120, 160, 0.12),
    "PLAT": ("10^9/L", 150, 400, 0.35),
    "WBC": ("10^9/L", 4, 11, 0.35),
    "NEUT": ("10^9/L", 2, 7.5, 0.45),
    "LYM": ("10^9/L", 1, 3.5, 0.5),
    "RBC": ("10^12/L", 4, 5.5, 0.1),
    "MONO": ("10^9/L", 0.2, 0.9, 0.4),
    "EOS": ("10^9/L", 0.04, 0.45, 0.6),
    "BASO": ("10^9/L", 0.01, 0.1, 0.6),
    "BILI": ("umol/L", 4, 20, 0.7),
    "ALP": ("U/L", 40, 130, 0.75),
    "ALT": ("U/L", 10, 45, 0.7),
    "AST": ("U/L", 12, 40, 0.7),
    "LDH": ("U/L", 120, 250, 0.5),
    "CREAT": ("umol/L", 55, 110, 0.18),
    "SODIUM": ("mmol/L", 135, 145, 0.028),
    "K": ("mmol/L", 3.5, 5, 0.13),
    "CL": ("mmol/L", 98, 107, 0.03),
    "CA": ("mmol/L", 2.15, 2.6, 0.08),
    "MG": ("mmol/L", 0.7, 1, 0.17),
    "GLUC": ("mmol/L", 3.9, 6.1, 0.35),
    "ALB": ("g/L", 35, 50, 0.16),
    "AMYLASE": ("U/L", 30, 110, 0.55),
    "LIPASE": ("U/L", 13, 60, 0.65),
    "CEA": ("ug/L", 1, 5, 2),
    "TSH": ("mU/L", 0.4, 4.5, 1.2),
    "T3FR": ("pmol/L", 3.1, 6.8, 0.35),
    "T3": ("nmol/L", 1.2, 3, 0.4),
    "T4FR": ("pmol/L", 10, 23, 0.35),
    "T4": ("nmol/L", 60, 160, 0.4),
    "PT": ("s", 10, 14, 0.15),
    "INR": ("", 0.9, 1.2, 0.2),
    "APTT": ("s", 25, 37, 0.2),
    "CRCL": ("mL/min", 80, 130, 0.25),
    "BUN": ("mmol/L", 2.9, 7.1, 0.25),
    "CA199": ("U/mL", 5, 37, 1),
    "UPROT24": ("g/24h", 0.05, 0.15, 1.8),
}
_CONVENTIONAL = {
    **dict.fromkeys(("HGB", "ALB"), "g/dL"),
    **dict.fromkeys(("PLAT", "WBC", "NEUT", "LYM"), "/mm3"),
    **dict.fromkeys(("BILI", "CREAT", "CA", "MG", "GLUC", "BUN"), "mg/dL"),
    **dict.fromkeys(("SODIUM", "K", "CL"), "mEq/L"),
}


def adverse_events(subject: Subject, chances: Mapping[str, float], severe: float) -> list[dict[str, Value]]:
    """The AE columns of the events on one form. `chances` is by term; a share `severe` has grade 3 or 4."""
    grades = {1: 0.6 * (1 - severe), 2: 0.4 * (1 - severe), 3: 0.85 * severe, 4: 0.15 * severe, None: 0.01}
    return [
        {"AEBODSYS": CATEGORY_OF[term], "AEDECOD": term, "AETOXGR": subject.choose(grades)}
        for term in subject.some(chances)
    ]


def lab_results(
    subject: Subject, tests: Iterable[str], *, spread: float = 1, conventional: bool = False
) -> list[dict[str, Value]]:
    """The LB columns of one sample. A few results lack their normal limits. `spread` scales the variation."""
    rows: list[dict[str, Value]] = []
    spread *= 2.2 if subject.chance(0.03) else 1  # a very ill patient
    for test in tests:
        if test == "UPROT":
            reading = subject.choose({"Negative": 60, "Trace": 18, "1+": 12, "2+": 6, "3+": 3, "4+": 1})
            rows.append({"LBTESTCD": test, "LBSTRESC": reading})
            continue
        unit, low, high, sd = _TESTS[test]
        shown = _CONVENTIONAL.get(test, unit) if conventional else unit
        value = math.sqrt(low * high) * subject.random.lognormvariate(0, sd * spread)
        _, least, most = units.USUAL.get(test, (0, 0, math.inf))
        value = min(max(value, 1.02 * least), 0.98 * most)
        result, *limits = (float(f"{it * (units.factor(test, unit, shown) or 1):.3g}") for it in (value, low, high))
        rows.append({"LBTESTCD": test, "LBSTRESN": result, "LBSTRESU": shown})
        if not subject.chance(0.0005):
            rows[-1] |= dict(zip(("LBSTNRLO", "LBSTNRHI"), limits, strict=True))
        if test == "GLUC":
            rows[-1]["LBFAST"] = subject.choose({"Y": 3, "N": 5, None: 2})
    return rows
