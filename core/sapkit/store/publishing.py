"""Puts a run folder in place so that a crash, Ctrl-C or a full disk leaves the previous run whole."""

from __future__ import annotations

import glob
import os
import shutil
import tempfile
import time
from collections.abc import Mapping
from pathlib import Path

from sapkit.errors import SapError, UsageError
from sapkit.store import manifest

_ABANDONED_AFTER = 3600  # seconds; a younger work folder may belong to a run in progress


def prepare(folder: Path, *, shells: bool = False) -> None:
    """Finishes the recovery from a killed run, and refuses a folder that must not be replaced."""
    target = folder.resolve()
    for work in target.parent.glob(f"{glob.escape(_work_prefix(target))}*"):
        if (work / "previous").is_dir() and not target.exists():
            (work / "previous").rename(target)
            shutil.rmtree(work, ignore_errors=True)
        elif time.time() - work.stat().st_mtime > _ABANDONED_AFTER:
            shutil.rmtree(work, ignore_errors=True)

    if any(path.exists() and not path.is_dir() for path in [target, *target.parents]):
        raise UsageError(f"{folder} is a file, or lies inside one. Give --out a folder.")
    if target.exists() and any(target.iterdir()):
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


def publish(folder: Path, files: Mapping[str, bytes]) -> None:
    """Writes `files`, by relative path, beside the folder and then swaps them in."""
    prepare(folder)
    target = folder.resolve()
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        work = Path(tempfile.mkdtemp(prefix=_work_prefix(target), dir=target.parent))
        try:
            _write(work / "new", files)
            if target.exists():
                _carry_over(target, work / "new")
                target.rename(work / "previous")
            (work / "new").rename(target)
        finally:
            if (work / "previous").exists() and not target.exists():
                (work / "previous").rename(target)
            shutil.rmtree(work, ignore_errors=True)
    except OSError as error:
        raise SapError(
            f"The run cannot be written to {folder}: {error.strerror or error}. Any previous run is unchanged. "
            "Check the free space and permissions, and close any of its files that are open."
        ) from error


def _work_prefix(target: Path) -> str:
    return f".{target.name}.sap-"


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    for name in ("datasets", "figures"):
        (folder / name).mkdir(parents=True)
    for name, content in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        with (folder / name).open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())  # some file systems report a full disk only now


def _carry_over(previous: Path, new: Path) -> None:
    """Keeps what the user added to the previous run, such as notes."""
    ours = {manifest.FILE, *(manifest.read_manifest(previous) or {}).get("outputs", ())}

    def replaced(directory: str, names: list[str]) -> list[str]:
        paths = {name: Path(directory, name).relative_to(previous) for name in names}
        return [name for name, path in paths.items() if path.as_posix() in ours or (new / path).is_file()]

    shutil.copytree(previous, new, symlinks=True, ignore=replaced, dirs_exist_ok=True)
