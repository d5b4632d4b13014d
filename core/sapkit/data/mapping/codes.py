"""From a file's codes, value labels and missing codes to a column's own."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from string import ascii_lowercase

from sapkit.data.mapping.spelling import Unreadable, by_value
from sapkit.data.mapping.study_toml import FILE, Source
from sapkit.data.mapping.words import says_no_answer
from sapkit.data.readers.sheet import About, folded, narrow
from sapkit.plan import Category, Column, Text

_MISSING_CODES = {".", "na", "n/a", "nan", "null", "._", *(f".{letter}" for letter in ascii_lowercase)}
_ERROR = re.compile(r"#(n/a|div/0!|value!|ref!|name\?|num!|null!|spill!|calc!|getting_data)|err:5\d\d")
_SHOWN = 6


class Translator:
    """Gives a cell's text in the column's codes, with "" for missing. A `recode` comes before all else.

    `doubts` has a query for each cell with one of these texts, once they have been translated.
    """

    def __init__(self, column: Column, source: Source, about: About, *, is_id: bool = False) -> None:
        self._column, self._about, self._is_text, self._is_id = column, about, isinstance(column, Text), is_id
        self._recode = {folded(old): new for old, new in source.recode.get(column.name, {}).items()}
        self._levels = column.spellings if isinstance(column, Category) else {}
        self._guesses_missing, self._missing = source.missing is None, self._missing_codes(source.missing)
        self._labels = {by_value(code): label for code, label in about.labels.items()} | dict(about.labels)
        self._has_labels = bool(about.labels or about.ranges or about.other)
        self._misses_numbers = bool(source.missing)
        self.doubts: dict[str, str] = {}
        self._unsure: dict[str, str] = {}  # the labels that did not confirm their codes

    def _missing_codes(self, declared: Iterable[str] | None) -> set[str]:
        if self._is_id:
            return set()
        if not self._is_text:
            return {*_MISSING_CODES, *map(by_value, map(folded, declared or ()))} - set(self._levels)
        if declared is None:  # in the code of a test, NA is sodium
            return {"."} if self._column.required and self._column.name.endswith(("CD", "TEST")) else {".", "na"}
        return set(map(by_value, map(folded, declared)))

    def __call__(self, text: str) -> str:
        key, label = folded(text), self._label_of(text) if self._has_labels else ""
        is_missing = key not in self._levels and (
            key in self._missing or (self._misses_numbers and by_value(key) in self._missing)
        )
        if self._recode:
            stored = by_value(key) if key.endswith("%") else re.sub(r"(?<=\d)[.,]0+$", "", key)
            for old in (key, stored, *[folded(label)] * bool(label), *[""] * (is_missing and key in _MISSING_CODES)):
                if old in self._recode:
                    return self._recode[old]
        if is_missing:
            return ""
        if text in self._about.unreadable:
            return Unreadable(self._about.unreadable[text])
        if why := self._about.missing.get(text) or "is a spreadsheet's error" * bool(_ERROR.fullmatch(key)):
            return self._as_missing(text, why)
        if label and (self._about.labels_are_own or not self._is_id):
            return self._by_label(text, label)
        if key in self._levels and key.isdigit() and not (self._about.labels_are_own or self._codes_may_be_levels()):
            return Unreadable(f"has no label, and the other codes are not the plan's; give it a recode in {FILE}")
        return self._about.shown.get(text, text) if self._is_text else narrow(text)

    def _label_of(self, text: str) -> str:
        """A range of a format groups numbers that still mean what they say, unless it says that they are no answer."""
        if (label := self._labels.get(text) or self._labels.get(by_value(text), "")) or not text:
            return label
        value = float(text) if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", text) else math.nan
        label = next((it for (low, high), it in self._about.ranges.items() if low <= value <= high), "")
        return (label or self._about.other) if self._levels else label * says_no_answer(label)

    def _as_missing(self, text: str, why: str) -> str:
        self.doubts[text] = f"{why}, and was read as missing"
        return ""

    def _by_label(self, code: str, label: str) -> str:
        """The label says what a code means. R writes a factor of grades 0 to 5 as the codes 1 to 6."""
        if self._is_text or folded(label) in self._levels or re.fullmatch(r"-?\d+(\.\d+)?", label):
            return label
        if says_no_answer(label):
            if self._column.kind == "date":
                return "unknown"
            return self._as_missing(code, f"has the label {label!r}")
        if self._levels and (self._about.labels_are_own or not self._codes_may_be_levels()):
            return self._level_in(label) or Unreadable(
                f"has the label {label!r}, which is no level; say what it means with recode in {FILE}"
            )
        if self._levels and not by_value(code)[-1].isdigit():
            return code
        if by_value(code) not in map(by_value, re.findall(r"-?\d+(?:\.\d+)?", label)):
            self._unsure[code] = label
        return code

    def _level_in(self, label: str) -> str:
        """The one level that a label such as "Grade 3" or "0 - Fully active" names."""
        found = re.fullmatch(
            r"(\w+) ?(?:[:=)]|[-–.] ).*|(?:grade|stage|ecog|arm|group|class|score|ps) (\w+)", folded(label)
        )
        return self._levels.get(found[1] or found[2], "") if found else ""

    def _codes_may_be_levels(self) -> bool:
        """Not if any label shows that the file counts in another way than the plan."""
        for code, label in self._about.labels.items():
            named = self._levels.get(folded(label)) or self._level_in(label)
            if named and named != self._levels.get(folded(code)):
                return False
        return True

    def remarks(self, texts: Iterable[str]) -> list[str]:
        """The queries on the column as a whole, which holds these texts."""
        about, texts = self._about, [it for it in texts if it]
        found = list(about.remarks)
        if self._is_text and self._guesses_missing and any(folded(it) == "na" and not self(it) for it in texts):
            found.append(f"holds NA, which was read as missing; if it is text, set missing in {FILE}")
        if self._is_id and "NA" in texts:
            found.append("holds NA, which was taken for an id; if it stands for none, empty those cells")
        if unsure := [f"{code} ({label})" for code, label in sorted(self._unsure.items()) if code in texts]:
            listed, what = ", ".join(unsure[:_SHOWN]), "the plan's levels" if self._levels else "values"
            found.append(
                f"has codes that were taken for {what}, whatever their labels: {listed}"
                f"{', ...' * (len(unsure) > _SHOWN)}. Confirm or change them with recode in {FILE}"
            )
        if about.odd_format and not (self._is_text and about.shown) and texts:
            found.append(f"shows its numbers in the format {about.odd_format}; the stored numbers were used")
        if about.sas_format and not self._recode and texts:
            found.append(
                f"has the SAS format {about.sas_format}, which the export does not define, so its codes were used as "
                "they are. Add the format's catalog or PROC FORMAT program, or use recode"
            )
        return found
