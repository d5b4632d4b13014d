"""The report, or one output, as RTF."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from itertools import accumulate

from sapkit.draw.glyphs import printable
from sapkit.render.document import Document, Section
from sapkit.render.paging import (
    MARGIN,
    NOTE_SIZE,
    PAD,
    PAPER,
    TEXT_WIDTH,
    TOP_MARGIN,
    Pages,
    Panel,
    fit,
    heading_height,
    notes_height,
    text_height,
)
from sapkit.render.styled_rows import FAINT, StyledRow, paginate

_PREAMBLE = (
    r"{\rtf1\ansi\ansicpg1252\deff0\uc1{\fonttbl{\f0\fswiss Arial;}}"
    r"{\colortbl;\red160\green0\blue0;\red187\green187\blue187;}"
    r"{\stylesheet{\s0 Normal;}{\s1\keepn\outlinelevel0\b\fs22 heading 1;}}"
)
_SPECIAL = re.compile(r"[^ -~]|[\\{}]")
_WARNING = r"\sb160\b\cf1\fs19"


def to_rtf(document: Document) -> bytes:
    parts = [(False, "".join(_title_page(document)))]
    for number, section in enumerate(document.sections):
        if number == len(document.front):
            parts.append((False, "".join(_contents(document))))
        pages = fit(section)
        parts.append((pages.landscape, "".join(_section(section, number, pages))))
    return _file(document, parts)


def output_to_rtf(document: Document, section: Section) -> bytes:
    pages = fit(section)
    return _file(document, [(pages.landscape, "".join(_section(section, 0, pages)))])


def _file(document: Document, parts: list[tuple[bool, str]]) -> bytes:
    marks = "".join(_paragraph(_text(mark), r"\qc\b\cf1\fs16") for mark in document.marks)
    footer = _paragraph(f"{_text(document.footer)}. Page {_field('PAGE')} of {_field('NUMPAGES')}", r"\qc\fs15")
    across, up = map(_twips, PAPER[::-1] if parts[0][0] else PAPER)
    # Later sections inherit the first one's header and footer.
    running = [rf"{{\header {marks}}}{{\footer {footer}}}", *[""] * (len(parts) - 1)]
    body = "\\sect\n".join(_page_setup(turned) + own + text for (turned, text), own in zip(parts, running, strict=True))
    title = rf"{{\info{{\title {_text(document.title)}}}}}"
    return rf"{_PREAMBLE}{title}\paperw{across}\paperh{up}{body}}}".encode("ascii")


def _page_setup(landscape: bool) -> str:
    across, up = map(_twips, PAPER[::-1] if landscape else PAPER)
    side, turned = (across - _twips(TEXT_WIDTH[landscape])) // 2, r"\lndscpsxn" * landscape
    return (
        rf"\sectd\sbkpage{turned}\pgwsxn{across}\pghsxn{up}\marglsxn{side}\margrsxn{side}"
        rf"\margtsxn{_twips(TOP_MARGIN)}\margbsxn{_twips(MARGIN)}\headery500\footery460 "
    )


def _title_page(document: Document) -> Iterator[str]:
    yield _paragraph(_text(document.title), r"\sb1200\sa400\b\fs36")
    for name, value in document.facts.items():
        yield _paragraph(rf"{{\b {_text(name)}}}\tab {_text(value)}", r"\li2200\fi-2200\tx2200\fs20")
    yield from (_paragraph(_text(text), r"\sb280\fs21") for text in document.primary)
    yield from (_paragraph(_text(text), _WARNING) for text in document.warnings)


def _contents(document: Document) -> Iterator[str]:
    yield _paragraph("Contents", r"\s1\keepn\outlinelevel0\sa60\b\fs22")
    for number, section in enumerate(document.sections):
        entry = rf"{_text(section.heading)}\tab {_field(f'PAGEREF output{number}')}"
        yield _paragraph(entry, r"\li360\fi-360\ri500\tqr\tldot\tx10080\fs17")


def _section(section: Section, number: int, pages: Pages) -> Iterator[str]:
    heading = rf"{{\*\bkmkstart output{number}}}{_text(section.heading)}{{\*\bkmkend output{number}}}"
    yield _paragraph(heading, r"\s1\keepn\outlinelevel0\sa60\b\fs22")
    if not pages.panels:
        yield _paragraph(_text(section.running_line), r"\keepn\fs17")
    yield from (_paragraph(_text(text), _WARNING) for text in section.warnings)
    if section.picture:
        png, (across, up) = section.picture.png, map(_twips, pages.picture)
        pixels = r"\picw{}\pich{}".format(*struct.unpack(">II", png[16:24]))
        digits = png.hex("\n", -64)
        yield _paragraph(rf"{{\pict\pngblip{pixels}\picwgoal{across}\pichgoal{up} {digits}}}")
    # LibreOffice does not repeat an RTF table's head, so each page gets a table of its own, with room to spare.
    room, used = 0.95 * text_height(pages.landscape), heading_height(section, pages.landscape)
    tables = [
        (panel, rows)
        for panel in pages.panels
        for rows in paginate(panel, pages.size, room, used, notes_height(section, pages.landscape))
    ]
    for position, (panel, rows) in enumerate(tables):
        yield _paragraph("", r"\keepn\pagebb\fs2") if position else ""
        yield from _table(panel, rows, pages.size)
    for mark, text in section.all_notes or [("", "")]:
        yield _paragraph(f"{_mark(mark)}{' ' * bool(mark)}{_text(text)}", rf"\fs{round(2 * NOTE_SIZE)}")


def _table(panel: Panel, rows: list[StyledRow], size: float) -> Iterator[str]:
    edges = [0, *accumulate(map(_twips, panel.widths))]
    for row in rows:
        yield rf"\trowd\trgaph{_twips(PAD)}\trkeep" + r"\trhdr" * row.is_head
        for cell, end in zip(row.cells, row.ends, strict=True):
            rule = rf"\clbrdrb\brdrs\brdrw{_twips(cell.below)}" + r"\brdrcf2" * (cell.below == FAINT)
            yield r"\clvertalb" * row.is_head + rule * bool(cell.below) + rf"\cellx{edges[end]}"
        for cell in row.cells:
            style = r"\keepn" * row.leads + r"\qc" * cell.centred + r"\b" * cell.bold
            style += rf"\li{_twips(cell.left)}\ri{_twips(cell.right)}" if cell.left or cell.right else ""
            yield rf"\pard\plain\intbl\sb20\sa20{style}\fs{round(2 * size)} {_text(cell.text)}{_mark(cell.marks)}\cell"
        yield "\\row\n"


def _twips(points: float) -> int:
    return round(20 * points)


def _paragraph(content: str, style: str = "") -> str:
    return f"\\pard\\plain\\sb20\\sa20{style} {content}\\par\n"


def _mark(marks: str) -> str:
    return rf"{{\super {marks}}}" if marks else ""


def _field(code: str) -> str:
    return rf"{{\field\flddirty{{\*\fldinst {code}}}{{\fldrslt  }}}}"


def _text(text: str) -> str:
    return _SPECIAL.sub(_escaped, printable(text))


def _escaped(match: re.Match[str]) -> str:
    letter = match[0]
    if letter.isascii():
        return r"\line " if letter == "\n" else f"\\{letter}"
    return "".join(rf"\u{unit}?" for (unit,) in struct.iter_unpack("<h", letter.encode("utf-16-le", "replace")))
