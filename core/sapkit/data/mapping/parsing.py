"""From a cell's text to its typed value."""

from __future__ import annotations

import calendar
import math
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any
from unicodedata import is_normalized

import numpy as np

from sapkit.data.mapping.spelling import Unreadable
from sapkit.data.mapping.words import says_none, says_not_given, says_unknown
from sapkit.data.readers.sheet import Texts, folded
from sapkit.evaluate.squeezing import gathered
from sapkit.evaluate.values import EPOCH, Array, text_array
from sapkit.plan.columns import Category, Column, Number, StudyDay, Text, unlikely
from sapkit.plan.trial import NOT_IMPUTED, PartialDates

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_DATE = re.compile(r"(\d{4})(?:-(\d\d)(?:-(\d\d))?)?", re.ASCII)
_BOUNDS = "<>≤≥"
BOUND_QUERY = "is a bound and not a value; it counts as just past the bound"
_NO_DATE = (math.nan, math.nan, math.nan)


class _Refused(Exception):
    """The text does not fit its column. A message, if there is one, replaces the column's own expectation."""


@dataclass(frozen=True)
class Parsed:
    """A column's values, a message for each text that was refused or queried, and the `words` that give no value.

    A date has three values a row: the day to use, and the first and last days that it could be.
    """

    values: Array
    refused: dict[str, str]
    queried: dict[str, str]
    words: set[str]


def parse(column: Column, texts: Texts, partial_dates: PartialDates | None) -> Parsed:
    """`texts` are in standard form: "" for missing, ISO dates, and numbers with a point."""
    counts = texts.counts()
    read = _reader(column, counts, partial_dates)
    missing: Any = {"number": math.nan, "date": _NO_DATE, "category": ""}[column.kind]
    value_of: dict[str, Any] = {}
    queried: dict[str, str] = {}
    refused: dict[str, str] = {}
    words = set()
    for text in filter(None, counts):
        if isinstance(text, Unreadable):
            refused[text] = str(text)
        elif isinstance(column, Number) and is_dose(column.name) and says_not_given(text):
            value_of[text], queried[text] = 0.0, "says that no dose was given, and counts as 0"
        elif isinstance(column, Text) and column.none_is_blank and says_none(text, marks=True):
            words.add(text)
        else:
            try:
                value_of[text] = read(text)
            except _Refused as reason:
                if says_none(text) or says_unknown(text):
                    words.add(text)
                else:
                    refused[text] = str(reason) or f"expected {column.expected}"
    queried |= dict.fromkeys(words, "gives no value, and was read as a blank")
    for text, value in (it for it in value_of.items() if it[0] not in queried):
        if isinstance(column, Text) and value != text:
            how = "letter case or spacing" if is_normalized("NFC", text + value) else "how its accents are stored"
            queried[text] = f"counted as {value!r}, from which it differs only in {how}"
        elif isinstance(column, Number) and not _within(value, *column.plausible):
            queried[text] = unlikely(*column.plausible)
        elif isinstance(column, Number) and text[0] in _BOUNDS:
            queried[text] = BOUND_QUERY
    distinct = [*(value_of.get(text, missing) for text in texts.distinct), missing]
    table = text_array(distinct) if column.kind == "category" else np.array(distinct, dtype=float)
    return Parsed(gathered(table, texts.codes), refused, queried, words)


def is_dose(name: str) -> bool:
    """Whether this is SDTM's --DOSE."""
    return name[2:] == "DOSE"


def beyond_bound(text: str) -> float:
    """A result such as <0.5, as a number just past its bound: it then has the grade that the bound proves."""
    match = re.fullmatch(rf"([<>]=?|[≤≥])\s*({_NUMBER.pattern})", text, re.ASCII)
    return float(match[2]) * {"<": 1 - 1e-7, ">": 1 + 1e-7}.get(match[1], 1) if match else math.nan


def _reader(column: Column, counts: Counter[str], partial_dates: PartialDates | None) -> Callable[[str], Any]:
    if isinstance(column, Number):
        return lambda text: _number(text, column)
    if isinstance(column, StudyDay):
        return _study_day
    if isinstance(column, Category):
        spellings = column.spellings
        return lambda text: _level(text, spellings)
    if isinstance(column, Text):
        # "Nausea" and "nausea" on two rows of a table would each undercount; the commonest spelling stands for all.
        usual = {folded(text): text for text in sorted(sorted(counts, reverse=True), key=counts.__getitem__)}
        return lambda text: usual[folded(text)]
    rule = None if column.required and partial_dates == NOT_IMPUTED else partial_dates
    return lambda text: _date(text, rule)


def _level(text: str, spellings: dict[str, str]) -> str:
    for spelling in (folded(text), re.sub(r"[.,]0+$", "", text)):
        if spelling in spellings:
            return spellings[spelling]
    raise _Refused


def _number(text: str, column: Number) -> float:
    value = float(text) if _NUMBER.fullmatch(text) else beyond_bound(text) if column.bounds else math.nan
    if not math.isfinite(value) or not _within(value, column.low, column.high):
        raise _Refused
    if column.whole and not value.is_integer():
        raise _Refused
    return value


def _within(value: float, low: float | None, high: float | None) -> bool:
    return (low is None or value >= low) and (high is None or value <= high)


def _study_day(text: str) -> tuple[float, float, float]:
    day = _number(text, Number("", "", low=-50_000, high=50_000, whole=True))
    if day == 0:
        raise _Refused
    elapsed = day - 1 if day > 0 else day
    return elapsed, elapsed, elapsed


@lru_cache(maxsize=1 << 14)
def _first_day(text: str) -> tuple[date, int | None, int | None]:
    """With the month and day that are given. The same dates recur in every form."""
    match = _DATE.fullmatch(text)
    if not match:
        raise _Refused
    year, month, day = (None if part is None else int(part) for part in match.groups())
    assert year is not None
    try:
        first = date(year, 1 if month is None else month, 1 if day is None else day)
    except ValueError as error:
        raise _Refused("is not a day in the calendar") from error
    if not 1900 <= year < 2100:
        raise _Refused("expected a year from 1900 to 2099")
    return first, month, day


def _date(text: str, rule: PartialDates | None) -> tuple[float, float, float]:
    first, month, day = _first_day(text)
    year, start = first.year, _days(first)
    if day is not None:
        return start, start, start
    if rule is None:
        raise _Refused("is a partial date, and this plan imputes none; expected a full date such as 2017-03-15")
    if month is None:
        used = math.nan if rule.month_and_day is None else _days(date(year, *rule.month_and_day))
        return used, start, _days(date(year, 12, 31))
    length = calendar.monthrange(year, month)[1]
    used = math.nan if rule.day is None else start + min(rule.day, length) - 1
    return used, start, start + length - 1


def _days(day: date) -> float:
    return float((day - EPOCH).days)
