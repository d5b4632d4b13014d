"""The one set of rules for showing a number."""

from __future__ import annotations

from functools import lru_cache

from sapkit import stats
from sapkit.exhibit.results import Entry, Result

NOT_ESTIMABLE = "NE"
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
    return fixed(value, digits)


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
