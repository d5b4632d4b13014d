"""Which of a file's columns may be which of a table's, by their names and labels."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from difflib import SequenceMatcher
from functools import lru_cache

from sapkit.data.readers.sheet import Sheet, folded, is_blank
from sapkit.plan import Category, Column, Input, Number

LIKELY = 0.8
_IDS = re.compile(
    r"usubjid|subjid|((subj(ect)?|pat(ient)?|participant|pt|record|study|case) ?(id|no|nr|num(ber)?|code))"
    r"|subject|patient|participant|pid|id"
)
_ALSO_CALLED = {
    "ARM": ("treatment group", "randomisation group", "randomization group", "allocation", "rando treatment", "group"),
    "SEX": ("gender",),
    "SITEID": ("site", "site number", "centre", "center", "institute", "redcap data access group"),
    "DTHDTC": ("death date", "dod", "died on"),
    "RANDDTC": ("randomisation date", "randomization date", "randomisation datetime", "rand date"),
    "SVSTDTC": ("visit date",),
    "VISIT": ("redcap event name", "foldername"),
}
_FILLERS = {"of", "the", "a", "at", "in", "on", "pat", "patient", "s"}


def id_header(sheet: Sheet) -> str:
    """In some systems a study's id, or a record's, is the subject's; so a header that says subject comes first."""
    if "usubjid" in sheet.columns or not sheet.id_header:
        fitting = [key for key in sheet.columns if _IDS.fullmatch(" ".join(re.findall(r"[^\W_]+", key)))]
        best = min(fitting, key=lambda it: (it != "usubjid", it.startswith(("study", "record", "id"))), default="")
        return sheet.headers.get(best, "")
    return sheet.id_header


@lru_cache(maxsize=1 << 14)
def _words(text: str) -> str:
    return " ".join(sorted(set(re.findall(r"[^\W_]+", folded(re.sub(r"\(.*?\)", "", text)))) - _FILLERS))


def likeness(one: str, other: str) -> float:
    first, second = _words(one), _words(other)
    if first == second or min(len(first), len(second)) < 5:
        return float(first == second != "")
    alike = SequenceMatcher(None, first, second)
    return alike.ratio() if alike.real_quick_ratio() >= LIKELY and alike.quick_ratio() >= LIKELY else 0


def best_header(words: Iterable[str], sheet: Sheet, keys: Iterable[str]) -> tuple[float, str]:
    """The likeness and the key of the column whose header or label is most like one of the words."""
    names = list(words)
    scores = (
        (max(likeness(word, own) for word in names for own in (sheet.headers[key], sheet.about[key].description)), key)
        for key in keys
    )
    return max((it for it in scores if it[0] >= LIKELY), key=lambda it: it[0], default=(0, ""))


def guessed_columns(columns: Iterable[Column], sheet: Sheet, spare: Iterable[str]) -> dict[str, str]:
    """Each header goes to one column, the best fit first."""
    keys = [key for key in spare if not sheet.about[key].is_bookkeeping]
    numeric = [key for key in keys if _is_mostly_digits(sheet, key)]
    fits = []
    for it in columns:
        words = [it.name, it.label, *_ALSO_CALLED.get(it.name, ())]
        fits.append((*best_header(words, sheet, keys if it.kind == "category" else numeric), it.name))
    owners: dict[str, str] = {}
    for _, key, name in sorted((it for it in fits if it[1]), key=lambda it: -it[0]):
        owners.setdefault(key, name)
    return {name: sheet.headers[key] for key, name in owners.items()}


def _is_mostly_digits(sheet: Sheet, key: str) -> bool:
    """As dates and numbers are; or empty."""
    texts = [it for it in sheet.columns[key].distinct[:100] if not is_blank(it)]
    return 2 * sum(bool(re.search(r"\d", it)) for it in texts) >= len(texts)


def birth_header(sheet: Sheet) -> str:
    key = best_header(["dob", "brthdtc", "date of birth", "birthdate", "birth year"], sheet, sheet.columns)[1]
    return sheet.headers.get(key, "")


def wide_layout(table: Input, sheet: Sheet, spare: Iterable[str]) -> tuple[str, Mapping[str, str], str] | None:
    """The column of tests, the header of each that the file has, and the column of results."""
    tests = (it for it in table.columns if isinstance(it, Category) and folded(it.name) not in sheet.columns)
    numbers = [it.name for it in table.columns if isinstance(it, Number) and it.name not in table.key]
    result = next((it for it in [*table.results, *numbers] if it in numbers and folded(it) not in sheet.columns), "")
    keys = list(spare)
    for test in tests if result and not table.one_per_subject else ():
        fits = {code: best_header([code, label], sheet, keys)[1] for code, label in test.labels.items()}
        headers = {
            code: sheet.headers[key]
            for code, key in fits.items()
            if key and list(fits.values()).index(key) == list(fits).index(code)
        }
        if len(headers) > 1:
            return test.name, headers, result
    return None
