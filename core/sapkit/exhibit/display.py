"""The one set of rules for showing a number."""

from __future__ import annotations

from functools import lru_cache

from sapkit import stats
from sapkit.exhibit.results import Entry, Result

NOT_ESTIMABLE = "NE"
_IN_WORDS = {
    "not reached": "the curve does not fall as far as 50%",
    "the upper limit is not reached": "the curve's upper confidence limit does not fall as far as 50%",
    "after the last follow-up": "nobody in the group was followed for that long",
    "only one group": "only one of the groups compared has anyone in this analysis",
    "no subjects": "there is nobody in this analysis",
    "no events": "nobody has had the event",
    "no values": "nobody has a value",
    "only one value": "there is only one value",
}
_MOCKS = {0: "xx", "p": "x.xxx", "nominal p": "x.xxxxx", "ratio": "x.xx"}


def number(result: Result) -> str:
    value, digits = result.value, result.digits
    if result.mock:
        return _MOCKS.get(digits) or f"xx.{'x' * int(digits)}"
    if not result.estimable:
        return NOT_ESTIMABLE
    if digits == "plain":
        return f"{value + 0.0:.10g}"
    if digits == "p":
        return "<0.001" if value < 0.001 else fixed(value, 3)
    if digits == "nominal p":
        return "<0.00001" if value < 0.00001 else fixed(value, 5)
    if digits == "ratio":
        return "<0.01" if 0 < value < 0.005 else fixed(value, 2)
    if digits == 1 and (0 < value < 0.05 or 99.95 <= value < 100) and result.key[-1] == "percent":
        return "<0.1" if value < 1 else ">99.9"
    return fixed(value, digits)


def without_zero_percent(entry: Entry) -> Entry:
    """0 (0.0) as 0."""
    match entry:
        case (Result(value=0, mock=False), *_, " (", Result(key=(*_, "percent")), ")"):
            return entry[:-3]
    return entry


@lru_cache(maxsize=1 << 14)
def fixed(value: float, digits: int) -> str:
    """Halves round away from zero, and zero has no sign."""
    return f"{stats.sas_round(value, 10.0**-digits):.{digits}f}"


def text(entry: Entry) -> str:
    return "".join([part if isinstance(part, str) else number(part) for part in entry])


def reasons(entry: Entry) -> list[str]:
    """Why each NE in the entry could not be estimated."""
    return list(dict.fromkeys(part.note for part in entry if isinstance(part, Result) and not part.estimable))


def sentence(entry: Entry) -> str:
    """The entry as running text, which has no footnotes to give the reasons for NE."""
    return text(entry) + "".join(f" [NE: {reason}]" for reason in reasons(entry))


def in_words(reason: str) -> str:
    """The reason for an NE, as a footnote gives it."""
    return _IN_WORDS.get(reason, reason)
