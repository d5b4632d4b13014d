"""An export's folder: finds the file or sheet that holds a table. It only ever reads."""

from __future__ import annotations

import hashlib
import re
import shutil
import tempfile
import unicodedata
import weakref
from dataclasses import replace
from functools import cached_property
from pathlib import Path, PureWindowsPath

from sapkit.data.export import systems
from sapkit.data.export.archive import unpack
from sapkit.data.export.dictionaries import Dictionaries
from sapkit.data.readers import EXTENSIONS, limits, read_sheet
from sapkit.data.readers.grid import Request
from sapkit.data.readers.kinds import WORKBOOKS, expect_readable, kind_of
from sapkit.data.readers.sheet import Sheet, folded, refusal
from sapkit.data.readers.workbooks import sheet_names
from sapkit.errors import InputError, Problem, suggest

# The user's own files, which may lie beside a zip file that is to stay as it was downloaded.
_ADDED = ("study", "corrections", "adjudication")
_NOT_READ = (".zip", ".xml", ".odm", ".cpt", ".cport", ".stc", ".xlsb", ".parquet", ".rds", ".gz", ".7z", ".dat")


def legible(name: str) -> str:
    """A file's name as text. macOS stores accents apart from their letters, and a zip may leave bytes that are none."""
    return unicodedata.normalize("NFC", name.encode(errors="surrogateescape").decode(errors="backslashreplace"))


class Folder:
    """`hashes` has the SHA-256 of each file that is used. `home` is where the user's own files go."""

    def __init__(self, path: Path) -> None:
        self.hashes: dict[str, str] = {}
        self.queries: list[Problem] = []
        self._dictionaries: dict[Path, Dictionaries] = {}
        self._read: dict[tuple[Path, Request], Sheet] = {}
        self._names: dict[Path, list[str]] = {}
        self.path = self.home = path
        if path.is_file() and kind_of(path) == "zip":
            self._unpack(path)
        elif not path.is_dir():
            raise refusal(str(path), "is not a folder or a zip file; expected one that holds the export's files")

    def _unpack(self, archive: Path) -> None:
        scratch = tempfile.mkdtemp(prefix="sap-")
        weakref.finalize(self, shutil.rmtree, scratch, ignore_errors=True)
        self.path, self.home = unpack(archive, Path(scratch)), archive.parent
        inside = {folded(it.stem) for it in self.path.iterdir() if it.suffix.lower() in (".toml", *EXTENSIONS)}
        for it in sorted(self.home.iterdir()):
            if folded(it.stem) in _ADDED and it.suffix.lower() in (".toml", *EXTENSIONS) and it.is_file():
                if folded(it.stem) in inside:
                    message = f"lies beside {archive.name}, but was not read: the zip file has its own"
                else:
                    shutil.copyfile(it, self.path / it.name)
                    message = f"was read from beside {archive.name}"
                self.queries.append(Problem(it.name, message=message, primary=False))

    def name_of(self, path: Path) -> str:
        return legible(path.relative_to(self.path).as_posix())

    def dictionaries(self, folder: Path) -> Dictionaries:
        return self._dictionaries.setdefault(folder, Dictionaries(folder))

    # What it holds

    def _listed(self, pattern: str, extensions: tuple[str, ...]) -> list[Path]:
        """Without the lock files that open programs leave."""
        found = (it for it in self.path.glob(pattern) if it.is_file() and not it.name.startswith(("~$", ".")))
        return sorted(it for it in found if it.suffix.strip().lower() in extensions)

    @cached_property
    def files(self) -> list[Path]:
        return self._listed("*", tuple(EXTENSIONS))

    @cached_property
    def files_below(self) -> list[Path]:
        return self._listed("*/*", tuple(EXTENSIONS))

    def sheets_of(self, path: Path) -> list[str]:
        """None for a file that is no workbook, or cannot be opened; it is refused if it is read."""
        if path not in self._names:
            try:
                kind = kind_of(path)
                self._names[path] = sheet_names(path, kind, path.name) if kind in WORKBOOKS else []
            except (InputError, OSError):
                self._names[path] = []
        return self._names[path]

    @property
    def sheets(self) -> list[tuple[Path, str]]:
        return [(path, name) for path in self.files for name in self.sheets_of(path)]

    def unopened(self) -> list[Problem]:
        """Why files that may hold records cannot be read: the first of each kind."""
        found: dict[str, Problem] = {}
        for path in [*self.files, *self._listed("*", _NOT_READ), *self._listed("*/*.dat", _NOT_READ)]:
            try:
                if path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods"):
                    limits.check_size(path, self.name_of(path))
                expect_readable(kind := kind_of(path), self.name_of(path))
                if kind in WORKBOOKS:
                    sheet_names(path, kind, self.name_of(path))
                elif path.suffix.lower() == ".dat" and path.stat().st_size:
                    read_sheet(path, Request(self.name_of(path)))
            except InputError as error:
                found.setdefault(error.problems[0].message, error.problems[0])
            except OSError:
                continue
        return list(found.values())

    # Finding a table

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
        if found is None or not self.sheets_of(found[0]):
            return found
        own = [name for name in self.sheets_of(found[0]) if folded(name) == folded(table)]
        return found[0], sheet or found[1] or "".join(own[:1])

    def locate(self, file: str) -> Path:
        """A file that study.toml names, in any letter case and with either kind of slash. * stands for any text."""
        path, given = self.path, PureWindowsPath(file)
        if given.anchor or ".." in given.parts:
            raise refusal(file, "lies outside the export's folder; move it in")
        for part in given.parts:
            names = sorted(it.name for it in path.iterdir()) if path.is_dir() else []
            pattern = ".*".join(map(re.escape, re.split(r"\*+", folded(legible(part)))))
            alike = [part] if part in names else [it for it in names if re.fullmatch(pattern, folded(legible(it)))]
            if len(alike) > 1:
                raise refusal(file, f"is named in study.toml, and fits both {alike[0]} and {alike[1]}; name one")
            if not alike:
                hint = suggest(part, map(legible, names))
                raise refusal(file, f"is named in study.toml, but is not in the folder. {hint}")
            path /= alike[0]
        if not path.is_file():
            raise refusal(file, "is named in study.toml, but is not a file")
        return path

    # Reading

    def read(self, path: Path, request: Request) -> Sheet:
        """A file that gives several tables is read once, if its first row is the header of each."""
        key = path, replace(request, wanted=frozenset())
        sheet = self._read.get(key)
        if sheet is None or len(request.wanted & sheet.columns.keys()) < 2:
            sheet = read_sheet(path, replace(request, file=self.name_of(path)))
            systems.describe(sheet, self.dictionaries(path.parent), request.encoding)
            self.record(path)
            if sheet.header_row == 1 and (request.sheet or len(self.sheets_of(path)) < 2):
                self._read[key] = sheet
        return sheet.copy()

    def record(self, path: Path) -> None:
        """With the dictionaries beside it, which decide what its codes mean."""
        for own in [path, *self.dictionaries(path.parent).files]:
            if (name := self.name_of(own)) not in self.hashes:
                with own.open("rb") as file:
                    self.hashes[name] = hashlib.file_digest(file, "sha256").hexdigest()
