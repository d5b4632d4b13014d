"""The width of text in ems of Arial, near enough to fit a column. No font is needed, so no machine differs."""

from __future__ import annotations

import unicodedata
from functools import lru_cache

MARK_SCALE, BOLD_SCALE = 0.7, 1.1
_CLASSES = {
    0.23: "ijl'",
    0.28: " !,./:;I[]\\ft|",
    0.34: '()-r"*`{}²³',
    0.5: "Jcksvxyz",
    0.6: "+<=>~×≤≥±FLTZ",
    0.68: "ABEKPSVXY&",
    0.76: "CDGHNOQRUw",
    0.9: "%MWm@",
}
_WIDTHS = {letter: size for size, letters in _CLASSES.items() for letter in letters}
_DIGIT = 0.556


@lru_cache(maxsize=1 << 16)
def width(text: str) -> float:
    """Of the longest line."""
    return max(sum(_WIDTHS.get(letter) or _other(letter) for letter in line) for line in text.split("\n"))


def _other(letter: str) -> float:
    return 1.0 if unicodedata.east_asian_width(letter) in "WF" else _DIGIT


def lines_needed(text: str, ems: float) -> int:
    """When the text wraps at spaces within this width."""
    count = 0
    for line in text.split("\n"):
        used, count = -width(" "), count + 1
        for word in line.split(" "):
            used += width(f" {word}")
            if used > ems:
                count, used = count + 1 + int(width(word) // ems), width(word) % ems
    return count
