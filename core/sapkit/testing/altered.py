"""An export whose files are altered as they are read, in any format. The files themselves are never written."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from sapkit.data.export.folder import Folder
from sapkit.data.readers.grid import Request
from sapkit.data.readers.sheet import Sheet


class AlteredFolder(Folder):
    """`alter` makes the sheet that is used of the one that was read."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self.alter: Callable[[Sheet], Sheet] = lambda it: it
        self._sheets: dict[tuple[Path, Request], Sheet] = {}

    def read(self, path: Path, request: Request) -> Sheet:
        if (path, request) not in self._sheets:
            self._sheets[path, request] = super().read(path, request)
        sheet = self._sheets[path, request]
        return self.alter(sheet.copy())
