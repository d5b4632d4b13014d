"""The many ways to write a date or a number, each rewritten in the one way that `parsing` reads."""

from __future__ import annotations

import re
from datetime import date, timedelta

from sapkit.data.mapping.study_toml import FILE


class Unreadable(str):
    """Stands for a cell that cannot be read for certain, and says why."""


_MONTH_NAMES = "january february march april may june july august september october november december".split()  # noqa: SIM905
_MONTHS = {name[:size]: str(n) for n, name in enumerate(_MONTH_NAMES, 1) for size in (3, 9)} | {"sept": "9"}
_UNKNOWN = r"(?:unk|un|uk|nk|xx+|uu+|\?\?+|--+)"
_TIME = re.compile(r"(?:[t :]\s*\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?|t\d\d)\s*(?:[ap]m|z|[+-]\d\d:?\d\d)?$", re.ASCII)
_PART = rf"(\d\d?|{_UNKNOWN})"
_NAME = rf"({'|'.join(sorted(_MONTHS, key=len, reverse=True))}|{_UNKNOWN})"
_YEAR, _GAP = r"(\d{4}|\d\d)", r"[-/., ]*"
# Each shape, and the order of its parts. Two leading numbers, "?", can be either way round.
_SHAPES = [
    (re.compile(pattern, re.ASCII), order)
    for pattern, order in [
        (rf"(\d{{4}})(?:[-/.]{_PART}(?:[-/.]{_PART})?)?", "ymd"),
        (r"(\d{4})(--)-(\d\d)", "ymd"),
        (r"((?:19|20)\d\d)([01]\d)(\d\d)", "ymd"),
        (r"(\d{4})年(\d\d?)月(?:(\d\d?)日)?", "ymd"),
        (rf"{_PART}[-/.] ?{_PART}[-/.] ?{_YEAR}", "??y"),
        (rf"(?:{_PART}(?:st|nd|rd|th)?{_GAP})?{_NAME}{_GAP}{_YEAR}", "dmy"),
        (rf"{_NAME}{_GAP}(\d\d?)(?:st|nd|rd|th)?[-/., ]+{_YEAR}", "mdy"),
        (rf"(\d{{4}}){_GAP}{_NAME}(?:{_GAP}{_PART})?", "ymd"),
        (r"(\d\d?)[-/.](\d{4})", "my"),
    ]
]
_SERIAL = re.compile(r"(-?\d{1,6})(?:[.,]\d+)?", re.ASCII)
_DAY_ZERO = {"excel": date(1899, 12, 30), "sas": date(1960, 1, 1)}
_ONLY_EXCEL = 32_874  # 1990 to Excel, and 2050 to SAS
_GROUPED = {sign: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{sign}]\d{{3}})+", re.ASCII) for sign in (".", ",", " '’")}


def _pieces(text: str) -> tuple[str, list[str]]:
    bare = _TIME.sub("", " ".join(text.lower().split())).strip()
    for shape, order in _SHAPES:
        if match := shape.fullmatch(bare):
            return order, [_MONTHS.get(part, part) or "" for part in match.groups()]
    return "", []


def date_evidence(text: str) -> str:
    """What this date proves about its neighbours: "dmy", "mdy", "excel", or nothing."""
    order, parts = _pieces(text)
    if order == "??y" and len(parts[2]) == 4:
        high = [part.isdigit() and int(part) > 12 for part in parts[:2]]
        return "" if high[0] == high[1] else "dmy" if high[0] else "mdy"
    serial = _SERIAL.fullmatch(text)
    return "excel" if serial and _ONLY_EXCEL <= int(serial[1]) < 73_000 else ""


def iso_date(text: str, date_order: str, date_numbers: str, year_cutoff: int, *, order_is_set: bool) -> str:
    """YYYY-MM-DD, YYYY-MM or YYYY. Text that is no date comes back as it is."""
    order, parts = _pieces(text)
    serial = _SERIAL.fullmatch(text)
    if serial and not (len(text) == 4 and "1900" <= text <= "2099") and order != "my":
        return _from_serial(text, int(serial[1]), date_numbers)
    if order == "??y":
        unsettled = not order_is_set if len(parts[2]) == 2 else date_order not in ("dmy", "mdy")
        alike = parts[0].lstrip("0") == parts[1].lstrip("0") or not (parts[0].isdigit() or parts[1].isdigit())
        if unsettled and not (len(parts[2]) == 4 and alike):
            return Unreadable(f'could be day first or month first; set date_order in {FILE} to "dmy" or "mdy"')
        order = "dmy" if unsettled else date_order
    if not order:
        return text
    found = dict(zip(order, parts, strict=True))
    year, month, day = (found.get(letter, "") for letter in "ymd")
    if len(year) <= 2 and year.isdigit():
        if not year_cutoff:
            return Unreadable(f"has no century; set year_cutoff in {FILE}: 1950 reads such years as 1950 to 2049")
        year = str(year_cutoff + (int(year) - year_cutoff) % 100)
    known = [month, day] if month.isdigit() and day.isdigit() else [month] * month.isdigit()
    return "-".join([year, *(part.zfill(2) for part in known)])


def _from_serial(text: str, days: int, date_numbers: str) -> str:
    if date_numbers and abs(days) < 73_000:
        return (_DAY_ZERO[date_numbers] + timedelta(days)).isoformat()
    if 10_000 <= days < 73_000:
        return Unreadable(f'is a count of days from an unknown start; set date_numbers in {FILE} to "sas" or "excel"')
    return text


def decimal_evidence(text: str) -> str:
    """The decimal sign, if this number proves it."""
    digits = text.lstrip("<>=≤≥ ")
    if not re.fullmatch(r"[+\-−]?[\d.,]*\d(?:[eE][+-]?\d+)?", digits) or not (signs := re.findall("[.,]", digits)):
        return ""
    if _GROUPED[signs[0]].fullmatch(digits):
        return "" if len(signs) == 1 else "." if signs[0] == "," else ","
    return signs[-1]


def plain_number(text: str, signs: dict[str, str]) -> str:
    """With a decimal point and no grouping. `signs` says what "." and "," are in a number such as 1,234."""
    bound, digits = re.findall(r"^([<>=≤≥]*)\s*(.*)", text.replace("−", "-"), re.DOTALL)[0]
    digits = " ".join(digits.split())
    decimal = decimal_evidence(digits) or next(iter(re.findall("[.,]", digits)), ".")
    if not decimal_evidence(digits) and _GROUPED[decimal].fullmatch(digits):
        if decimal not in signs:
            return Unreadable(f'could be a decimal or thousands; set decimal in {FILE} to "." or "," for this file')
        return bound + digits.replace(decimal, "." if signs[decimal] == "decimal" else "")
    whole, sign, fraction = digits.partition(decimal)
    if any(shape.fullmatch(whole) for shape in _GROUPED.values()):
        whole = re.sub("[., '’]", "", whole)
    return f"{bound}{whole}{'.' * bool(sign)}{fraction}"
