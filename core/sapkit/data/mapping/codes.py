"""From a file's codes, value labels and missing codes to a column's own."""

from __future__ import annotations

import re
from collections.abc import Mapping
from string import ascii_lowercase

from sapkit.data.mapping.spelling import Unreadable
from sapkit.data.mapping.study_toml import FILE, Source
from sapkit.data.readers.sheet import NARROW, Texts, folded
from sapkit.plan import Category, Column, Text

_MISSING_CODES = {".", "na", "n/a", "nan", "null", "._", *(f".{letter}" for letter in ascii_lowercase)}


class Translator:
    """Gives a cell's text in the column's codes, with "" for missing. A `recode` comes before all else."""

    def __init__(self, column: Column, source: Source, labels: Mapping[str, str], *, is_id: bool = False) -> None:
        self._is_text, self._labels, self._guesses_missing = isinstance(column, Text), labels, source.missing is None
        self._recode = {folded(old): new for old, new in source.recode.get(column.name, {}).items()}
        self._levels = column.spellings if isinstance(column, Category) else {}
        # Where text cannot be missing, NA is text: sodium, say.
        usual = ({"."} if column.required else {".", "na"}) if self._is_text else _MISSING_CODES
        codes = usual if source.missing is None else set(map(folded, source.missing))
        self._missing = set() if is_id else codes - set(self._levels)

    def __call__(self, text: str) -> str:
        key, label = folded(text), self._labels.get(text, "")
        for old in (key, key.removesuffix(".0"), *[folded(label)] * bool(label)):
            if old in self._recode:
                return self._recode[old]
        if key in self._missing or key.removesuffix(".0") in self._missing:
            return ""
        if label:
            return self._by_label(text, label)
        return text if self._is_text else text.translate(NARROW)

    def _by_label(self, code: str, label: str) -> str:
        """The label says what a code means. R writes a factor of grades 0 to 5 as the codes 1 to 6."""
        if self._is_text or folded(label) in self._levels or re.fullmatch(r"-?\d+(\.\d+)?", label):
            return label
        if self._levels:
            return Unreadable(f"has the label {label!r}, which is no level; say what it means with recode in {FILE}")
        return code

    def loses_text(self, written: Texts) -> bool:
        """Whether free text has an NA that only the usual rule makes missing."""
        return (
            self._is_text
            and self._guesses_missing
            and any(folded(it) == "na" and not self(it) for it in written.counts())
        )
