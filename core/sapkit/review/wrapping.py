"""Lines for a terminal."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable


def wrapped(text: str, first: int = 2, others: int | None = None) -> str:
    later = " " * (first + 2 if others is None else others)
    return textwrap.fill(text, 110, initial_indent=" " * first, subsequent_indent=later, break_on_hyphens=False)


def rule_lines(lines: Iterable[tuple[int, str]], indent: int) -> list[str]:
    return [wrapped(text, indent + 2 * depth, indent + 2 * max(depth, 1) + 2) for depth, text in lines]
