"""The Fecal Incontinence Quality of Life scale (Rockwood et al. 2000). A high score is good."""

from __future__ import annotations

from sapkit.instruments._scoring import Answers, Array, Instrument, Item, Scale, mean_of_answered


def _scale(code: str, label: str, items: str, high: float = 4) -> Scale:
    def score(answers: Answers) -> Array:
        return mean_of_answered([6 - answers["Q1"] if item == "1" else answers[f"Q{item}"] for item in items.split()])

    return Scale(code, label, score, low=1, high=high)


# "Not applicable" is no answer. Items 1 and 4 have more choices than the rest, so their scale can pass 4.
FIQL = Instrument(
    "FIQL",
    "FIQL",
    {
        "Q1": Item(1, 5),
        **{f"Q2{letter}": Item(1, 4) for letter in "ABCDEFGHIJKLM"},
        **{f"Q3{letter}": Item(1, 4) for letter in "ABCDEFGHIJKLMN"},
        "Q4": Item(1, 6),
    },
    [
        _scale("LIFESTYLE", "Lifestyle", "2A 2B 2C 2D 2E 2G 2H 3B 3L 3M"),
        _scale("COPING", "Coping and behavior", "2F 2I 2J 2K 2M 3C 3H 3J 3N"),
        _scale("DEPRESSION", "Depression and self-perception", "1 3D 3F 3G 3I 3K 4", high=4.75),
        _scale("EMBARRASSMENT", "Embarrassment", "2L 3A 3E"),
    ],
)
