"""Nine symptoms of the NCI's PRO-CTCAE, with the composite grades of Basch et al. (2021)."""

from __future__ import annotations

import numpy as np

from sapkit.instruments._scoring import Answers, Array, Instrument, Item, Scale

# The grade for each combination of answers from 0 to 4 to frequency, severity and interference; the last runs fastest.
_GRADES = {
    "F": "01123",
    "S": "01233",
    "FS": "00000 11122 11222 11233 11233",
    "SI": "00000 11122 11223 12233 22233",
    "FSI": (
        "00000 00000 00000 00000 00000 "
        "01122 11122 12223 22233 22333 "
        "01122 11122 22233 22233 22333 "
        "11122 11122 22233 22333 22333 "
        "11122 11223 22233 22333 22333 "
    ),
}
_SYMPTOMS = {
    "NAUSEA": ("Nausea", "FS"),
    "VOMITING": ("Vomiting", "FS"),
    "DIARRHOEA": ("Diarrhea", "F"),
    "SHORTNESS_OF_BREATH": ("Shortness of breath", "SI"),
    "HAND_FOOT_SYNDROME": ("Hand-foot syndrome", "S"),
    "NUMBNESS_TINGLING": ("Numbness in hands and feet", "SI"),
    "GENERAL_PAIN": ("Pain", "FSI"),
    "MUSCLE_PAIN": ("Muscle aches", "FSI"),
    "FATIGUE": ("Fatigue", "SI"),
}


def _symptom(code: str, label: str, attributes: str) -> Scale:
    table = np.array([float(digit) for digit in _GRADES[attributes].replace(" ", "")]).reshape([5] * len(attributes))

    def grade(answers: Answers) -> Array:
        given = np.array([answers[f"{code}_{attribute}"] for attribute in attributes])
        # After a first answer of 0 the form skips the rest. Otherwise every answer is needed.
        needed = ~np.isnan(given).any(axis=0) | (given[0] == 0)
        return np.where(needed, table[tuple(np.rint(np.nan_to_num(given)).astype(int))], np.nan)

    def possible(answers: Answers) -> tuple[Array, Array]:
        # No answer lowers the grade by being higher.
        given = np.array([answers[f"{code}_{attribute}"] for attribute in attributes])
        least, most = (table[tuple(np.rint(np.nan_to_num(given, nan=it)).astype(int))] for it in (0, 4))
        unanswered = np.isnan(given).all(axis=0)
        return np.where(unanswered, np.nan, least), np.where(unanswered, np.nan, most)

    return Scale(code, label, grade, high=3, higher_is_better=False, possible=possible)


PRO_CTCAE = Instrument(
    "PRO-CTCAE",
    "PRO-CTCAE",
    {f"{code}_{attribute}": Item(0, 4) for code, (_, attributes) in _SYMPTOMS.items() for attribute in attributes},
    [_symptom(code, *details) for code, details in _SYMPTOMS.items()],
)
