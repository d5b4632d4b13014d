"""Finds, before the analysis, whatever would stop a run from being written to its folder."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from sapkit.errors import UsageError
from sapkit.store import manifest

# macOS and Windows put these in any folder that someone has looked at.
_SYSTEM_FILES = {".ds_store", ".localized", "desktop.ini", "thumbs.db"}


def is_empty(folder: Path) -> bool:
    return not folder.exists() or all(it.name.lower() in _SYSTEM_FILES for it in folder.iterdir())


def check(folder: Path, *, shells: bool = False) -> None:
    """Refuses a folder that must not, or cannot, be replaced."""
    target = folder.resolve()
    if any(path.exists() and not path.is_dir() for path in [target, *target.parents]):
        raise UsageError(f"{folder} is a file, or lies inside one. Give --out a folder.")
    if not is_empty(target):
        previous = manifest.read_manifest(target)
        if previous is None:
            raise UsageError(f"{folder} is not empty and is not a run, so it is left alone. Give --out a new folder.")
        if shells and not previous.get("shells"):
            raise UsageError(f"{folder} holds a run, which shells would replace. Give --out a new folder.")
        if previous["format_version"] > manifest.FORMAT_VERSION:
            raise UsageError(f"{folder} was written by a later version of sap. Give --out a new folder.")
    if Path.cwd().resolve().is_relative_to(target):
        raise UsageError(
            f"A run replaces {folder} as a whole, so it cannot be run from inside. Give --out a subfolder."
        )
    above = next(it for it in target.parents if it.exists())
    for directory in [above, *(Path(it) for it, _, _ in os.walk(target))]:
        if not os.access(directory, os.W_OK):
            raise UsageError(f"You may not write in {directory}, so {folder} is left alone. Give --out another folder.")
    if found := list(open_files(target)):
        raise UsageError(f"A file in {folder} is open: {'; '.join(found)}. Close it, or give --out another folder.")


def open_files(folder: Path) -> Iterator[str]:
    """Office programs leave a lock file beside an open one. Excel leaves none for CSV, but Windows then denies it."""
    for directory, _, names in os.walk(folder):
        for name in sorted(names):
            if locked := _locked_by(name, names):
                yield f"{locked} (if it is not, delete its lock file {name})"
            elif os.name == "nt" and _is_held(Path(directory, name)):
                yield name


def _locked_by(lock: str, names: list[str]) -> str:
    if lock.startswith(".~lock.") and lock.endswith("#"):
        return lock[7:-1] if lock[7:-1] in names else ""
    # Word writes ~$ over as many as two of the name's letters.
    locked = (it for it in names if it != lock and lock in (f"~${it}", f"~${it[1:]}", f"~${it[2:]}"))
    return next(locked, "")


def _is_held(path: Path) -> bool:
    try:
        path.open("r+b").close()
    except PermissionError:
        return os.access(path, os.W_OK)
    return False
