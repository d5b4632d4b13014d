"""The largest files that are read. They stop a wrong file quickly; memory is the nearer limit for a right one."""

from __future__ import annotations

from pathlib import Path

from sapkit.data.readers.sheet import refusal

GIGABYTE = 10**9
FILE_BYTES = 16 * GIGABYTE
ROWS = 300_000_000
UNPACKED_BYTES = 4 * GIGABYTE


def check_size(path: Path, file: str) -> None:
    size = path.stat().st_size
    if not size:
        raise refusal(file, "is empty; expected a header row, even with no records")
    if size > FILE_BYTES:
        raise refusal(file, f"has {size / GIGABYTE:.1f} GB; the limit is {FILE_BYTES / GIGABYTE:g} GB for a file")


def check_rows(rows: int, file: str) -> None:
    if rows > ROWS:
        raise refusal(file, f"has over {ROWS:,} rows, which is the limit for a file")
