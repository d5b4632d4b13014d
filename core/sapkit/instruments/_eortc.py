"""The linear scoring of the EORTC questionnaires (Fayers et al. 2001, the EORTC scoring manual)."""

from __future__ import annotations

from sapkit.instruments._scoring import Answers, Array, Scale, mean_of_answered

FUNCTIONAL, SYMPTOM = "Functional scales", "Symptom scales"


def eortc_scale(code: str, label: str, *numbers: int, group: str, top: int = 4, reverse: bool | None = None) -> Scale:
    """The mean answer, from 1 to `top`, put on 0 to 100. Functional scales are reversed, so that high is good."""

    def score(answers: Answers) -> Array:
        share = (mean_of_answered([answers[f"Q{number}"] for number in numbers]) - 1) / (top - 1)
        return 100 * (1 - share if (group == FUNCTIONAL if reverse is None else reverse) else share)

    return Scale(code, label, score, higher_is_better=group != SYMPTOM, group=group)
