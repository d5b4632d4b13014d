"""The document as paragraphs, pictures and tables in styles, which all the paged formats set. Sizes are in points."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from sapkit.draw.glyphs import printable
from sapkit.draw.pictures import Picture
from sapkit.render.document import CHAPTER, Document, Section
from sapkit.render.fitting import NOTE_SIZE, fit
from sapkit.render.styled_rows import StyledRow, styled_rows


class Style(NamedTuple):
    """`hanging` is the room for a paragraph's label. `level` is that of a heading."""

    size: float
    before: float = 1
    after: float = 1
    bold: bool = False
    red: bool = False
    left: float = 0
    hanging: float = 0
    level: int = 0


STYLES = {
    "Title": Style(18, 50, 20, bold=True),
    "Fact": Style(10, hanging=125),
    "Result": Style(10.5, 14),
    "Warning": Style(9.5, 8, bold=True, red=True),
    "Signature": Style(10, 32, hanging=125),
    "Heading1": Style(14, 1, 8, bold=True, level=1),
    "Heading2": Style(11, 1, 3, bold=True, level=2),
    "Heading3": Style(10, 1, 3, bold=True, level=3),
    "TOC1": Style(9.5, 7, bold=True),
    "TOC2": Style(8.5, left=12),
    "About": Style(8.5),
    "Note": Style(NOTE_SIZE),
    "Gap": Style(12),
}
PAGE_NUMBER = 30  # the room for one, at the right of a line of the contents
_TO_SIGN = f"{'_' * 34}    Date {'_' * 16}"


class Paragraph(NamedTuple):
    """`label` stands in its hanging indent, and `mark` before its text. One that `leads` stays with what follows.

    `anchor` names its place, and `target` the place whose page number it ends with.
    """

    text: str
    style: str
    label: str = ""
    mark: str = ""
    leads: bool = False
    anchor: str = ""
    target: str = ""


class Image(NamedTuple):
    picture: Picture
    size: tuple[float, float]
    title: str


class Table(NamedTuple):
    rows: Sequence[StyledRow]
    widths: Sequence[float]
    size: float
    starts_page: bool = False


Item = Paragraph | Image | Table


@dataclass
class Part:
    """What begins a page, unless it `follows_on` and fits on the one before: whole, unless it `may_break`."""

    items: list[Item]
    landscape: bool = False
    follows_on: bool = False
    may_break: bool = False


def parts_of(document: Document) -> Iterator[Part]:
    """Each is made when it is asked for, since all of a large report's rows would take much memory."""
    yield Part(list(_title_page(document)))
    anchors = {it.name: f"output{number}" for number, it in enumerate(document.sections)}
    if document.has_contents:
        lines = [
            Paragraph(
                printable(text),
                f"TOC{it.level}",
                leads=it.level == CHAPTER and it.is_heading_alone,
                target=anchors[it.name],
            )
            for it, text in document.contents()
        ]
        yield Part([Paragraph("Contents", "Heading1", leads=True), *lines])
    above: list[Item] = []
    for section, following in zip(document.sections, [*document.sections[1:], None], strict=True):
        part = part_of(section, anchors[section.name])
        if section.is_heading_alone and following is not None and following.level > section.level:
            above += [it._replace(leads=True) for it in part.items if isinstance(it, Paragraph)]
        else:
            yield replace(part, items=[*above, *part.items], follows_on=part.follows_on and not above)
            above = []


def _title_page(document: Document) -> Iterator[Item]:
    yield Paragraph(printable(document.title), "Title")
    yield from (Paragraph(printable(value), "Fact", printable(name)) for name, value in document.facts.items())
    yield from (Paragraph(printable(text), "Result") for text in document.primary)
    yield from (Paragraph(printable(text), "Warning") for text in document.warnings)
    yield from (Paragraph(_TO_SIGN, "Signature", printable(who)) for who in document.signatures)


def part_of(section: Section, anchor: str = "output0") -> Part:
    fitted = fit(section)
    items: list[Item] = [Paragraph(printable(section.heading), f"Heading{section.level}", leads=True, anchor=anchor)]
    if not fitted.panels and section.running_line:
        items.append(
            Paragraph(printable(section.running_line), "About", leads=bool(section.picture or section.warnings))
        )
    items += [Paragraph(printable(text), "Warning") for text in section.warnings]
    if section.picture:
        items.append(Image(section.picture, fitted.picture, printable(section.title)))
    for number, panel in enumerate(fitted.panels):
        items.append(Table(list(styled_rows(panel, fitted.size)), panel.widths, fitted.size, starts_page=number > 0))
    notes = section.all_notes
    items += [
        Paragraph(printable(text), "Note", mark=mark, leads=n < len(notes)) for n, (mark, text) in enumerate(notes, 1)
    ]
    return Part(items, fitted.landscape, section.follows_on, section.may_break)
