"""The folder beside a run's own, in which the next run is written before it takes that one's place."""

from __future__ import annotations

import glob
import os
import platform
import secrets
import shutil
import stat
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

PREVIOUS, NEW = "previous", "new"
_ABANDONED_AFTER = 3600  # seconds; a younger one may belong to a run in progress on another computer
_WAITS = (0.1, 0.2, 0.4, 0.8, 1.5, 2)  # seconds; a virus scanner or an indexer holds a new file for a moment
_COMPUTER = f"{zlib.crc32(platform.node().encode()):08x}"


def make(target: Path) -> Path:
    """It is in plain sight, since it holds patients' data. `mkdtemp` would close it to everyone but its owner."""
    work = target.with_name(f"{target.name}.unfinished-{_COMPUTER}-{os.getpid()}-{secrets.token_hex(2)}")
    work.mkdir(parents=True)
    return work


def recover(target: Path) -> None:
    """Puts back the previous run, and clears away the rest, after a run that was killed."""
    name = glob.escape(target.name)
    for pattern in (f"{name}.unfinished-????????-*-????", f".{name}.sap-*"):  # the second is that of format 1
        for work in target.parent.glob(pattern):
            with suppress(FileNotFoundError):  # its own run has just removed it
                if (work / PREVIOUS).is_dir() and not target.exists():
                    (work / PREVIOUS).rename(target)
                    remove(work)
                elif _has_died(work) or time.time() - work.stat().st_mtime > _ABANDONED_AFTER:
                    remove(work)


def _has_died(work: Path) -> bool:
    _, _, rest = work.name.rpartition(f".unfinished-{_COMPUTER}-")
    process = rest.partition("-")[0]
    if os.name != "posix" or not process.isdigit():
        return False
    try:
        os.kill(int(process), 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False


def patiently(action: Callable[[], object]) -> None:
    for wait in _WAITS:
        with suppress(PermissionError):
            action()
            return
        time.sleep(wait)
    action()


def remove(work: Path) -> bool:
    """Whether it is gone."""

    def attempt() -> None:
        for directory, _, names in os.walk(work):
            # Windows does not delete a read-only file; elsewhere only the folder's permission counts.
            for path in [Path(directory), *(Path(directory, name) for name in names if os.name == "nt")]:
                with suppress(OSError):
                    path.chmod(path.stat().st_mode | stat.S_IWUSR)
        shutil.rmtree(work)

    with suppress(OSError):
        patiently(attempt)
    return not work.exists()
