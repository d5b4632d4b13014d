"""The report as a PDF, set by typst. All text goes in as data, so none of it is read as markup."""

from __future__ import annotations

import json
import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sapkit.draw.glyphs import fonts_for, glyph_warning, own_fonts
from sapkit.errors import SapError, UsageError, require_memory
from sapkit.render.document import Document
from sapkit.render.fitting import LEADING, MARGIN, PAD, PAPER, TEXT_WIDTH, TOP_MARGIN
from sapkit.render.flow import PAGE_NUMBER, STYLES, Image, Item, Paragraph, parts_of
from sapkit.render.pagination import FILL, Page, page_numbers, paginate
from sapkit.render.pdf.joining import PAGE_LINK, joined
from sapkit.render.styled_rows import rooms_of
from sapkit.render.text_width import width

# If the text runs over a page, the pages are made again with less on each.
_FILLS = (FILL, 0.9, 0.75, 0.5)
_BATCH, _BATCH_BYTES = 20, 300_000_000  # pages, and an estimate of what typst reserves for them
_LONG_WORD = re.compile(r"\S{12,}")


def require_typst() -> None:
    if find_spec("typst") is None or find_spec("pypdf") is None:
        raise UsageError(
            'A PDF needs the pdf extra. Install it with: pip install typst pypdf (in a clone: pip install ".[pdf]")'
        )


def to_pdf(document: Document) -> tuple[bytes, list[str]]:
    """Also returns a warning of any characters that no font has. The title page carries it too."""
    pages = list(paginate(parts_of(document)))
    _, lacking = fonts_for(_letters(document, pages))
    cautions = [glyph_warning(lacking, "the PDF")] if lacking else []
    document = replace(document, warnings=[*document.warnings, *cautions])
    for fill in _FILLS:
        pages = list(paginate(parts_of(document), fill)) if cautions or fill != FILL else pages
        content, count = joined(document.title, _set(document, pages), _levels(pages))
        if count == len(pages):
            return content, cautions
    return content, [
        *cautions,
        "Some text ran over a page of the PDF, so the page numbers of its contents may be too low.",
    ]


def _letters(document: Document, pages: Sequence[Page]) -> set[str]:
    found = set("".join([document.footer, *document.marks]))
    for item in (it for page in pages for it in page.items):
        if isinstance(item, Paragraph):
            found.update(item.text, item.label)
        elif isinstance(item, Image):
            found.update(item.picture.svg.decode())
        else:
            found.update(*(cell.text for row in item.rows for cell in row.cells))
    return found


def _levels(pages: Sequence[Page]) -> list[int]:
    paragraphs = (it for page in pages for it in page.items if isinstance(it, Paragraph))
    return [level for it in paragraphs if (level := STYLES[it.style].level)]


def _set(document: Document, pages: Sequence[Page]) -> Iterator[bytes]:
    """A PDF for each batch of pages, since typst needs 2 MB for each page that it sets at once."""
    import typst

    numbers, last = page_numbers(pages)
    shared = {
        **{name: getattr(document, name) for name in ("footer", "marks")},
        "sizes": [*PAPER, TEXT_WIDTH[False], TEXT_WIDTH[True], TOP_MARGIN, MARGIN, PAD, PAGE_NUMBER],
        "leading": LEADING,
        "styles": {name: it._asdict() for name, it in STYLES.items()},
    }
    require_memory(_BATCH_BYTES)
    fonts = typst.Fonts(font_paths=[str(own_fonts())])
    for start in range(0, last, _BATCH):
        pictures = list[bytes]()
        batch = [(it.landscape, [_item(own, numbers, pictures) for own in it.items]) for it in pages[start:][:_BATCH]]
        content = shared | {"before": start, "last": last, "link": PAGE_LINK, "pages": batch}
        require_memory(_BATCH_BYTES)
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "report.typ").write_bytes((files("sapkit.render") / "templates" / "report.typ").read_bytes())
            Path(scratch, "report.json").write_text(json.dumps(content))
            for number, svg in enumerate(pictures):
                Path(scratch, f"{number}.svg").write_bytes(svg)
            try:
                # Tags would make a large report ten times the size.
                yield typst.compile(str(Path(scratch, "report.typ")), font_paths=fonts, pdf_tags=False)
            except RuntimeError as error:
                raise SapError(f"The PDF could not be set: {error}") from error


def _item(it: Item, numbers: Mapping[str, int], pictures: list[bytes]) -> list[Any]:
    if isinstance(it, Paragraph):
        text = (
            it.text
            if STYLES[it.style].level or it.label
            else _breakable(it.text, TEXT_WIDTH[False] / STYLES[it.style].size)
        )
        return ["paragraph", it.style, text, it.label, it.mark, numbers.get(it.target)]
    if isinstance(it, Image):
        pictures.append(it.picture.svg)
        return ["image", f"{len(pictures) - 1}.svg", it.size[0]]
    rows = [
        [
            cell if cell.centred else cell._replace(text=_breakable(cell.text, room / it.size))
            for cell, room in zip(row.cells, rooms_of(row, it.widths), strict=True)
        ]
        for row in it.rows
    ]
    heads = sum(row.is_head for row in it.rows)
    return [
        "table",
        it.widths,
        it.size,
        it.rows[-1].pad,
        *([cell for row in own for cell in row] for own in (rows[:heads], rows[heads:])),
    ]


def _breakable(text: str, ems: float) -> str:
    """typst lets a long word run out of its cell, unless it has spaces of no width."""
    return _LONG_WORD.sub(lambda it: "\u200b".join(it[0]) if width(it[0]) > ems else it[0], text)
