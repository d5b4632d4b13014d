"""A table's lines, and the headings of their cells."""

from __future__ import annotations

from dataclasses import dataclass, field

from sapkit.exhibit.results import Entry

# A column's headings from the top down. Neighbours that begin alike share a spanning heading.
Header = tuple[Entry, ...]


def header(*headings: str | Entry) -> Header:
    return tuple([(heading,) if isinstance(heading, str) else heading for heading in headings])


@dataclass
class Line:
    label: str
    indent: int = 0
    cells: dict[Header, Entry] = field(default_factory=dict)
    is_heading: bool = False
