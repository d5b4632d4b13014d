"""The report as a PDF, set by typst. All text goes in as data, so none of it is read as markup."""

from __future__ import annotations

import json
import tempfile
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sapkit.draw.glyphs import fonts_for, glyph_warning, own_fonts, printable
from sapkit.errors import SapError, UsageError
from sapkit.render.document import Document, Section
from sapkit.render.paging import MARGIN, NOTE_SIZE, PAD, PAPER, TEXT_WIDTH, TOP_MARGIN, fit
from sapkit.render.styled_rows import styled_rows


def require_typst() -> None:
    if find_spec("typst") is None:
        raise UsageError(
            'A PDF needs the pdf extra. Install it with: pip install typst (in a clone: pip install ".[pdf]")'
        )


def to_pdf(document: Document) -> tuple[bytes, list[str]]:
    """Also returns a warning of any characters that no font has. The title page carries it too."""
    import typst

    sections = [_section(number, section) for number, section in enumerate(document.sections)]
    content = {
        **{name: getattr(document, name) for name in ("title", "footer", "marks", "primary")},
        "facts": list(document.facts.items()),
        "front": sections[: len(document.front)],
        "outputs": sections[len(document.front) :],
        "page": [*PAPER, TEXT_WIDTH[False], TEXT_WIDTH[True], TOP_MARGIN, MARGIN, PAD, NOTE_SIZE],
    }
    pictures = {f"{number}.svg": it.picture.svg for number, it in enumerate(document.sections) if it.picture}
    texts = [json.dumps(content, ensure_ascii=False), *(svg.decode() for svg in pictures.values())]
    _, lacking = fonts_for(set().union(*texts))
    cautions = [glyph_warning(lacking, "the PDF")] if lacking else []
    content["warnings"] = [*document.warnings, *cautions]
    template = (files("sapkit.render") / "templates" / "report.typ").read_bytes()
    with tempfile.TemporaryDirectory() as scratch:
        for name, data in {"report.typ": template, "report.json": json.dumps(content).encode(), **pictures}.items():
            Path(scratch, name).write_bytes(data)
        try:
            # Tags would make a large report ten times the size.
            return typst.compile(
                str(Path(scratch, "report.typ")), font_paths=[str(own_fonts())], pdf_tags=False
            ), cautions
        except RuntimeError as error:
            raise SapError(f"The PDF could not be set: {error}") from error


def _section(number: int, section: Section) -> dict[str, Any]:
    pages = fit(section)
    panels = []
    for panel in pages.panels:
        rows = list(styled_rows(panel, pages.size))
        head = [cell for row in rows if row.is_head for cell in row.cells]
        body = [(row.leads and row is not rows[-1], row.cells) for row in rows if not row.is_head]
        panels.append({"widths": panel.widths, "head": head, "body": body})
    return {
        "heading": printable(section.heading),
        "line": printable(section.running_line),
        "landscape": pages.landscape,
        "size": pages.size,
        "picture": section.picture and [f"{number}.svg", pages.picture[0]],
        "panels": panels,
        "warnings": section.warnings,
        "notes": [(mark, printable(text)) for mark, text in section.all_notes],
    }
