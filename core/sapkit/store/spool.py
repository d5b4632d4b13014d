"""A run's files, while they wait for their folder."""

from __future__ import annotations

import hashlib
import weakref
from collections.abc import Iterable, Iterator, MutableMapping
from contextlib import suppress
from tempfile import SpooledTemporaryFile, gettempdir
from typing import IO

from sapkit.errors import SapError

_IN_MEMORY, _PIECE = 1 << 23, 1 << 20  # bytes


class Spool(MutableMapping[str, bytes]):
    """By relative path. Those of a large run lie in a nameless temporary file. `hashes` has each one's SHA-256."""

    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, _discard, self._file)
        self._places: dict[str, tuple[int, int]] = {}
        self._end = 0
        self.hashes: dict[str, str] = {}

    def write(self, name: str, pieces: Iterable[bytes]) -> None:
        digest, end = hashlib.sha256(), self._end
        self._file.seek(end)
        for piece in pieces:
            end += self._keep(piece)
            digest.update(piece)
        self._places[name], self.hashes[name], self._end = (self._end, end), digest.hexdigest(), end

    def _keep(self, piece: bytes) -> int:
        try:
            self._file.write(piece)
            self._file.flush()
        except OSError as error:
            raise SapError(
                f"The run's files cannot be held in the temporary folder {gettempdir()}: {error.strerror}. Any "
                "previous run is unchanged. Make room there, or name another folder in the environment variable TMPDIR."
            ) from error
        return len(piece)

    def pieces(self, name: str) -> Iterator[bytes]:
        start, end = self._places[name]
        for place in range(start, end, _PIECE):
            self._file.seek(place)
            yield self._file.read(min(_PIECE, end - place))

    def __getitem__(self, name: str) -> bytes:
        return b"".join(self.pieces(name))

    def __setitem__(self, name: str, content: bytes) -> None:
        self.write(name, [content])

    def __delitem__(self, name: str) -> None:
        del self._places[name], self.hashes[name]

    def __contains__(self, name: object) -> bool:
        return name in self._places

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)


def _discard(file: IO[bytes]) -> None:
    with suppress(OSError):  # closing tries again to write what found no room
        file.close()
