"""Reads a report's tables back from each format, with none of the writers' code.

Each reader gives, by heading, the rows of cell texts below the repeated line. Parts of a split table are rejoined.
"""

import io
import re
from html.parser import HTMLParser
from itertools import takewhile

import docx
import openpyxl
import pypdf
from docx.text.paragraph import Paragraph


class _Html(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tables, self.text, self.in_body = {}, None, False

    def handle_starttag(self, tag, attributes):
        self.in_body |= tag == "tbody"
        if tag in ("h1", "h2", "th", "td"):
            self.text = ""
        elif tag == "tr" and self.in_body:
            self.tables.setdefault(self.heading, []).append([])

    def handle_data(self, data):
        if self.text is not None:
            self.text += data

    def handle_endtag(self, tag):
        self.in_body &= tag != "tbody"
        if tag in ("h1", "h2"):
            self.heading = self.text
        elif tag in ("th", "td") and self.in_body:
            self.tables[self.heading][-1].append(self.text)


def from_html(content):
    reader = _Html()
    reader.feed(content.decode())
    return reader.tables


def _join(tables, heading, rows):
    earlier = tables.get(heading)
    tables[heading] = [left + right[1:] for left, right in zip(earlier, rows, strict=True)] if earlier else rows


def from_docx(content):
    tables, heading = {}, None
    for block in docx.Document(io.BytesIO(content)).iter_inner_content():
        if isinstance(block, Paragraph):
            heading = block.text if block.style.name.startswith("Heading") else heading
        else:
            body = [row for row in block.rows if not row._tr.xpath("w:trPr/w:tblHeader")]
            _join(tables, heading, [[cell.text for cell in row.cells] for row in body])
    return tables


def _rtf_text(source):
    def plain(match):
        unit, escaped, word = match.groups()
        return chr(int(unit) % 65536) if unit else escaped or "\n" * (word == "line")

    text = re.sub(r"\{\\\*[^}]*\}|\\u(-?\d+)\?|\\([\\{}])|\\([a-z]+)-?\d* ?|[{}\n]", plain, source)
    return text.encode("utf-16", "surrogatepass").decode("utf-16")


def from_rtf(content):
    parts, heading, line = {}, None, None
    pattern = r"\\pard\\plain(\\s[123]\\keepn.*?)\\par\n|\\trowd(.*?)\\row\n"
    for title, row in re.findall(pattern, content.decode("ascii"), re.DOTALL):
        texts = [_rtf_text(cell) for cell in re.split(r"\\cell(?!x)", row)[:-1]]
        if title:
            heading = _rtf_text(title)
        elif "\\trhdr" not in row:
            parts.setdefault((heading, line), []).append(texts)
        elif len(texts) == 1:
            line = texts[0]
    tables = {}
    for (heading, _), rows in parts.items():
        _join(tables, heading, rows)
    return tables


def from_xlsx(content):
    """A table's body lies between the frozen rows and the first empty one. Footnote marks lose their brackets."""
    tables = {}
    for sheet in openpyxl.load_workbook(io.BytesIO(content)):
        if sheet.title not in ("Contents", "Results", "Queries"):
            heading = next(it.value for it in sheet["A"] if it.value and it.font.color.rgb != "FFA00000")
            body = takewhile(any, sheet.iter_rows(min_row=sheet[sheet.freeze_panes].row, values_only=True))
            tables[heading] = [[re.sub(r" \[([a-z,]+)\]$", r"\1", it or "") for it in row] for row in body]
    return tables


def pdf_pages(content):
    """A PDF has no cells, so each page is its text without white space, and whether it is turned."""
    pages = pypdf.PdfReader(io.BytesIO(content)).pages
    return [(squeezed(page.extract_text()), page.mediabox.width > page.mediabox.height) for page in pages]


def squeezed(text):
    return "".join(text.split())
