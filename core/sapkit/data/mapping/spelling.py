"""The many ways to write a date or a number, each rewritten in the one way that `parsing` reads."""

from __future__ import annotations

import re
from datetime import date, datetime, timedelta

from sapkit.data.mapping.study_toml import FILE


class Unreadable(str):
    """Stands for a cell that cannot be read for certain, and says why."""


_MONTH_NAMES = "january february march april may june july august september october november december".split()  # noqa: SIM905
_MONTHS = {name[:size]: str(n) for n, name in enumerate(_MONTH_NAMES, 1) for size in (3, 9)} | {"sept": "9"}
_UNKNOWN = r"(?:unk|un|uk|nk|xx+|uu+|\?\?+|--+)"
_CLOCK = r"[t :]\s*\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?|(?<![a-z])t(?:\d\d|-)(?::(?:\d\d|-)){0,2}(?:[.,]\d+)?"
_CLOCK += r"|(?<=^\d{8})t?\d{4}(?:\d\d)?"
_TIME = re.compile(rf"(?:{_CLOCK})\s*(?:[ap]m|z|[+-]\d\d(?::?\d\d)?)?$", re.ASCII)
_PART = rf"(\d\d?|{_UNKNOWN})"
_NAME = rf"({'|'.join(sorted(_MONTHS, key=len, reverse=True))}|{_UNKNOWN})"
_YEAR, _GAP = rf"(\d{{4}}|\d\d|unkn|{_UNKNOWN})", r"[-/., ]*"
# Each shape, and the order of its parts. Two leading numbers, "?", can be either way round.
_SHAPES = [
    (re.compile(pattern, re.ASCII), order)
    for pattern, order in [
        (rf"(\d{{4}})(?:[-/.]{_PART}(?:[-/.]{_PART})?)?", "ymd"),
        (r"(\d{4}|-)-(\d\d|-)(?:-(\d\d|-))?", "ymd"),  # SDTM has a hyphen for each unknown part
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
_DAY_ZERO = {"excel": date(1899, 12, 30), "excel (1904)": date(1904, 1, 1), "sas": date(1960, 1, 1)}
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
    """YYYY-MM-DD, YYYY-MM or YYYY; or "unknown" with no year. Text that is no date comes back as it is."""
    order, parts = _pieces(text)
    serial = _SERIAL.fullmatch(text)
    if serial and not (len(text) == 4 and "1900" <= text <= "2099") and order != "my":
        return _from_serial(text, int(serial[1]), date_numbers)
    if order and not parts[order.index("y")].isdigit():
        return "unknown"
    if order == "??y":
        unsettled = not order_is_set if len(parts[2]) == 2 else date_order not in ("dmy", "mdy")
        alike = parts[0].lstrip("0") == parts[1].lstrip("0") or not (parts[0].isdigit() or parts[1].isdigit())
        if unsettled and len(parts[2]) == 2:
            return Unreadable(f'could be day, month or year first; set date_order in {FILE} to "dmy", "mdy" or "ymd"')
        if unsettled and not alike:
            return Unreadable(f'could be day first or month first; set date_order in {FILE} to "dmy" or "mdy"')
        order = "dmy" if unsettled else date_order
    if not order:
        return text
    found = dict(zip(order, parts, strict=True))
    return _assembled(*(found.get(letter, "") for letter in "ymd"), year_cutoff=year_cutoff)


def _assembled(year: str, month: str, day: str, *, year_cutoff: int) -> str:
    if len(year) <= 2 and year.isdigit():
        if not year_cutoff:
            return Unreadable(
                f"has no century; set year_cutoff in {FILE} to a year before all such dates, births included: 1930 "
                "reads them as 1930 to 2029"
            )
        year = str(year_cutoff + (int(year) - year_cutoff) % 100)
    known = [month, day] if month.isdigit() and day.isdigit() else [month] * month.isdigit()
    return "-".join([year, *(part.zfill(2) for part in known)])


def by_format(text: str, form: str, year_cutoff: int) -> str:
    """As `iso_date`, or nothing if the text is not in this format of strptime."""
    codes = re.findall("%(.)", form)
    if re.fullmatch("(%[dmyYjHMS])+", form):
        # With no separators only the width says where a part ends, and a number has lost its leading zeros.
        width, text = sum({"Y": 4, "j": 3}.get(it, 2) for it in codes), re.sub(r"\.0+$", "", text)
        if not width - {"y": 3, "Y": 0}.get(codes[0], 1) <= len(text) <= width:
            return ""
        text = text.zfill(width)
    try:
        day = datetime.strptime(text, form)
    except (ValueError, re.error):
        return ""
    if day.year < 1900:
        return ""
    year = f"{day.year % 100:02}" if "y" in codes else str(day.year)
    month, own = (str(it) * bool(set(codes) & set(has)) for it, has in ((day.month, "mbBj"), (day.day, "dj")))
    return _assembled(year, month, own, year_cutoff=year_cutoff)


def is_compact_month(text: str) -> bool:
    return bool(re.fullmatch(r"(19|20)\d\d(0[1-9]|1[0-2])", text))


def _from_serial(text: str, days: int, date_numbers: str) -> str:
    if date_numbers and abs(days) < 73_000:
        return (_DAY_ZERO[date_numbers] + timedelta(days)).isoformat()
    if 10_000 <= days < 73_000:
        sas, excel = ((_DAY_ZERO[it] + timedelta(days)).isoformat() for it in ("sas", "excel"))
        return Unreadable(
            f"could be a count of days ({sas!r} in SAS, {excel!r} in Excel) or a date with no separators; look it up, "
            f'and set date_numbers in {FILE} to "sas" or "excel", or date_format to the like of "%m%d%y"'
        )
    if days >= 73_000:
        return Unreadable(f'has no separators; give the order of its parts as date_format in {FILE}, such as "%d%m%y"')
    return text


def by_value(text: str) -> str:
    """One spelling for a number, if it can only be that: 999,0 and 999.00 are 999, but 999,000 may be thousands."""
    if not (found := re.fullmatch(r"([+-]?\d+(?:[.,]\d*)?)(%?)", text, re.ASCII)) or len(text) > 15:
        return text
    if any(shape.fullmatch(found[1]) for shape in _GROUPED.values()):
        return text
    return f"{float(found[1].replace(',', '.')) / (100 if found[2] else 1):.15g}"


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
