"""What one of Excel's number formats does to the meaning of a cell."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Literal

Meaning = Literal["", "percent", "month", "year", "no year", "bound", "digits", "other"]
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_DECORATION = re.compile(r"[_*].|\[(?![<>=])[^\]]*\]")  # padding, colours, currencies and locales


def _first_section(code: str) -> str:
    return re.findall(r'^(?:"[^"]*"|\\.|[^;])*', code)[0]


@lru_cache(maxsize=1024)
def meaning_of(code: str) -> Meaning:
    """Nothing for a format that only rounds or decorates; "digits" for one that pads a whole number, as ids are."""
    bare = _DECORATION.sub("", _LITERAL.sub("", code)).lower().replace("general", "#")
    first, words = bare.split(";")[0], "".join(map("".join, _LITERAL.findall(code)))
    if first in ("@", "") and ";" not in bare and not words:
        return ""
    if re.search("[ymdhs]", first):
        has_year = bool(re.search("[yeg]", first))
        if re.search("(?<!d)dd?(?!d)", first):
            return "" if has_year else "no year"
        return "" if not has_year else "month" if "m" in first else "year"
    if "%" in first:
        return "percent"
    if "[" in bare or not re.search("[0#?]", first) or re.search(r"[0#?],+(?![0#?,])", first):
        return "other"
    if _plain(_first_section(code)).startswith(("<", ">", "≤", "≥")) and ";" not in bare:
        return "bound"
    if re.fullmatch(r"[-/ ]*0[-0/ ]*", bare) and (words or bare.strip() != "0"):
        return "digits"
    return "other" if has_words(code) else ""


def has_words(code: str) -> bool:
    return any(re.search(r"[^\W\d]|[<>≤≥%]", "".join(it)) for it in _LITERAL.findall(code))


def _plain(code: str) -> str:
    return _DECORATION.sub("", code).replace('"', "").replace("\\", "").strip()


def bound_of(code: str) -> str:
    return re.findall("^[<>≤≥]=?", _plain(code))[0]


def padded(number: int, code: str) -> str:
    """A whole number under a format of the kind "digits"."""
    pieces = re.findall(r'"[^"]*"|\\.|.', _DECORATION.sub("", code))
    places = pieces.count("0")
    digits = str(number).zfill(places)
    fill = iter([digits[: len(digits) - places + 1], *digits[len(digits) - places + 1 :]])
    return "".join(next(fill) if it == "0" else it.strip('"').removeprefix("\\") for it in pieces)
