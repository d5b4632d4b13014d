"""A file's cells as text, before any meaning is given to them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from sapkit.errors import InputError, Problem
from sapkit.evaluate.values import Array, text_array

# A column that the simulator adds to every file, so that no copy of one passes for real data.
SYNTHETIC_MARK = "SYNTHETIC"
# Japanese keyboards type full-width letters and digits.
NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}


@dataclass(frozen=True)
class Texts:
    """A column, as its distinct texts and each row's position among them. Work on a text is then done once."""

    distinct: Sequence[str]
    codes: Array

    @classmethod
    def of(cls, texts: Iterable[str]) -> Texts:
        position: dict[str, int] = defaultdict(count().__next__)
        codes = np.fromiter(map(position.__getitem__, texts), np.int32)
        return cls(list(position), codes)

    @classmethod
    def repeated(cls, text: str, times: int) -> Texts:
        return cls([text], np.zeros(times, np.int32))

    @classmethod
    def joined(cls, parts: Sequence[Texts]) -> Texts:
        starts = np.cumsum([0, *(len(part.distinct) for part in parts)], dtype=np.int32)
        merged = cls.of(text for part in parts for text in part.distinct)
        codes = np.concatenate([part.codes + start for part, start in zip(parts, starts, strict=False)])
        return cls(merged.distinct, merged.codes[codes])

    def __getitem__(self, row: int | np.integer) -> str:
        return self.distinct[self.codes[row]]

    def map(self, function: Callable[[str], str]) -> Texts:
        return Texts([function(text) for text in self.distinct], self.codes)

    def take(self, rows: Array) -> Texts:
        return Texts(self.distinct, self.codes[rows])

    def where(self, test: Callable[[str], object]) -> Array:
        return np.array([bool(test(text)) for text in self.distinct], dtype=bool)[self.codes]

    def array(self) -> Array:
        return text_array(self.distinct)[self.codes]

    def counts(self) -> Counter[str]:
        """How often each text occurs; those that no row holds are left out."""
        found: Counter[str] = Counter()
        for text, times in zip(self.distinct, np.bincount(self.codes).tolist(), strict=False):
            found[text] += times
        return +found


@dataclass
class Sheet:
    """`columns` and `headers`, which gives their spelling in the file, go by `folded` name. `lines` numbers the rows.

    `labels` holds a column's value labels. `maker` is "text", "semicolons" (text in which a point may not be the
    decimal sign), "sas" (dates count from 1960) or "typed".
    """

    file: str
    headers: dict[str, str]
    columns: dict[str, Texts]
    lines: Array
    maker: str = "text"
    repeated: set[str] = field(default_factory=set)
    labels: dict[str, Mapping[str, str]] = field(default_factory=dict)
    errors: list[Problem] = field(default_factory=list)
    queries: list[Problem] = field(default_factory=list)

    @classmethod
    def of(cls, file: str, headers: Sequence[str], columns: Sequence[Texts], lines: Array, maker: str) -> Sheet:
        """Trims the cells, and leaves out the empty rows."""
        columns, filled = [column.map(trimmed) for column in columns], np.zeros(len(lines), dtype=bool)
        for column in columns:
            filled |= column.where(bool)
        keys = [folded(header) for header in headers]
        by_key = {key: it if filled.all() else it.take(filled) for key, it in zip(keys, columns, strict=True) if key}
        repeated = {key for key, times in Counter(keys).items() if times > 1}
        spelt = {key: trimmed(header) for key, header in zip(keys, headers, strict=True) if key}
        return cls(file, spelt, by_key, lines[filled], maker, repeated)


def trimmed(text: str) -> str:
    return text.strip().strip("\ufeff\u200b").strip()


def folded(text: str) -> str:
    """One form for the spellings that differ in letter case or spacing."""
    return " ".join(trimmed(text).translate(NARROW).casefold().split())


def refusal(file: str, message: str, row: int = 0) -> InputError:
    return InputError([Problem(file, row, message=message)])
