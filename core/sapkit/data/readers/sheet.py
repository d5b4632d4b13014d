"""A file's cells as text, before any meaning is given to them."""

from __future__ import annotations

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

import numpy as np

from sapkit.errors import InputError, Problem
from sapkit.evaluate.squeezing import blocks, gathered, narrowed, taken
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
        return cls(list(position), narrowed(codes))

    @classmethod
    def repeated(cls, text: str, times: int) -> Texts:
        return cls([text], np.broadcast_to(np.int8(0), times))

    @classmethod
    def joined(cls, parts: Sequence[Texts]) -> Texts:
        starts = np.cumsum([0, *(len(part.distinct) for part in parts)])
        merged = cls.of(text for part in parts for text in part.distinct)
        if len(parts) == 1 and len(merged.distinct) == len(parts[0].distinct):
            return parts[0]
        codes = [merged.codes[start:][part.codes] for part, start in zip(parts, starts, strict=False)]
        return cls(merged.distinct, np.concatenate(codes))

    def __getitem__(self, row: int | np.integer) -> str:
        return self.distinct[self.codes[row]]

    def map(self, function: Callable[[str], str]) -> Texts:
        return Texts(list(map(function, self.distinct)), self.codes)

    def take(self, rows: Array) -> Texts:
        return Texts(self.distinct, taken(self.codes, np.asarray(rows)))

    def where(self, test: Callable[[str], object]) -> Array:
        holds = np.fromiter(map(bool, map(test, self.distinct)), bool, len(self.distinct))
        return np.full(len(self.codes), holds.any()) if holds.all() or not holds.any() else gathered(holds, self.codes)

    def array(self) -> Array:
        return text_array(self.distinct)[self.codes]

    def counts(self) -> Counter[str]:
        """How often each text occurs; those that no row holds are left out."""
        each = np.sum([np.bincount(self.codes[it], minlength=len(self.distinct)) for it in blocks(len(self.codes))], 0)
        found: dict[str, int] = {}
        for text, times in zip(self.distinct, each.tolist(), strict=False):
            if times:
                found[text] = found.get(text, 0) + times
        return Counter(found)


@dataclass
class About:
    """What a file, or its data dictionary, says of a column besides its cells. The mappings go by a cell's text."""

    description: str = ""
    labels: Mapping[str, str] = field(default_factory=dict)
    ranges: Mapping[tuple[float, float], str] = field(default_factory=dict)  # labels of many values, both ends included
    other: str = ""  # the label of all the rest
    labels_are_own: bool = False  # they are in the data file itself, and not in a dictionary beside it
    shown: dict[str, str] = field(default_factory=dict)  # a number under a format such as 000
    unreadable: dict[str, str] = field(default_factory=dict)  # with the reason
    missing: Mapping[str, str] = field(default_factory=dict)  # the system's own codes, with what they are
    remarks: list[str] = field(default_factory=list)  # queries, if the column is read
    odd_format: str = ""  # a format that shows something other than the stored value
    sas_format: str = ""  # a user's own, that the export does not define
    decimal: str = ""
    boxes: Mapping[str, str] = field(default_factory=dict)  # of a checkbox field: the column of each code
    status: str = ""  # the column that says whether its form was filled in
    raw: str = ""  # the column that has a date as it was typed
    is_bookkeeping: bool = False  # the system's own, which differs even between two entries of one thing
    inactive: tuple[str, ...] = ()  # the values that mark a row as deleted or archived


@dataclass
class Sheet:
    """`columns`, `about` and `headers`, which gives their spelling in the file, go by `folded` name.

    `lines` numbers the rows. `maker` is "text", "semicolons" (text in which a point may not be the decimal sign), "sas"
    (dates count from 1960) or "typed". `system` is the data capture system that wrote it, if that is known. With
    `has_many_forms`, each row holds only some of the file's forms.
    """

    file: str
    headers: dict[str, str]
    columns: dict[str, Texts]
    lines: Array
    maker: str = "text"
    repeated: set[str] = field(default_factory=set)
    about: dict[str, About] = field(default_factory=lambda: defaultdict(About))
    errors: list[Problem] = field(default_factory=list)
    queries: list[Problem] = field(default_factory=list)
    header_row: int = 1
    counts_from_1904: bool = False
    system: str = ""
    id_header: str = ""
    has_many_forms: bool = False

    @classmethod
    def of(
        cls,
        file: str,
        headers: Sequence[str],
        columns: Sequence[Texts],
        lines: Array,
        maker: str,
        about: Mapping[int, About] | None = None,
    ) -> Sheet:
        """Trims the cells, and leaves out the empty rows. The second of two headers Date is known as `Date [2]`."""
        columns, filled = [column.map(trimmed) for column in columns], np.zeros(len(lines), dtype=bool)
        for column in columns:
            filled |= column.where(bool)
        times, seen = Counter(map(folded, headers)), Counter[str]()
        sheet = cls(
            file,
            {},
            {},
            taken(lines, filled).astype(np.int32, copy=False),
            maker,
            {key for key in times if key and times[key] > 1},
        )
        for position, (header, column) in enumerate(zip(map(trimmed, headers), columns, strict=True)):
            if key := folded(header):
                seen[key] += 1
                own = f"{header} [{seen[key]}]" if times[key] > 1 else header
                sheet.add(own, column if filled.all() else column.take(filled), (about or {}).get(position))
        return sheet

    def add(self, header: str, column: Texts, about: About | None = None) -> None:
        key = folded(header)
        self.headers[key], self.columns[key], self.about[key] = header, column, about or About()

    def query(self, message: str, column: str = "") -> None:
        self.queries.append(Problem(self.file, column=column, message=message))

    def copy(self) -> Sheet:
        return replace(self, columns=dict(self.columns), errors=[*self.errors], queries=[*self.queries])


def trimmed(text: str) -> str:
    return text.strip().strip("\ufeff\u200b").strip()


def folded(text: str) -> str:
    """One form for the spellings that differ in letter case or spacing, or in how an accent is stored."""
    plain = text if text.isascii() else unicodedata.normalize("NFC", narrow(trimmed(text)))
    return " ".join(plain.casefold().split())


def narrow(text: str) -> str:
    return text if text.isascii() else text.translate(NARROW)


def is_blank(text: str) -> bool:
    """Of a cell that no declared column interprets. R writes NA for nothing, and SAS a point."""
    return text in ("", "NA", ".")


def refusal(file: str, message: str, row: int = 0) -> InputError:
    return InputError([Problem(file, row, message=message)])
