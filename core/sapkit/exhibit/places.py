"""Where each result is printed, so that a reader can ask for a row or a column as they see it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import repeat
from typing import NamedTuple

from sapkit.errors import UsageError, suggest
from sapkit.exhibit.exhibit import Exhibit
from sapkit.exhibit.lines import Header


class Place(NamedTuple):
    """The labels from the outermost inwards. A column's heading has no row, and a figure has neither."""

    row: tuple[str, ...] = ()
    column: tuple[str, ...] = ()


def places_of(exhibit: Exhibit) -> list[Place]:
    """In the order of its results."""
    headings = {header: _heading(header) for header in exhibit.ranks}
    found = {part: Place((), own) for header, own in headings.items() for entry in header for part in entry}
    above: list[tuple[int, str]] = []
    for line in exhibit.lines:
        above = [*(it for it in above if it[0] < line.indent), (line.indent, line.label)]
        row = tuple(label for _, label in above if label)
        for header, entry in line.cells.items():
            place = Place(row, headings.get(header, ()))
            for part in entry:
                found.setdefault(part, place)
    return list(map(found.get, exhibit.results.values(), repeat(Place())))


def _heading(header: Header) -> tuple[str, ...]:
    """Without the N of each column."""
    texts = ("".join(part for part in entry if isinstance(part, str)) for entry in header)
    return tuple(filter(None, (" ".join(text.replace("(N=)", "").removesuffix("N=").split()) for text in texts)))


def narrowed(keys: Sequence[Sequence[str]], places: Sequence[Place], row: str | None, column: str | None) -> list[int]:
    """The numbers of the results in these rows and columns. A key is variable, level, by, group and statistic.

    A whole label or part of a key is looked for first, and failing that any that holds the text.
    """
    chosen = list(range(len(keys)))
    for what, text in {"row": row, "column": column}.items():
        if text is None:
            continue
        labels = {}
        for number in chosen:
            key, place = keys[number], places[number]
            printed, parts = (place.row, [*key[:3], *key[2].split("; ")]) if what == "row" else (place.column, [key[3]])
            labels[number] = [it for it in (*printed, " / ".join(printed), *parts) if it]
        wanted = text.strip().casefold()
        chosen = [it for it, own in labels.items() if wanted in (label.casefold() for label in own)]
        chosen = chosen or [it for it, own in labels.items() if any(wanted in label.casefold() for label in own)]
        if not chosen:
            raise UsageError(
                f"There is no {what} {text!r}. {suggest(text, (it for own in labels.values() for it in own))}"
            )
    return chosen
