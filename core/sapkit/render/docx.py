"""The report as a Word file. Its XML is written directly: a library's objects take minutes for a large report."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterator, Sequence
from xml.sax.saxutils import escape, quoteattr

from sapkit.draw.glyphs import printable
from sapkit.render.document import Document
from sapkit.render.fitting import MARGIN, PAD, PAPER, TEXT_WIDTH, TOP_MARGIN
from sapkit.render.flow import PAGE_NUMBER, STYLES, Image, Item, Paragraph, Table, parts_of
from sapkit.render.pagination import paginate
from sapkit.render.styled_rows import FAINT, StyledCell
from sapkit.render.templating import fill

_TAB = "<w:r><w:tab/></w:r>"
_PARTS = {
    "[Content_Types].xml": "types",
    "_rels/.rels": "package",
    "docProps/core.xml": "properties",
    "word/_rels/document.xml.rels": "relations",
    **{f"word/{name}.xml": name for name in ("styles", "settings", "header", "footer")},
}


def to_docx(document: Document) -> bytes:
    buffer, pictures = io.BytesIO(), list[bytes]()
    with zipfile.ZipFile(buffer, "w") as archive:
        entry = zipfile.ZipInfo("word/document.xml")
        entry.compress_type = zipfile.ZIP_DEFLATED
        start, end = fill("docx.xml", part="document", body="\0").split("\0")
        with archive.open(entry, "w") as file:
            for text in (it for texts in ([start], _body(document, pictures), [end]) for it in texts):
                file.write(text.encode())
        values = {
            "header": "".join(_paragraph(_run(mark), "Mark") for mark in document.marks) or _paragraph(""),
            "footer": _paragraph(
                _run(f"{document.footer}. Page ") + _field("PAGE") + _run(" of ") + _field("NUMPAGES"), "Footer"
            ),
            "title": printable(document.title),
            "pictures": [f"picture{number}" for number in range(len(pictures))],
            "styles": STYLES,
            "points": {"pad": PAD, "width": TEXT_WIDTH[False], "number": PAGE_NUMBER},
        }
        for name, part in _PARTS.items():
            archive.writestr(zipfile.ZipInfo(name), fill("docx.xml", part=part, **values), zipfile.ZIP_DEFLATED)
        for number, png in enumerate(pictures):
            archive.writestr(zipfile.ZipInfo(f"word/media/picture{number}.png"), png)
    return buffer.getvalue()


def _body(document: Document, pictures: list[bytes]) -> Iterator[str]:
    """Adds to the `pictures` each that it refers to."""
    landscape = None
    for turned, items in _runs_of_pages(document):
        yield "" if landscape is None else _paragraph("", "Break", _page_setup(landscape))
        for item in items:
            if isinstance(item, Paragraph):
                yield _styled(item)
            elif isinstance(item, Image):
                size = 'cx="{}" cy="{}"'.format(*(round(12700 * length) for length in item.size))
                drawing = fill("docx.xml", part="picture", number=len(pictures), size=size, title=quoteattr(item.title))
                yield _paragraph(drawing, "", "<w:keepNext/>")
                pictures.append(item.picture.png)
            else:
                yield "".join(_table(item))
        landscape = turned
    yield _page_setup(bool(landscape))


def _runs_of_pages(document: Document) -> Iterator[tuple[bool, Sequence[Item]]]:
    """An output begins a page where it does in the other formats. Word breaks a long table itself, so it stays one."""
    landscape, items = False, list[Item]()
    for page in paginate(parts_of(document)):
        first, *others = page.items
        if not page.continues:
            yield from [(landscape, items)] * bool(items)
            landscape, items = page.landscape, page.items
        elif isinstance(first, Table) and isinstance(last := items[-1], Table):
            items[-1:] = [last._replace(rows=[*last.rows, *(it for it in first.rows if not it.is_head)]), *others]
        else:
            items += page.items
    yield landscape, items


def _styled(it: Paragraph) -> str:
    runs = _mark(it.mark) + _run(f"{' ' * bool(it.mark)}{it.text}")
    if it.anchor:
        number = it.anchor.removeprefix("output")
        runs = f'<w:bookmarkStart w:id="{number}" w:name="{it.anchor}"/>{runs}<w:bookmarkEnd w:id="{number}"/>'
    if it.label:
        runs = _run(it.label, "<w:b/>") + _TAB + runs
    if it.target:
        runs = f'<w:hyperlink w:anchor="{it.target}">{runs}</w:hyperlink>{_TAB}{_field(f"PAGEREF {it.target}")}'
    return _paragraph(runs, it.style, "<w:keepNext/>" * it.leads)


def _table(table: Table) -> Iterator[str]:
    widths, font = [_twips(width) for width in table.widths], f'<w:sz w:val="{round(2 * table.size)}"/>'
    yield (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="Results"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        '<w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>'
    )
    yield from (f'<w:gridCol w:w="{width}"/>' for width in widths)
    yield "</w:tblGrid>"
    for row in table.rows:
        yield f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * row.is_head}</w:trPr>"
        for cell, end in zip(row.cells, row.ends, strict=True):
            yield f'<w:tc><w:tcPr><w:tcW w:w="{sum(widths[end - cell.columns : end])}" w:type="dxa"/>{_frame(cell)}'
            layout = "<w:keepNext/>" * row.leads
            layout += f'<w:spacing w:before="{_twips(row.pad)}" w:after="{_twips(row.pad)}"/>' * (row.pad != 1)
            if cell.left or cell.right:
                layout += f'<w:ind w:left="{_twips(cell.left)}" w:right="{_twips(cell.right)}"/>'
            layout += '<w:jc w:val="center"/>' * cell.centred
            runs = _run(cell.text, "<w:b/>" * cell.bold + font) + _mark(cell.marks, font)
            yield '<w:vAlign w:val="bottom"/>' * row.is_head + f"</w:tcPr>{_paragraph(runs, '', layout)}</w:tc>"
        yield "</w:tr>"
    yield "</w:tbl>"


def _frame(cell: StyledCell) -> str:
    colour = "BBBBBB" if cell.below == FAINT else "000000"
    rule = f'<w:tcBorders><w:bottom w:val="single" w:sz="{round(8 * cell.below)}" w:color="{colour}"/></w:tcBorders>'
    return f'<w:gridSpan w:val="{cell.columns}"/>' * (cell.columns > 1) + rule * bool(cell.below)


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
