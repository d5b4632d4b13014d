"""Joins PDF files into one, with its bookmarks and the links of its contents."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

# A link to a page of another file is set as this address, followed by the page's number.
PAGE_LINK = "page:"


def joined(title: str, parts: Iterable[bytes], levels: Sequence[int]) -> tuple[bytes, int]:
    """`levels` are those of the headings, in order. Also returns the number of pages."""
    from pypdf import PdfReader, PdfWriter
    from pypdf.generic import Fit

    whole, headings = PdfWriter(), list[tuple[str, int, float]]()
    for reader in (PdfReader(io.BytesIO(it)) for it in parts):
        before = len(whole.pages)
        for it in _flat(reader.outline):
            headings.append((it.title, before + (reader.get_destination_page_number(it) or 0), it.top))
        for page in reader.pages:
            whole.add_page(page)
        whole.reset_translation(reader)  # so that the reader is let go
    above: list[tuple[int, Any]] = [(0, None)]
    for (text, number, top), level in zip(headings, levels, strict=True):
        above = [it for it in above if it[0] < level]
        above.append(
            (
                level,
                whole.add_outline_item(
                    title=text, page_number=number, parent=above[-1][1], fit=Fit.xyz(top=top), is_open=False
                ),
            )
        )
    _link_pages(whole)
    whole.add_metadata({"/Title": title})
    whole.pdf_header, buffer = "%PDF-1.7", io.BytesIO()
    whole.write(buffer)
    return buffer.getvalue(), len(whole.pages)


def _flat(outline: Iterable[Any]) -> Iterator[Any]:
    for it in outline:
        yield from _flat(it) if isinstance(it, list) else [it]


def _link_pages(whole: Any) -> None:
    from pypdf.generic import ArrayObject, NameObject

    for link in (it.get_object() for page in whole.pages for it in page.annotations or ()):
        page = whole.pages[int(link.pop("/A").get_object()["/URI"].removeprefix(PAGE_LINK)) - 1]
        link[NameObject("/Dest")] = ArrayObject([page.indirect_reference, NameObject("/Fit")])
