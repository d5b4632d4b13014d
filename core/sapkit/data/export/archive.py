"""Unpacks an export that is given as a zip file."""

from __future__ import annotations

import shutil
import zipfile
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from sapkit.data.readers import limits
from sapkit.data.readers.sheet import folded, refusal
from sapkit.errors import SapError

_UTF8_NAMES, _LOCKED = 0x800, 0x1


def unpack(path: Path, into: Path) -> Path:
    """Returns the export's folder, which is the zip file's only one if it has nothing else."""
    try:
        with zipfile.ZipFile(path) as archive:
            limits.check_unpacked(archive, path.name, "Unpack it, and give the folder")
            for parts, member in _members(archive, path.name).items():
                target = into.joinpath(*parts)
                target.parent.mkdir(parents=True, exist_ok=True)
                with archive.open(member) as packed, target.open("xb") as file:  # so a link becomes a plain file
                    shutil.copyfileobj(packed, file)
    except (SapError, MemoryError):
        raise
    except Exception as error:  # each method of compression has errors of its own
        reason = getattr(error, "strerror", None) or error
        raise refusal(path.name, f"cannot be unpacked ({reason}); unpack it yourself, and give the folder") from error
    while len(inside := list(into.iterdir())) == 1 and inside[0].is_dir():
        into = inside[0]
    return into


def _members(archive: zipfile.ZipFile, file: str) -> dict[tuple[str, ...], zipfile.ZipInfo]:
    members, seen = {}, set()
    for member in archive.infolist():
        name = _name_of(member)
        given = PureWindowsPath(name)
        if given.anchor or any(not part.strip(". ") or ":" in part for part in given.parts):
            raise refusal(file, f"has the entry {name!r}, which would lie outside the export")
        if name.endswith(("/", "\\")) or any(part == "__MACOSX" or part.startswith(".") for part in given.parts):
            continue
        if member.flag_bits & _LOCKED:
            raise refusal(file, "is locked with a password; unpack it yourself, and give the folder")
        if (key := folded(given.as_posix())) in seen:
            raise refusal(file, f"holds {name!r} twice; keep one")
        seen.add(key)
        members[given.parts] = member
    return members


def _name_of(member: zipfile.ZipInfo) -> str:
    """Some programs write UTF-8 without saying so."""
    if not member.flag_bits & _UTF8_NAMES:
        with suppress(UnicodeError):
            return member.filename.encode("cp437").decode()
    return member.filename
