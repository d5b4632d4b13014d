"""An export's folder: finds the file or sheet that holds a table. It only ever reads."""

from __future__ import annotations

import hashlib
import unicodedata
from dataclasses import replace
from functools import cached_property
from pathlib import Path, PureWindowsPath

from sapkit.data.readers import EXTENSIONS, read_sheet
from sapkit.data.readers.grid import Request
from sapkit.data.readers.sheet import Sheet, folded, refusal
from sapkit.data.readers.workbook import WORKBOOKS, sheet_names
from sapkit.errors import InputError, suggest


def legible(name: str) -> str:
    """A file's name as text. macOS stores accents apart from their letters, and a zip may leave bytes that are none."""
    return unicodedata.normalize("NFC", name.encode(errors="surrogateescape").decode(errors="backslashreplace"))


class Folder:
    """`hashes` has the SHA-256 of each table's file, and `unopened` the workbooks that could not be searched."""

    def __init__(self, path: Path) -> None:
        if not path.is_dir():
            raise refusal(str(path), "is not a folder; expected one that holds the export's files")
        self.path = path
        self.hashes: dict[str, str] = {}
        self.unopened: list[str] = []

    @cached_property
    def files(self) -> list[Path]:
        """Without the lock files that open programs leave."""
        found = (it for it in self.path.iterdir() if it.is_file() and not it.name.startswith(("~$", ".")))
        return sorted(it for it in found if it.suffix.strip().lower() in EXTENSIONS)

    @cached_property
    def sheets(self) -> list[tuple[Path, str]]:
        found = []
        for path in (it for it in self.files if it.suffix.strip().lower() in WORKBOOKS):
            try:
                found += [(path, name) for name in sheet_names(path, path.name)]
            except InputError as error:
                self.unopened.append(str(error))
        return found

    def find(self, table: str) -> tuple[Path, str] | None:
        """The file that has the table's name, or else the sheet that has it."""
        named = [(path, "") for path in self.files if folded(path.stem) == folded(table)]
        named = named or [(path, name) for path, name in self.sheets if folded(name) == folded(table)]
        if len(named) > 1:
            message = f"{named[1][0].name} holds {table} too; keep one, or choose with file in study.toml"
            raise refusal(named[0][0].name, message)
        return named[0] if named else None

    def place_of(self, table: str, file: str = "", sheet: str = "") -> tuple[Path, str] | None:
        """The file and sheet of a table, given what study.toml says of them. An empty sheet is the only one."""
        found = (self.locate(file), "") if file else self.find(table) or (self.find(sheet) if sheet else None)
        if found is None or found[0].suffix.strip().lower() not in WORKBOOKS:
            return found
        own = [name for name in sheet_names(found[0], found[0].name) if folded(name) == folded(table)]
        return found[0], sheet or found[1] or "".join(own[:1])

    def locate(self, file: str) -> Path:
        """A file that study.toml names, in any letter case and with either kind of slash."""
        path, given = self.path, PureWindowsPath(file)
        if given.anchor or ".." in given.parts:
            raise refusal(file, "lies outside the export's folder; move it in")
        for part in given.parts:
            names = sorted(it.name for it in path.iterdir()) if path.is_dir() else []
            alike = (
                [part] if part in names else [name for name in names if folded(legible(name)) == folded(legible(part))]
            )
            if len(alike) != 1:
                raise refusal(
                    file, f"is named in study.toml, but is not in the folder. {suggest(part, map(legible, names))}"
                )
            path /= alike[0]
        if not path.is_file():
            raise refusal(file, "is named in study.toml, but is not a file")
        return path

    def read(self, path: Path, request: Request) -> Sheet:
        name = legible(path.relative_to(self.path).as_posix())
        sheet = read_sheet(path, replace(request, file=name))
        self.record(path)
        return sheet

    def record(self, path: Path) -> None:
        name = legible(path.relative_to(self.path).as_posix())
        if name not in self.hashes:
            with path.open("rb") as file:
                self.hashes[name] = hashlib.file_digest(file, "sha256").hexdigest()
