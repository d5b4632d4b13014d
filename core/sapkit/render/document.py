"""The one model of a report that every writer is given."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sapkit.draw.pictures import Picture
from sapkit.exhibit import display
from sapkit.exhibit.exhibit import Exhibit
from sapkit.render.layout import Grid, lay_out

CHAPTER, OUTPUT, REPEAT = 1, 2, 3


class Cited(NamedTuple):
    """A reading of the plan, as a footnote."""

    anchor: str
    number: int
    text: str


@dataclass
class Section:
    """A chapter's heading, an output, or a repeat of one, by its `level`. `name` is its anchor, and `number` its id.

    `notes` are pairs of a mark, which may be empty, and a text. One that `follows_on` shares a page if it fits there
    whole, or `may_break`. `see` names the sections that a reader is sent to, and `stands_for` the tables that it lists
    in their place.
    """

    name: str
    title: str
    about: str = ""
    number: str = ""
    grid: Grid | None = None
    picture: Picture | None = None
    warnings: Sequence[str] = ()
    notes: Sequence[tuple[str, str]] = ()
    readings: Sequence[Cited] = ()
    exhibit: Exhibit | None = None
    level: int = OUTPUT
    follows_on: bool = False
    see: Sequence[tuple[str, str]] = ()
    stands_for: Sequence[Section] = ()
    may_break: bool = False
    aside: str = ""  # for its line in the contents

    @property
    def heading(self) -> str:
        return f"{self.number}. {self.title}" if self.number else self.title

    @property
    def is_heading_alone(self) -> bool:
        return self.exhibit is None and self.grid is None and not self.about

    @property
    def running_line(self) -> str:
        """What is repeated with a table's head on each of its pages."""
        return f"{self.number}. {self.about}" if self.number else self.about

    @property
    def all_notes(self) -> list[tuple[str, str]]:
        cited = " ".join(f"{it.text.removesuffix('.')} (Reading {it.number})." for it in self.readings)
        return [*self.notes, *[("", cited)] * bool(cited), *(("", text) for _, text in self.see)]


@dataclass
class Document:
    """`marks` go on every page. The title page is followed by the contents, if it `has_contents`, and the sections."""

    title: str
    footer: str
    marks: Sequence[str]
    facts: Mapping[str, str]
    primary: Sequence[str] = ()
    warnings: list[str] = field(default_factory=list)
    sections: Sequence[Section] = ()
    signatures: Sequence[str] = ()
    has_contents: bool = True

    def contents(self) -> list[tuple[Section, str]]:
        """The chapters and outputs with their lines. The repeats are only counted."""
        return [(it, it.heading + f" ({it.aside})" * bool(it.aside)) for it in self.sections if it.level < REPEAT]


def section_of(exhibit: Exhibit, picture: Picture | None, remark: str = "") -> Section:
    output = exhibit.output
    title = exhibit.title
    about = f"Population: {exhibit.whose or exhibit.population.label}." + (
        f" Plan section {output.section}." if output.section else ""
    )
    section = Section(output.name, title, f"{about} {remark}".strip(), output.name, picture=picture, exhibit=exhibit)
    if exhibit.failure or exhibit.withheld:
        section.warnings = [exhibit.withheld or f"This output could not be made: {exhibit.failure}"]
        return section
    section.grid = lay_out(exhibit) if exhibit.lines else None
    entries = exhibit.chart.entries if exhibit.chart else []
    reasons = {reason: "" for entry in entries for reason in display.reasons(entry)}
    reasons |= section.grid.marks if section.grid else {}
    section.notes = [
        *[("", f"Method: {' '.join(methods)}") for methods in [exhibit.methods_used()] if methods],
        *(("", footnote) for footnote in exhibit.footnotes),
        *((mark, f"NE, not estimable: {display.in_words(reason)}.") for reason, mark in reasons.items()),
    ]
    return section
