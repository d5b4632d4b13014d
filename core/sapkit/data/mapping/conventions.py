"""Settles how each file writes its dates and numbers: by study.toml, or else by what the values themselves prove."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache, partial

from sapkit.data.mapping.parts import Part
from sapkit.data.mapping.spelling import Unreadable, date_evidence, decimal_evidence, iso_date, plain_number
from sapkit.data.mapping.study_toml import FILE
from sapkit.errors import Problem
from sapkit.plan import Date, Number

_ORDERS = {"dmy": "day first", "mdy": "month first"}


def standardize(parts: Sequence[Part]) -> None:
    """Rewrites the parts' dates in ISO form and their numbers with a point."""
    dates, decimals = _evidence(parts, Date, date_evidence), _evidence(parts, Number, decimal_evidence)
    everywhere = set().union(*dates.values())
    for part in parts:
        number = partial(plain_number, signs=_signs(part, decimals[part.file]))
        for name in _names(part, Number):
            part.texts[name] = part.texts[name].map(number)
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


def _signs(part: Part, proven: set[str]) -> dict[str, str]:
    """What a point and a comma are where one stands before three digits; a sign is left out if that is unknown."""
    decimal, typed = part.source.decimal, part.maker in ("typed", "sas")
    if decimal and proven and decimal not in proven and not typed:
        return {}  # the file's own numbers contradict the setting
    if decimal:
        return {",": "thousands", ".": "decimal" if typed else "thousands", decimal: "decimal"}
    signs = {",": "decimal"} if proven == {","} else {",": "thousands"} if proven == {"."} and not typed else {}
    point_is_sure = typed or proven == {"."} or (not proven and part.maker != "semicolons")
    return signs | ({".": "decimal"} if point_is_sure else {})


_iso_date = cache(iso_date)


def _standardize_dates(part: Part, name: str, in_file: set[str], everywhere: set[str]) -> None:
    source, texts = part.source, part.texts[name]
    orders = in_file & set(_ORDERS) or everywhere & set(_ORDERS)
    order = source.date_order or ("".join(orders) if len(orders) == 1 else "")
    numbers = source.date_numbers or ("excel" if "excel" in in_file else "sas" if part.maker == "sas" else "")

    def read(text: str, order: str = order, numbers: str = numbers) -> str:
        # A small number is more likely a study day in the wrong column than a date.
        doubtful = not source.date_numbers and len(text.partition(".")[0]) < 5
        return _iso_date(
            text, order, "" if doubtful else numbers, source.year_cutoff, order_is_set=bool(source.date_order)
        )

    def query(message: str) -> None:
        part.queries.append(Problem(part.file, column=part.headers[name], message=message))

    part.texts[name], used = texts.map(read), texts.counts()
    if part.maker == "typed" and _half_converted(used):
        message = (
            "has date cells only up to day 12, and text for the later days: Excel has probably swapped day and month "
            "in the former. Import the original again, with this column as text"
        )
        part.errors.append(Problem(part.file, column=part.headers[name], message=message))
    if (
        order
        and not source.date_order
        and order not in in_file
        and any(isinstance(read(it, ""), Unreadable) for it in used)
    ):
        query(
            f"was read {_ORDERS[order]}, as other files prove their dates to be; to confirm it, set date_order in "
            f"{FILE}"
        )
    if numbers and not source.date_numbers and any(isinstance(read(it, order, ""), Unreadable) for it in used):
        query(f"holds counts of days, read as {numbers} dates; to confirm it, set date_numbers in {FILE}")


def _half_converted(texts: Collection[str]) -> bool:
    cells = [match for text in texts if (match := re.match(r"\d{4}-(\d\d)-(\d\d)", text))]
    left_as_text = any(date_evidence(text) in _ORDERS for text in texts)
    return left_as_text and all(int(it[2]) <= 12 for it in cells) and any(it[1] != it[2] for it in cells)
