"""Tells a file's format by its content, and names the formats that are not read."""

from __future__ import annotations

import re
import zipfile
from pathlib import Path

from sapkit.data.readers.encodings import marked_encoding
from sapkit.data.readers.sheet import refusal

WORKBOOKS = ("xlsx", "xls", "ods")
STATISTICAL = ("sas7bdat", "xport", "sav", "dta")
_SAS = bytes(12) + b"\xc2\xea\x81"
_STARTS = {
    b"\xd0\xcf\x11\xe0": "xls",
    _SAS + b"\x60": "sas7bdat",
    _SAS + b"\x63": "catalog",
    b"HEADER RECORD*******LIB": "xport",
    b"**COMPRESSED**": "cport",
    b"LIB CONTROL": "cport",
    b"$FL2": "sav",
    b"$FL3": "sav",
    b"<stata_dta>": "dta",
    b"%PDF": "pdf",
    b"PAR1\x15": "parquet",
    b"\x1f\x8b": "packed",
    b"7z\xbc\xaf": "packed",
    b"Rar!\x1a": "packed",
    b"\xfd7zXZ": "packed",
}
_MARKUP = {r"<(\w+:)?odm\b": "odm", r"<(html|table|!doctype html)\b": "html", r"<(\w+:)?workbook\b": "spreadsheet xml"}
_NOT_READ = {
    "cport": "is a SAS CPORT file, which only SAS opens; use PROC CIMPORT, and give the .sas7bdat files that it makes",
    "catalog": "is a SAS catalog, and holds no records; leave it beside the datasets whose formats it defines",
    "odm": "is CDISC ODM XML, which is not read; export the data as CSV, Excel or SAS datasets",
    "xml": "is XML, which is not read; export the data as CSV, Excel or SAS datasets",
    "html": "is a web page, whatever its name; open it in Excel, and save it as .xlsx",
    "spreadsheet xml": "is an XML spreadsheet of Excel 2003; open it in Excel, and save it as .xlsx",
    "xlsb": "is a binary workbook; save it as .xlsx",
    "zip": "is a zip file, and was not opened; give it as --data, or unpack it",
    "packed": "is a compressed file, or one of R's; unpack it, or export the data as CSV",
    "parquet": "is a Parquet file, which is not read; export the data as CSV",
    "pdf": "is a PDF, and no table of records; export the data as CSV, Excel or SAS datasets",
}


def kind_of(path: Path) -> str:
    with path.open("rb") as file:
        head = file.read(4096)
    if head.startswith(b"PK\x03\x04"):
        return _kind_of_zip(path)
    if kind := next((kind for start, kind in _STARTS.items() if head.startswith(start)), ""):
        return kind
    if re.match(rb"[\x66-\x73][\x01\x02]\x01", head):  # Stata before version 13
        return "dta"
    text = head.decode(marked_encoding(head) or "utf-8", "replace").lstrip("\ufeff \t\r\n").lower()
    if re.match(r"<(\?xml|!doctype|!--|html|table|(\w+:)?odm)", text):
        return next((kind for tag, kind in _MARKUP.items() if re.search(tag, text)), "xml")
    return "json" if re.match(r'\{\s*"|\[\s*[{\[]', text) or path.suffix.lower().endswith("json") else "text"


def expect_readable(kind: str, file: str) -> None:
    if kind in _NOT_READ:
        raise refusal(file, _NOT_READ[kind])


def _kind_of_zip(path: Path) -> str:
    try:
        with zipfile.ZipFile(path) as archive:
            names = set(archive.namelist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return "zip" if path.suffix.lower() == ".zip" else "xlsx"  # its reader says that it is damaged
    known = {"xl/workbook.bin": "xlsb", "xl/workbook.xml": "xlsx", "content.xml": "ods"}
    return next((kind for name, kind in known.items() if name in names), "zip")
