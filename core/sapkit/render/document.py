"""The one model of a report that every writer is given."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from sapkit.draw.pictures import Picture
from sapkit.exhibit import display
from sapkit.exhibit.exhibit import Exhibit
from sapkit.render.layout import Grid, lay_out


@dataclass
class Section:
    """A page or run of pages. `name` is its anchor, and `number` its id if it is an output.

    `notes` are pairs of a mark, which may be empty, and a text.
    """

    name: str
    title: str
    about: str = ""
    number: str = ""
    grid: Grid | None = None
    picture: Picture | None = None
    warnings: Sequence[str] = ()
    notes: Sequence[tuple[str, str]] = ()
    readings: Sequence[str] = ()
    exhibit: Exhibit | None = None

    @property
    def heading(self) -> str:
        return f"{self.number}. {self.title}" if self.number else self.title

    @property
    def running_line(self) -> str:
        """What is repeated with a table's head on each of its pages."""
        return f"{self.number}. {self.about}" if self.number else self.about

    @property
    def all_notes(self) -> list[tuple[str, str]]:
        cited = [("", f"Readings of the plan: {', '.join(self.readings)}.")] if self.readings else []
        return [*self.notes, *cited]


@dataclass
class Document:
    """`marks` go on every page. The contents come between the `front` matter and the `outputs`, with any appendix."""

    title: str
    footer: str
    marks: Sequence[str]
    facts: Mapping[str, str]
    primary: Sequence[str] = ()
    warnings: list[str] = field(default_factory=list)
    front: Sequence[Section] = ()
    outputs: Sequence[Section] = ()

    @property
    def sections(self) -> list[Section]:
        return [*self.front, *self.outputs]


def section_of(exhibit: Exhibit, picture: Picture | None, remark: str = "") -> Section:
    output = exhibit.output
    title = exhibit.title
    about = f"Population: {exhibit.population.label}." + (f" Plan section {output.section}." if output.section else "")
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
        *((mark, f"NE, not estimable: {reason}.") for reason, mark in reasons.items()),
    ]
    section.readings = [reading.name for reading in exhibit.readings]
    return section
