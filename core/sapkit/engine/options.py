"""What a run is asked for, beyond its trial and its data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sapkit.errors import UsageError, suggest

FORMATS = ("html", "docx", "rtf", "pdf", "xlsx")


@dataclass(frozen=True)
class Options:
    """`blind` is the seed of the dummy arms, and None for the true ones."""

    only: Sequence[str] = ()
    formats: Sequence[str] = ("html",)
    split: bool = False
    xpt: bool = False
    cutoff: date | None = None
    blind: int | None = None
    summary: bool = False

    def __post_init__(self) -> None:
        for name in self.formats:
            if name not in FORMATS:
                raise UsageError(f"There is no format {name!r}. {suggest(name, FORMATS)}")

    @property
    def needs_bitmaps(self) -> bool:
        return self.split or "docx" in self.formats or "rtf" in self.formats
