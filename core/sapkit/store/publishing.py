"""Puts a run folder in place so that a crash, Ctrl-C or a full disk leaves the previous run whole."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from sapkit.errors import SapError, UsageError
from sapkit.store import destination, manifest, work_folder
from sapkit.store.spool import Spool
from sapkit.store.work_folder import NEW, PREVIOUS, patiently


def prepare(folder: Path, *, shells: bool = False) -> None:
    """Finishes the recovery from a killed run, and refuses a folder that must not be replaced."""
    work_folder.recover(folder.resolve())
    destination.check(folder, shells=shells)


def publish(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """Writes `files`, by relative path, beside the folder and then swaps them in. Returns any warnings."""
    target = folder.resolve()
    try:
        prepare(folder)
        return _replace(target, files)
    except (OSError, UsageError) as error:
        cause = getattr(error, "strerror", None) or str(error).partition(". ")[0]
        spare = _write_beside(target, files)
        mend = (
            f"The finished run is in {spare} instead."
            if spare
            else "Check the free space and permissions, and close any of its files that are open."
        )
        raise (UsageError if isinstance(error, UsageError) else SapError)(
            f"The run cannot be written to {folder}: {cause}. Any previous run is unchanged. {mend}"
        ) from error


def _replace(target: Path, files: Mapping[str, bytes]) -> list[str]:
    work, told = work_folder.make(target), []
    try:
        _make_like(target, work / NEW)
        _write(work / NEW, files)
        if target.exists():
            told += _carry_over(target, work / NEW)
            patiently(lambda: target.rename(work / PREVIOUS))
        patiently(lambda: (work / NEW).rename(target))
    finally:
        if (work / PREVIOUS).exists() and not target.exists():
            _put_back(work / PREVIOUS, target)
        try:
            is_gone = work_folder.remove(work)
        except KeyboardInterrupt:
            work_folder.remove(work)
            raise
    return told + [f"{work} holds a copy of the previous run, and could not be removed. Delete it."] * (not is_gone)


def _put_back(previous: Path, target: Path) -> None:
    try:
        patiently(lambda: previous.rename(target))
    except OSError:
        shutil.copytree(previous, target, symlinks=True)


def _make_like(target: Path, new: Path) -> None:
    """A folder that is made inside another inherits its group and permissions, and keeps them when it is moved."""
    if not target.exists():
        new.mkdir()
        return
    inside = target / new.parent.name
    inside.mkdir()
    try:
        patiently(lambda: inside.rename(new))
    except BaseException:
        inside.rmdir()
        raise
    _copy_permissions(target, new)


def _copy_permissions(source: Path, new: Path) -> None:
    """As far as the file system and the user's rights allow."""
    if hasattr(os, "chown"):
        for owner in (-1, source.stat().st_uid):
            with suppress(OSError):
                os.chown(new, owner, source.stat().st_gid)
    with suppress(OSError):
        shutil.copystat(source, new)


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    for name in sorted({"datasets", "figures", *(it.rpartition("/")[0] for it in files)} - {""}):
        (folder / name).mkdir()
        _copy_permissions(folder, folder / name)  # so that a colleague can replace this run in turn
    for name in sorted(files, key=manifest.FILE.__eq__):  # last, since it says that the folder is a run
        with (folder / name).open("wb") as file:
            file.writelines(files.pieces(name) if isinstance(files, Spool) else [files[name]])
            file.flush()
            os.fsync(file.fileno())  # some file systems report a full disk only now


def _write_beside(target: Path, files: Mapping[str, bytes]) -> Path | None:
    """A finished run that cannot take its folder's place is not thrown away."""
    spare = next(it for it in _numbered(target.with_name(f"{target.name}-new"), "") if not it.exists())
    try:
        spare.mkdir()
        if target.exists():
            _copy_permissions(target, spare)
        _write(spare, files)
    except BaseException as error:
        work_folder.remove(spare)
        if isinstance(error, OSError):
            return None
        raise
    return spare


def _numbered(stem: Path, suffix: str) -> Iterator[Path]:
    return (stem.with_name(f"{stem.name}{f'-{number}' * (number > 1)}{suffix}") for number in count(1))


def _carry_over(previous: Path, new: Path) -> list[str]:
    """Keeps what the user added to the previous run, such as notes, and any of its files that they edited."""
    written = manifest.read_manifest(previous) or {"outputs": {}}
    ours = {manifest.FILE, *written["outputs"]}
    edited = [name for name, fate in manifest.altered_files(previous, written).items() if fate == manifest.ALTERED]
    fresh = {it.relative_to(new).as_posix() for it in new.rglob("*") if it.is_file()}
    in_the_way = [name for name in sorted(fresh - ours) if (previous / name).is_file()]

    def replaced(directory: str, names: list[str]) -> list[str]:
        return [name for name in names if Path(directory, name).relative_to(previous).as_posix() in ours | fresh]

    shutil.copytree(previous, new, symlinks=True, ignore=replaced, copy_function=_link_or_copy, dirs_exist_ok=True)
    told = []
    for name in [*edited, *in_the_way]:
        path = new / name
        kept = next(it for it in _numbered(path.with_suffix(".edited"), path.suffix) if not it.exists())
        _link_or_copy(previous / name, kept)
        told.append(f"{name} was not as the previous run left it, so it is kept as {kept.name}.")
    os.utime(new)
    return told


def _link_or_copy(source: str | Path, new: str | Path) -> None:
    """A link keeps a colleague's file theirs."""
    try:
        os.link(source, new)
    except OSError:
        shutil.copy2(source, new)
