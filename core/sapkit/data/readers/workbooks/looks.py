"""What a sheet shows beyond the values that it stores. Rows and columns count from 0."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from typing import IO, Any
from xml.parsers import expat

Place = tuple[int, int]
ERROR = "#VALUE!"  # for an error that the file does not name


@dataclass
class Looks:
    """`formats` has only those that may change a meaning, and `formulas` only those with no stored result.

    `merged` gives each range's first and last cells. `cells` counts those with a value; `lowest` and `rightmost` are
    the outermost of them.
    """

    formats: dict[Place, str] = field(default_factory=dict)
    errors: dict[Place, str] = field(default_factory=dict)
    formulas: set[Place] = field(default_factory=set)
    empty_results: set[Place] = field(default_factory=set)
    struck: set[Place] = field(default_factory=set)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    day_zero: date = date(1899, 12, 30)
    cells: int = 0
    lowest: Place = (0, 0)
    rightmost: Place = (0, 0)

    def count(self, place: Place, cells: int = 1) -> None:
        self.cells += cells
        if place[0] >= self.lowest[0]:
            self.lowest = place
        if place[1] > self.rightmost[1]:
            self.rightmost = place

    @property
    def area(self) -> int:
        return (self.lowest[0] + 1) * (self.rightmost[1] + 1)


def cell_name(place: Place) -> str:
    letters, number = "", place[1] + 1
    while number:
        number, letter = divmod(number - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{place[0] + 1}"


def scan(
    file: IO[bytes],
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None],
    text: Callable[[str], Any],
) -> None:
    """Streams XML through the three functions."""

    def refuse(*_: object) -> None:
        raise ValueError("it declares a document type")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.StartDoctypeDeclHandler = refuse
    parser.ParseFile(file)
