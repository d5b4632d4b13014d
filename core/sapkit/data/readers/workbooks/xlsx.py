"""The looks of a sheet of an .xlsx or .xlsm workbook."""

from __future__ import annotations

import posixpath
import re
from datetime import date
from functools import lru_cache
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

from sapkit.data.readers.workbooks.looks import ERROR, Looks, Place, scan
from sapkit.data.readers.workbooks.number_formats import meaning_of

_BUILT_IN = {"9": "0%", "10": "0.00%", "16": "d-mmm", "17": "mmm-yy", "55": "yyyy-m", "56": "m-d"}
_ON = ("1", "true")


def looks_of(path: Path, sheet: str) -> Looks:
    with ZipFile(path) as archive:
        book, parts = _tree(archive, "xl/workbook.xml"), _tree(archive, "xl/_rels/workbook.xml.rels")
        entry = next(it for it in book.iterfind(".//{*}sheet") if it.get("name") == sheet)
        key = next(value for name, value in entry.items() if name.endswith("}id"))
        target = next(it.attrib["Target"] for it in parts if it.get("Id") == key)
        is_stale = any(it.get("fullCalcOnLoad") in _ON for it in book.iterfind("{*}calcPr"))
        reader = _Reader(*_styles(archive), is_stale)
        if any(it.get("date1904") in _ON for it in book.iterfind("{*}workbookPr")):
            reader.looks.day_zero = date(1904, 1, 1)
        with archive.open(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")) as file:
            scan(file, reader.start, reader.end, reader.texts.append)
    return reader.looks


def _tree(archive: ZipFile, name: str) -> ElementTree.Element:
    return ElementTree.fromstring(archive.read(name) if name in archive.namelist() else "<none/>")


def _styles(archive: ZipFile) -> tuple[dict[str, str], set[str]]:
    """By the number of a style: the formats that may change a meaning, and which are struck through."""
    root = _tree(archive, "xl/styles.xml")
    codes = _BUILT_IN | {it.get("numFmtId"): it.get("formatCode", "") for it in root.iterfind("{*}numFmts/*")}
    fonts = {
        str(number)
        for number, font in enumerate(root.iterfind("{*}fonts/*"))
        if any(it.get("val", "1") in _ON for it in font.iterfind("{*}strike"))
    }
    styles = {str(number): it for number, it in enumerate(root.iterfind("{*}cellXfs/*"))}
    formats = {name: codes.get(it.get("numFmtId", ""), "") for name, it in styles.items()}
    struck = {name for name, it in styles.items() if it.get("fontId") in fonts}
    return {name: code for name, code in formats.items() if meaning_of(code)}, struck


@lru_cache(maxsize=1 << 14)
def _column(letters: str) -> int:
    return sum((ord(it) - ord("A") + 1) * 26**power for power, it in enumerate(reversed(letters))) - 1


def _place(name: str) -> Place:
    letters = name.rstrip("0123456789")
    return int(name[len(letters) :]) - 1, _column(letters)


class _Reader:
    """A program that cannot calculate stores nothing or 0 for a formula, and marks the workbook as `is_stale`."""

    def __init__(self, formats: dict[str, str], struck: set[str], is_stale: bool) -> None:
        self.looks, self.texts = Looks(), list[str]()
        self._formats, self._struck, self._is_stale = formats, struck, is_stale
        self._place, self._cell, self._has_formula, self._value = (-1, -1), dict[str, str](), False, ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self._place = _place(attributes["r"]) if "r" in attributes else (self._place[0], self._place[1] + 1)
            self._cell, self._has_formula, self._value = attributes, False, ""
        elif tag in ("v", "is"):
            self.texts.clear()
        elif tag == "f":
            self._has_formula = True
        elif tag == "row":
            self._place = int(attributes.get("r", self._place[0] + 2)) - 1, -1
            if attributes.get("hidden") in _ON:
                self.looks.hidden_rows.add(self._place[0])
        elif tag == "mergeCell" and (found := re.fullmatch(r"([A-Z]+\d+):([A-Z]+\d+)", attributes.get("ref", ""))):
            self.looks.merged.append((_place(found[1]), _place(found[2])))

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in ("v", "is"):
            self._value = "".join(self.texts) or " " * (tag == "is" or self._cell.get("t") == "str")
        elif tag == "c" and (self._value or self._has_formula):
            looks, place, style = self.looks, self._place, self._cell.get("s", "0")
            looks.count(place)
            if self._has_formula and self._value in (("", "0") if self._is_stale else ("",)):
                looks.formulas.add(place)
            elif self._cell.get("t") == "e":
                looks.errors[place] = self._value if self._value.startswith("#") else ERROR
            if style in self._formats:
                looks.formats[place] = self._formats[style]
            if style in self._struck:
                looks.struck.add(place)
