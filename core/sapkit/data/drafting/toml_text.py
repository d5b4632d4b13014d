"""A user's text, made safe for a line of study.toml."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping

_LONGEST = 30  # items of a list in a comment


def one_line(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def quoted(text: str) -> str:
    return json.dumps(one_line(text), ensure_ascii=False)


def inline(pairs: Mapping[str, str]) -> str:
    keys = (it if re.fullmatch(r"[A-Za-z]\w*", it, re.ASCII) else quoted(it) for it in pairs)
    return "{ " + ", ".join(f"{key} = {quoted(it)}" for key, it in zip(keys, pairs.values(), strict=True)) + " }"


def listed(names: Iterable[str]) -> str:
    every = list(names)
    return one_line(", ".join(every[:_LONGEST]) + f" and {len(every) - _LONGEST} more" * (len(every) > _LONGEST))
