"""The largest files that are read, so that one that cannot fit is refused at once."""

from __future__ import annotations

import math
import os
from contextlib import suppress
from pathlib import Path
from zipfile import ZipFile

from sapkit.data.readers.sheet import refusal

GIGABYTE = 10**9
FILE_BYTES = 16 * GIGABYTE
ROWS = 300_000_000
UNPACKED_BYTES = 4 * GIGABYTE
PACKED_FILES = 10_000
_LEAST_PER_BYTE = 2  # of memory. docs/benchmarks.md has what the trials need.
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def memory() -> float:
    """The bytes that this process may use, as far as the system tells. Windows does not."""
    found = [math.inf]
    with suppress(AttributeError, ValueError, OSError):
        found.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(ImportError):
        import resource

        found.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    for path in _CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            found.append(int(Path(path).read_text()))
    return min(it for it in found if it > 0)


def check_size(path: Path, file: str) -> None:
    size = path.stat().st_size
    if not size:
        raise refusal(file, "is empty; expected a header row, even with no records")
    if size > FILE_BYTES:
        raise refusal(file, f"has {size / GIGABYTE:.1f} GB; the limit is {FILE_BYTES / GIGABYTE:g} GB for a file")
    if (needed := _LEAST_PER_BYTE * size) > (there := memory()):
        told = f"needs over {needed / GIGABYTE:.1f} GB of memory; this run may use {there / GIGABYTE:.1f} GB"
        raise refusal(
            file, f"has {size / GIGABYTE:.1f} GB, and so {told}. Drop the columns not needed, or use a larger computer"
        )


def check_rows(rows: int, file: str) -> None:
    if rows > ROWS:
        raise refusal(file, f"has over {ROWS:,} rows, which is the limit for a file")


def check_unpacked(archive: ZipFile, file: str, mend: str) -> None:
    """zipfile reads no more of a member than the size that it declares."""
    size, files = sum(member.file_size for member in archive.infolist()), len(archive.infolist())
    if size > UNPACKED_BYTES:
        raise refusal(
            file, f"unpacks to {size / GIGABYTE:.1f} GB; the limit is {UNPACKED_BYTES / GIGABYTE:g} GB. {mend}"
        )
    if files > PACKED_FILES:
        raise refusal(file, f"holds {files:,} files; the limit is {PACKED_FILES:,}. {mend}")
