"""Settles how each file writes its dates and numbers: by study.toml, or else by what the values themselves prove."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import date
from functools import cache

import numpy as np

from sapkit.data.mapping.part import Part
from sapkit.data.mapping.spelling import (
    Unreadable,
    by_format,
    by_value,
    date_evidence,
    decimal_evidence,
    is_compact_month,
    iso_date,
    plain_number,
)
from sapkit.data.mapping.study_toml import FILE
from sapkit.errors import Problem
from sapkit.plan import Date, Number

_COMPACT = re.compile("[0-9]{8}([0-9]{4})?")
_ORDERS = {"dmy": "day first", "mdy": "month first"}


def standardize(parts: Sequence[Part]) -> None:
    """Rewrites the parts' dates in ISO form and their numbers with a point."""
    dates, decimals = _evidence(parts, Date, date_evidence), _evidence(parts, Number, decimal_evidence)
    everywhere = set().union(*dates.values())
    for part in parts:
        for name in _names(part, Number):
            _standardize_numbers(part, name, _signs(part, name, decimals[part.file]))
        for name in _names(part, Date):
            _standardize_dates(part, name, dates[part.file], everywhere)


def _names(part: Part, kind: type) -> Iterator[str]:
    return (name for name, column in part.given.items() if isinstance(column, kind))


def _evidence(parts: Sequence[Part], kind: type, proves: Callable[[str], str]) -> dict[str, set[str]]:
    found: dict[str, set[str]] = defaultdict(set)
    proves = cache(proves)
    for part in parts:
        for name in _names(part, kind):
            found[part.file] |= set(map(proves, part.texts[name].counts())) - {""}
    return found


def _signs(part: Part, name: str, proven: set[str]) -> dict[str, str]:
    """What a point and a comma are where one stands before three digits; a sign is left out if that is unknown."""
    decimal, typed = part.source.decimal, part.maker in ("typed", "sas")
    if (declared := part.about(name).decimal) and not decimal:
        return {declared: "decimal"} | ({".": "decimal"} if typed else {})
    if decimal and proven and decimal not in proven and not typed:
        return {}  # the file's own numbers contradict the setting
    if decimal:
        return {",": "thousands", ".": "decimal" if typed else "thousands", decimal: "decimal"}
    signs = {",": "decimal"} if proven == {","} else {",": "thousands"} if proven == {"."} and not typed else {}
    point_is_sure = typed or proven == {"."} or (not proven and part.maker != "semicolons")
    return signs | ({".": "decimal"} if point_is_sure else {})


def _standardize_numbers(part: Part, name: str, signs: dict[str, str]) -> None:
    column, missing = part.given[name], set(map(by_value, part.source.missing or ()))
    assert isinstance(column, Number)
    in_percent = bool(re.search("%|percent", column.label, re.IGNORECASE)) or column.high == 100

    def read(text: str) -> str:
        if isinstance(text, Unreadable):
            return text
        number = plain_number(text.removesuffix("%"), signs)
        if not re.fullmatch(r"[+-]?\d+\.?\d*", number):
            return text if text.endswith("%") else number
        if text.endswith("%") and not in_percent:
            return f"{float(number) / 100:.15g}"
        return "" if f"{float(number):.15g}" in missing else number

    if not in_percent and (column.high or math.inf) > 1 and any(it.endswith("%") for it in part.texts[name].counts()):
        part.query(name, "has percentages, but the plan's column is not in percent; 55% was read as 0.55")
    part.texts[name] = part.texts[name].map(read)


_iso_date = cache(iso_date)


