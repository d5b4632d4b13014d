"""Finds, by their content, the files that describe an export's data."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from sapkit.data.readers import EXTENSIONS, read_sheet
from sapkit.data.readers.encodings import marked_encoding
from sapkit.data.readers.grid import Request
from sapkit.data.readers.kinds import kind_of
from sapkit.data.readers.sheet import Sheet
from sapkit.errors import InputError

T = TypeVar("T")
REDCAP, CODE_LIST, ITEMS, CASES = "REDCap dictionary", "secuTrial codes", "secuTrial items", "secuTrial cases"
CATALOG, PROC_FORMAT, FORMAT_TABLE = "SAS catalog", "PROC FORMAT", "CNTLOUT"
_HEADERS = {
    REDCAP: r"(variable / field name|field_name)\W+form.name",
    CODE_LIST: r"column\W+code\W+value",
    ITEMS: r"ffid\W+fgid\W.*ffcolname",
    CASES: r"mnppid\W(?!.*mnpdocid).*mnpaid\W.*mnpcs0",
    FORMAT_TABLE: r"(?=.*\bfmtname\b)(?=.*\bstart\b).*\blabel\b",
}
_LARGEST_PROGRAM = 10**7  # bytes


def text_of(path: Path, encoding: str = "", most: int = -1) -> str:
    with path.open("rb") as file:
        content = file.read(most)
    with suppress(UnicodeError):
        return content.decode(marked_encoding(content) or "utf-8").replace("\ufeff", "")
    return content.decode(marked_encoding(content) or encoding or "cp1252", "replace").replace("\ufeff", "")


class Dictionaries:
    """Those in one folder, which describe the data files beside them."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._kept: dict[tuple[Callable[..., Any], str], Any] = {}

    @cached_property
    def by_role(self) -> dict[str, list[Path]]:
        found: dict[str, list[Path]] = defaultdict(list)
        for path in sorted(it for it in self._folder.iterdir() if it.is_file() and not it.name.startswith(("~$", "."))):
            with suppress(OSError, InputError):
                if role := _role_of(path):
                    found[role].append(path)
        return found

    @property
    def files(self) -> list[Path]:
        return [path for paths in self.by_role.values() for path in paths]

    def sheets(self, role: str, encoding: str) -> list[Sheet]:
        return [read_sheet(it, Request(it.name, encoding=encoding, header_row=1)) for it in self.by_role[role]]

    def once(self, read: Callable[[Dictionaries, str], T], encoding: str) -> T:
        if (read, encoding) not in self._kept:
            self._kept[read, encoding] = read(self, encoding)
        return self._kept[read, encoding]


def _role_of(path: Path) -> str:
    extension = path.suffix.strip().lower()
    if extension == ".sas7bcat":
        return CATALOG
    if extension == ".sas":
        return PROC_FORMAT * bool(re.search(r"(?i)\bproc\s+format\b", text_of(path, most=_LARGEST_PROGRAM)))
    if extension not in EXTENSIONS:
        return ""
    if kind_of(path) == "text":
        header = text_of(path, most=4096).partition("\n")[0]
    elif re.search("dictionary|format|fmt", path.stem.lower()):  # other files are too costly to open for this
        header = ",".join(read_sheet(path, Request(path.name)).headers)
    else:
        return ""
    return next((role for role, start in _HEADERS.items() if re.match(rf"\W*{start}", header.lower())), "")
