"""A piece of a rule in words, which knows when it needs brackets."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum

from sapkit.plan.expression import Expression


class Binding(IntEnum):
    """How tightly the words hold together. An `OPEN` phrase could swallow whatever follows it."""

    OPEN = 0
    OR = 1
    AND = 2
    CLAUSE = 3
    SUM = 4
    PRODUCT = 5
    NAME = 6


@dataclass(frozen=True)
class Text:
    """If it is too long for a line, it may be set out as its `lead` over a list of `items`."""

    words: str
    binding: Binding = Binding.OPEN
    lead: str = ""
    items: tuple[Text, ...] = ()


def listed(items: Sequence[str], word: str = "and") -> str:
    *others, last = items or [""]
    return f"{', '.join(others)} {word} {last}" if others else last


def levels(variable: Expression, codes: Iterable[str]) -> list[str]:
    """The codes in quotes. One that means nothing by itself has its label, as does one that stands alone."""
    told, codes = [], list(codes)
    for code in codes:
        label = (variable.levels or {}).get(code, code)
        is_clear = label.casefold().startswith(code.casefold()) or (
            len(codes) > 1 and len(code) > 1 and not code.isdigit()
        )
        told.append(f'"{code}"' if is_clear else f'"{code}" ({label})')
    return told


def one_of(variable: Expression, codes: Iterable[str]) -> str:
    told = levels(variable, codes)
    return told[0] if len(told) == 1 else f"one of {', '.join(told)}"


def number(value: float) -> str:
    return f"{value:.10g}"