def _standardize_dates(part: Part, name: str, in_file: set[str], everywhere: set[str]) -> None:
    source, texts = part.source, part.texts[name]
    used, orders = texts.counts(), in_file & set(_ORDERS) or everywhere & set(_ORDERS)
    chosen = source.date_order or _order_of(source.date_format)
    order = chosen or ("".join(orders) if len(orders) == 1 else "")
    # Beside a number of six digits, one of five has more likely lost a leading zero than counted days.
    short = [it for it in used if len(it) in (5, 6) and it.isdecimal()]
    are_months = all(map(is_compact_month, short)) and all(it.startswith("%Y%m") for it in source.date_format)
    is_compact = source.date_format or any(len(it) == 6 for it in short)
    guessed = "" if is_compact else "excel" if "excel" in in_file else "sas" if part.maker == "sas" else ""
    numbers = source.date_numbers or guessed
    numbers += " (1904)" * (numbers == "excel" and part.sheet.counts_from_1904)
    # Alone, ten digits may be SAS's count of seconds.
    has_hours = part.sheet.system == "secuTrial" or any(map(_COMPACT.fullmatch, used))

    def read(text: str, order: str = order, numbers: str = numbers) -> str:
        if isinstance(text, Unreadable):
            return text
        for form in source.date_format:
            if found := by_format(text, form, source.year_cutoff):
                return found
        if has_hours and re.fullmatch("(19|20)[0-9]{8}", text):
            text = text[:8]
        if are_months and text in short:
            return f"{text[:4]}-{text[4:]}"
        # A small number is more likely a study day in the wrong column than a date.
        doubtful = not source.date_numbers and len(text.partition(".")[0]) < 5
        return _iso_date(text, order, "" if doubtful else numbers, source.year_cutoff, order_is_set=bool(chosen))

    part.texts[name] = texts.map(read)
    if part.maker == "typed" and _half_converted(used):
        message = (
            "has date cells only up to day 12, and text for the later days: Excel has probably swapped day and month "
            "in the former. Import the original again, with this column as text"
        )
        part.errors.append(Problem(part.file, column=part.headers[name], message=message))
    if order and not chosen and order not in in_file and any(isinstance(read(it, ""), Unreadable) for it in used):
        proof = "as other files prove their dates to be"
        part.query(name, f"was read {_ORDERS[order]}, {proof}; if this file's are too, set date_order in {FILE}")
    if guessed and not source.date_numbers and (counts := sorted(it for it in used if read(it, order, "") != read(it))):
        part.query(
            name,
            f"holds counts of days, read as {numbers} dates: {counts[0]!r} is {read(counts[0])!r}. If that is right, "
            f"set date_numbers in {FILE}; if they are dates with no separators, set date_format",
        )
    if are_months and short and part.sheet.system != "secuTrial" and all("01" <= it[2:4] <= "12" for it in short):
        part.query(name, f"has six digits, read as year and month; if they are whole dates, set date_format in {FILE}")
    _doubt_dates(part, name)


def _order_of(formats: Sequence[str]) -> str:
    """So that a date with an unknown part, which fits no format, is read in the same order."""
    orders = {"".join(re.findall("%([dmy])", it.lower())) for it in formats}
    return orders.pop() if len(orders) == 1 and orders <= {"dmy", "mdy", "ymd"} else ""


def _doubt_dates(part: Part, name: str) -> None:
    texts, doubts = part.texts[name], part.doubts.setdefault(name, {})
    for row in np.flatnonzero(texts.where(lambda it: it.startswith("190") and re.match(r"190[0-5]-\d\d-\d\d", it))):
        doubts[part.written[name][row]] = "is unlikely; Excel makes such a date of a year or another small number"
    for row in np.flatnonzero(texts.where(_is_far_ahead)) if part.source.year_cutoff else ():
        if texts[row][:4] not in (written := part.written[name][row]):
            doubts[written] = f"was read as {texts[row]!r}, in the future; set an earlier year_cutoff in {FILE}"
    if raw := part.about(name).raw:
        is_partial = part.sheet.columns[raw].take(part.rows).where(lambda it: re.search(r"(?i)\bUNK?N?\b", it))
        if (is_partial & texts.where(lambda it: len(it) == 10)).any():
            part.query(name, f"has dates that Rave completed; for the plan's own rule, map {part.sheet.headers[raw]}")


def _is_far_ahead(text: str) -> bool:
    return bool(re.match("[0-9]{4}", text)) and int(text[:4]) > date.today().year + 1


def _half_converted(texts: Collection[str]) -> bool:
    cells = [match for text in texts if (match := re.match(r"\d{4}-(\d\d)-(\d\d)", text))]
    left_as_text = any(date_evidence(text) in _ORDERS for text in texts)
    return left_as_text and all(int(it[2]) <= 12 for it in cells) and any(it[1] != it[2] for it in cells)
