"""The largest files that are read. They stop a wrong file quickly; memory is the nearer limit for a right one."""

from __future__ import annotations

from pathlib import Path
from zipfile import ZipFile

from sapkit.data.readers.sheet import refusal

GIGABYTE = 10**9
FILE_BYTES = 16 * GIGABYTE
ROWS = 300_000_000
UNPACKED_BYTES = 4 * GIGABYTE
PACKED_FILES = 10_000


def check_size(path: Path, file: str) -> None:
    size = path.stat().st_size
    if not size:
        raise refusal(file, "is empty; expected a header row, even with no records")
    if size > FILE_BYTES:
        raise refusal(file, f"has {size / GIGABYTE:.1f} GB; the limit is {FILE_BYTES / GIGABYTE:g} GB for a file")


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
