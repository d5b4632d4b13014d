"""The report as a Word file. Its XML is written directly: a library's objects take minutes for a large report."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterator
from xml.sax.saxutils import escape, quoteattr

from sapkit.draw.glyphs import printable
from sapkit.render.document import Document, Section
from sapkit.render.paging import MARGIN, PAD, PAPER, TEXT_WIDTH, TOP_MARGIN, Pages, Panel, fit
from sapkit.render.styled_rows import FAINT, StyledCell, styled_rows
from sapkit.render.templating import fill

_PARTS = {
    "[Content_Types].xml": "types",
    "_rels/.rels": "package",
    "docProps/core.xml": "properties",
    "word/_rels/document.xml.rels": "relations",
    **{f"word/{name}.xml": name for name in ("styles", "settings", "header", "footer", "document")},
}


def to_docx(document: Document) -> bytes:
    pictures = {f"picture{n}": it.picture.png for n, it in enumerate(document.sections) if it.picture}
    values = {
        "body": "".join(_body(document)),
        "header": "".join(_paragraph(_run(mark), "Mark") for mark in document.marks) or _paragraph(""),
        "footer": _paragraph(
            _run(f"{document.footer}. Page ") + _field("PAGE") + _run(" of ") + _field("NUMPAGES"), "Footer"
        ),
        "title": printable(document.title),
        "pictures": pictures,
        "pad": _twips(PAD),
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, part in _PARTS.items():
            archive.writestr(zipfile.ZipInfo(name), fill("docx.xml", part=part, **values), zipfile.ZIP_DEFLATED)
        for name, png in pictures.items():
            archive.writestr(zipfile.ZipInfo(f"word/media/{name}.png"), png)
    return buffer.getvalue()


def _body(document: Document) -> Iterator[str]:
    yield _paragraph(_run(document.title), "Title")
    for name, value in document.facts.items():
        yield _paragraph(_run(name, "<w:b/>") + "<w:r><w:tab/></w:r>" + _run(value), "Fact")
    yield from (_paragraph(_run(text), "Result") for text in document.primary)
    yield from (_paragraph(_run(text), "Warning") for text in document.warnings)
    landscape = False
    for number, section in enumerate(document.sections):
        if number == len(document.front):
            yield _end_of_pages(landscape)
            yield from _contents(document)
            landscape = False
        pages = fit(section)
        yield _end_of_pages(landscape)
        yield from _section(section, number, pages)
        landscape = pages.landscape
    yield _page_setup(landscape)


def _contents(document: Document) -> Iterator[str]:
    yield _paragraph(_run("Contents"), "Heading1")
    for number, section in enumerate(document.sections):
        link = f'<w:hyperlink w:anchor="output{number}">{_run(section.heading)}</w:hyperlink>'
        yield _paragraph(link + "<w:r><w:tab/></w:r>" + _field(f"PAGEREF output{number}"), "TOC1")


def _section(section: Section, number: int, pages: Pages) -> Iterator[str]:
    bookmark = f'<w:bookmarkStart w:id="{number}" w:name="output{number}"/>{{}}<w:bookmarkEnd w:id="{number}"/>'
    yield _paragraph(bookmark.format(_run(section.heading)), "Heading1")
    if not pages.panels:
        yield _paragraph(_run(section.running_line), "About")
    yield from (_paragraph(_run(text), "Warning") for text in section.warnings)
    if section.picture:
        across, up = (round(12700 * length) for length in pages.picture)
        size, title = f'cx="{across}" cy="{up}"', quoteattr(printable(section.title))
        yield _paragraph(fill("docx.xml", part="picture", number=number, size=size, title=title))
    for position, panel in enumerate(pages.panels):
        yield _paragraph("", "Note", "<w:keepNext/><w:pageBreakBefore/>") if position else ""
        yield from _table(panel, pages.size)
    for mark, text in section.all_notes:
        yield _paragraph(_mark(mark) + _run(f"{' ' * bool(mark)}{text}"), "Note", "<w:keepNext/>")


def _table(panel: Panel, size: float) -> Iterator[str]:
    widths, font = [_twips(width) for width in panel.widths], f'<w:sz w:val="{round(2 * size)}"/>'
    yield (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="Results"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        '<w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>'
    )
    yield from (f'<w:gridCol w:w="{width}"/>' for width in widths)
    yield "</w:tblGrid>"
    for row in styled_rows(panel, size):
        yield f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * row.is_head}</w:trPr>"
        for cell, end in zip(row.cells, row.ends, strict=True):
            yield f'<w:tc><w:tcPr><w:tcW w:w="{sum(widths[end - cell.columns : end])}" w:type="dxa"/>{_frame(cell)}'
            layout = "<w:keepNext/>" * row.leads
            layout += (
                f'<w:ind w:left="{_twips(cell.left)}" w:right="{_twips(cell.right)}"/>'
                if cell.left or cell.right
                else ""
            )
            layout += '<w:jc w:val="center"/>' * cell.centred
            runs = _run(cell.text, "<w:b/>" * cell.bold + font) + _mark(cell.marks, font)
            yield '<w:vAlign w:val="bottom"/>' * row.is_head + f"</w:tcPr>{_paragraph(runs, '', layout)}</w:tc>"
        yield "</w:tr>"
    yield "</w:tbl>"


def _frame(cell: StyledCell) -> str:
    colour = "BBBBBB" if cell.below == FAINT else "000000"
    rule = f'<w:tcBorders><w:bottom w:val="single" w:sz="{round(8 * cell.below)}" w:color="{colour}"/></w:tcBorders>'
    return f'<w:gridSpan w:val="{cell.columns}"/>' * (cell.columns > 1) + rule * bool(cell.below)


def _end_of_pages(landscape: bool) -> str:
    return _paragraph("", "Break", _page_setup(landscape))


def _page_setup(landscape: bool) -> str:
    across, up = map(_twips, PAPER[::-1] if landscape else PAPER)
    side, top = (across - _twips(TEXT_WIDTH[landscape])) // 2, _twips(TOP_MARGIN)
    return (
        '<w:sectPr><w:headerReference w:type="default" r:id="header"/>'
        '<w:footerReference w:type="default" r:id="footer"/>'
        f'<w:pgSz w:w="{across}" w:h="{up}" w:orient="{"landscape" if landscape else "portrait"}"/>'
        f'<w:pgMar w:top="{top}" w:right="{side}" w:bottom="{_twips(MARGIN)}" w:left="{side}" w:header="500" '
        'w:footer="460" w:gutter="0"/></w:sectPr>'
    )


def _twips(points: float) -> int:
    return round(20 * points)


def _paragraph(runs: str, style: str = "", layout: str = "") -> str:
    properties = f'<w:pStyle w:val="{style}"/>' * bool(style) + layout
    return f"<w:p><w:pPr>{properties}</w:pPr>{runs}</w:p>" if properties else f"<w:p>{runs}</w:p>"


def _run(text: str, font: str = "") -> str:
    lines = "<w:br/>".join(f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in printable(text).split("\n"))
    return f"<w:r>{f'<w:rPr>{font}</w:rPr>' * bool(font)}{lines}</w:r>" if text else ""


def _mark(marks: str, font: str = "") -> str:
    return _run(marks, f'{font}<w:vertAlign w:val="superscript"/>')


def _field(code: str) -> str:
    return f'<w:fldSimple w:instr=" {code} ">{_run("?")}</w:fldSimple>'
