"""The report, or one output, as RTF."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from sapkit.draw.glyphs import printable
from sapkit.render.document import Document, Section
from sapkit.render.fitting import LEADING, MARGIN, PAD, PAPER, TEXT_WIDTH, TOP_MARGIN
from sapkit.render.flow import PAGE_NUMBER, STYLES, Image, Paragraph, Style, Table, part_of, parts_of
from sapkit.render.pagination import Page, page_numbers, paginate
from sapkit.render.styled_rows import FAINT

_HEADINGS = "".join(rf"{{\s{it}\keepn\outlinelevel{it - 1}\b heading {it};}}" for it in (1, 2, 3))
_PREAMBLE = (
    r"{\rtf1\ansi\ansicpg1252\deff0\uc1{\fonttbl{\f0\fswiss Arial;}}"
    r"{\colortbl;\red160\green0\blue0;\red187\green187\blue187;}"
    rf"{{\stylesheet{{\s0 Normal;}}{_HEADINGS}}}"
)
_SPECIAL = re.compile(r"[^ -~]|[\\{}]")


def to_rtf(document: Document) -> Iterator[bytes]:
    """LibreOffice does not repeat an RTF table's head, and a viewer updates no field; so each page is made here."""
    return _file(document, list(paginate(parts_of(document))))


def output_to_rtf(document: Document, section: Section) -> Iterator[bytes]:
    return _file(document, list(paginate([part_of(section)])))


def _file(document: Document, pages: Sequence[Page]) -> Iterator[bytes]:
    numbers, last = page_numbers(pages)
    marks = "".join(_paragraph(_text(mark), r"\qc\b\cf1\fs16") for mark in document.marks)
    footer = f"{_text(document.footer)}. Page {_field('PAGE', 1)} of {_field('NUMPAGES', last)}"
    across, up = map(_twips, PAPER[::-1] if pages[0].landscape else PAPER)
    title = rf"{{\info{{\title {_text(document.title)}}}}}"
    # Later sections inherit the first one's header and footer.
    running = rf"{{\header {marks}}}{{\footer " + _paragraph(footer, r"\qc\fs15") + "}"
    yield rf"{_PREAMBLE}{title}\paperw{across}\paperh{up}{_page_setup(pages[0].landscape)}{running}".encode()
    for position, page in enumerate(pages):
        start = f"\\sect\n{_page_setup(page.landscape)}" * bool(position)
        yield "".join([start, *_page(page, numbers)]).encode("ascii")
    yield b"}"


def _page_setup(landscape: bool) -> str:
    across, up = map(_twips, PAPER[::-1] if landscape else PAPER)
    side, turned = (across - _twips(TEXT_WIDTH[landscape])) // 2, r"\lndscpsxn" * landscape
    return (
        rf"\sectd\sbkpage{turned}\pgwsxn{across}\pghsxn{up}\marglsxn{side}\margrsxn{side}"
        rf"\margtsxn{_twips(TOP_MARGIN)}\margbsxn{_twips(MARGIN)}\headery500\footery460 "
    )


def _page(page: Page, numbers: Mapping[str, int]) -> Iterator[str]:
    for item in page.items:
        if isinstance(item, Paragraph):
            yield _styled(item, numbers)
        elif isinstance(item, Image):
            png, (across, up) = item.picture.png, map(_twips, item.size)
            pixels, digits = r"\picw{}\pich{}".format(*struct.unpack(">II", png[16:24])), png.hex("\n", -64)
            yield _paragraph(rf"{{\pict\pngblip{pixels}\picwgoal{across}\pichgoal{up} {digits}}}", r"\sb20\sa20\fs2")
        else:
            yield from _table(item)
            yield _paragraph("", r"\fs2")


def _styled(it: Paragraph, numbers: Mapping[str, int]) -> str:
    style, text = STYLES[it.style], f"{_mark(it.mark)}{' ' * bool(it.mark)}{_text(it.text)}"
    layout = _layout(style)
    if it.anchor:
        text = rf"{{\*\bkmkstart {it.anchor}}}{text}{{\*\bkmkend {it.anchor}}}"
    if it.label:
        text = rf"{{\b {_text(it.label)}}}\tab {text}"
    if it.target:
        text += rf"\tab {_field(f'PAGEREF {it.target}', numbers[it.target])}"
        layout += rf"\ri{_twips(PAGE_NUMBER)}\tqr\tldot\tx{_twips(TEXT_WIDTH[False]) - 20}"
    return _paragraph(text, layout)


def _layout(style: Style) -> str:
    heading = rf"\s{style.level}\keepn\outlinelevel{style.level - 1}" * bool(style.level)
    indent = rf"\li{_twips(style.left + style.hanging)}\fi{-_twips(style.hanging)}"
    indent += rf"\tx{_twips(style.hanging)}" * bool(style.hanging)
    font = r"\b" * style.bold + r"\cf1" * style.red + _sized(style.size)
    return rf"{heading}\sb{_twips(style.before)}\sa{_twips(style.after)}{indent}{font}"


def _sized(size: float) -> str:
    """With an exact line height, which a stand-in font cannot change."""
    return rf"\sl{-_twips(LEADING * size)}\fs{round(2 * size)}"


def _table(table: Table) -> Iterator[str]:
    edges, sized = [0, *accumulate(map(_twips, table.widths))], _sized(table.size)
    for row in table.rows:
        yield rf"\trowd\trgaph{_twips(PAD)}\trkeep" + r"\trhdr" * row.is_head
        for cell, end in zip(row.cells, row.ends, strict=True):
            rule = rf"\clbrdrb\brdrs\brdrw{_twips(cell.below)}" + r"\brdrcf2" * (cell.below == FAINT)
            yield r"\clvertalb" * row.is_head + rule * bool(cell.below) + rf"\cellx{edges[end]}"
        pad = rf"\sb{_twips(row.pad)}\sa{_twips(row.pad)}"
        for cell in row.cells:
            style = r"\qc" * cell.centred + r"\b" * cell.bold
            style += rf"\li{_twips(cell.left)}\ri{_twips(cell.right)}" if cell.left or cell.right else ""
            yield rf"\pard\plain\intbl{pad}{style}{sized} {_text(cell.text)}{_mark(cell.marks)}\cell"
        yield "\\row\n"


def _twips(points: float) -> int:
    return round(20 * points)


def _paragraph(content: str, style: str = "") -> str:
    return f"\\pard\\plain{style} {content}\\par\n"


def _mark(marks: str) -> str:
    return rf"{{\super {marks}}}" if marks else ""


def _field(code: str, result: int) -> str:
    return rf"{{\field{{\*\fldinst {code}}}{{\fldrslt {result}}}}}"


def _text(text: str) -> str:
    return _SPECIAL.sub(_escaped, printable(text))


def _escaped(match: re.Match[str]) -> str:
    letter = match[0]
    if letter.isascii():
        return r"\line " if letter == "\n" else f"\\{letter}"
    return "".join(rf"\u{unit}?" for (unit,) in struct.iter_unpack("<h", letter.encode("utf-16-le", "replace")))
