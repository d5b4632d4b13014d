"""An age in completed years, from a date of birth and the date at which it is wanted."""

from __future__ import annotations

import numpy as np

from sapkit.data.mapping.parsing import parse
from sapkit.data.mapping.part import Part
from sapkit.data.mapping.study_toml import AGE_DATES
from sapkit.data.readers.sheet import Texts
from sapkit.evaluate.cells import Elsewhere
from sapkit.evaluate.values import Array, number_text
from sapkit.plan import Date, Number, PartialDates
from sapkit.plan.trial import NOT_IMPUTED


def derive_ages(part: Part, rule: PartialDates | None) -> None:
    for column in (it for it in part.table.columns if isinstance(it, Number)):
        names = birth, at = [f"{column.name} {it}" for it in AGE_DATES]
        if birth not in part.texts or at not in part.texts:
            continue
        (born, first_born, last_born), (day, first_day, last_day) = (_days(part, it, rule) for it in names)
        least, most = _years(last_born, first_day), _years(first_born, last_day)
        age = np.where(least == most, least, _years(born, day))
        for row in np.flatnonzero(most < 0):
            part.errors.append(part.problem(row, birth, f"is after {part.headers[at]}, so gives no age"))
        for row in np.flatnonzero((least < most) & (most >= 0)):
            done = "it is missing" if np.isnan(age[row]) else "the plan's rule for partial dates gave it"
            part.queries.append(part.problem(row, birth, f"leaves the age in doubt, a date being partial; {done}"))
        for row in np.flatnonzero(~np.isnan(first_born) & np.isnan(first_day)):
            part.queries.append(part.problem(row, at, "is missing, so the age is too"))
        header = f"age from {part.headers[birth]} and {part.headers[at]}"
        places = [(*part.place(row, birth)[:2], header) for row in range(len(age))]
        part.texts[column.name] = Texts.of(map(number_text, np.where(most < 0, np.nan, np.maximum(age, 0)).tolist()))
        part.written[column.name], part.elsewhere[column.name] = part.texts[column.name], Elsewhere.of(places)
        part.given[column.name], part.headers[column.name] = column, header
        for name in names:
            del part.texts[name], part.given[name]


def _days(part: Part, name: str, rule: PartialDates | None) -> Array:
    texts = part.texts[name]
    parsed = parse(Date(name.replace(" ", "_"), "a date"), texts, rule or NOT_IMPUTED)
    for row in np.flatnonzero(texts.where(parsed.refused.__contains__)):
        part.errors.append(part.problem(row, name, parsed.refused[texts[row]]))
    return parsed.values.T


def _years(start: Array, end: Array) -> Array:
    """As YYYYMMDD numbers, the difference in ten thousands is the birthdays passed."""

    def number(days: Array) -> Array:
        day = np.nan_to_num(days).astype(int).astype("datetime64[D]")
        month = day.astype("datetime64[M]")
        return month.astype(int) // 12 * 10_000 + month.astype(int) % 12 * 100 + (day - month).astype(int)

    return np.where(np.isnan(start + end), np.nan, (number(end) - number(start)) // 10_000)
