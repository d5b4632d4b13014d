"""What stands behind a result: the subjects who were counted, or the rows and the method of an estimate."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from sapkit.evaluate.squeezing import factorized
from sapkit.evaluate.values import Array

_MANY_BYTES = 1 << 12


class Counted(NamedTuple):
    """A bit for each of the study's subjects; or a list of their numbers, which has one for each record."""

    packed: bytes
    is_list: bool = False

    @classmethod
    def of(cls, who: Array) -> Counted:
        """`who` marks the subjects, or gives the subject of each record."""
        return _marked(who.tobytes()) if who.dtype.kind == "b" else cls(who.astype("<i4").tobytes(), True)

    @property
    def subjects(self) -> Array:
        if self.is_list:
            return np.frombuffer(self.packed, "<i4")
        return np.flatnonzero(np.unpackbits(np.frombuffer(self.packed, np.uint8)))


@lru_cache(maxsize=64)
def _marked(marks: bytes) -> Counted:
    """A table's cells share their denominators, and many count nobody."""
    return Counted(np.packbits(np.frombuffer(marks, bool)).tobytes())


class Percent(NamedTuple):
    part: Counted
    whole: Counted


class _PackedColumns(Mapping[str, Array]):
    """Every calculation's rows are kept to the end of the run, and scores or arms take few values."""

    def __init__(self, columns: Mapping[str, Array]) -> None:
        self._columns = {name: factorized(it) if it.dtype.kind in "fi" else (it, None) for name, it in columns.items()}

    def __getitem__(self, name: str) -> Array:
        values, codes = self._columns[name]
        return values if codes is None else values[codes]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)


@dataclass(frozen=True, eq=False)
class Calculation:
    """One use of a statistical method. A column has a value for each of the `rows` if they are a list, and else for
    every subject of the study, so that many calculations can share it.
    """

    method: str
    rows: Counted
    columns: Mapping[str, Array]
    options: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.rows.is_list and len(self.rows.packed) > _MANY_BYTES:
            object.__setattr__(self, "columns", _PackedColumns(self.columns))

    def complete_rows(self) -> dict[str, Array]:
        """The rows that have all their values, by column, with each one's `subject`."""
        subjects = self.rows.subjects
        columns = {name: it if self.rows.is_list else it[subjects] for name, it in self.columns.items()}
        known = [
            np.array([isinstance(value, str) for value in it], bool) if it.dtype.kind == "O" else it == it
            for it in columns.values()
        ]
        return {name: it[np.logical_and.reduce(known)] for name, it in {"subject": subjects, **columns}.items()}

    def gives(self, what: str, at: Any = None, *, part: str = "estimate", scale: float = 1) -> Estimate:
        return Estimate(self, what, at, part, scale)


class Estimate(NamedTuple):
    """`what` the calculation gives `at` a time or a term; of that, one `part`, such as a limit, times `scale`."""

    calculation: Calculation
    what: str
    at: Any = None
    part: str = "estimate"
    scale: float = 1


Evidence = Counted | Percent | Estimate


def subjects_behind(evidence: Evidence | None) -> Array:
    """Those counted, once for each record if records were; or those whose values gave an estimate."""
    if isinstance(evidence, Estimate):
        return np.unique(evidence.calculation.complete_rows()["subject"])
    counted = evidence.part if isinstance(evidence, Percent) else evidence
    return np.empty(0, int) if counted is None else np.sort(counted.subjects)


PRIVATE = "A blind run does not say who is behind this output, since that could betray the true arms."
