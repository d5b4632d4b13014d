"""The unit of the dependency graph."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, Literal, Self

from sapkit.locating import calling_place

Kind = Literal["number", "date", "category", "condition"]


class Node:
    """Something that a run computes at most once. It may refer to another by object or by declared name."""

    name: str = ""
    _place = ""  # the line of the plugin that declares it

    def __new__(cls, *arguments: Any, **keywords: Any) -> Self:
        made = super().__new__(cls)
        made._place = calling_place()
        return made

    def needs(self) -> Iterable[Node | str]:
        """What this uses, including the readings that it follows."""
        return ()


class Records(Node):
    """Rows that each belong to a subject: all that a variable knows of the dataset on which it lies."""

    label: str


def nodes_in(value: Any) -> list[Node]:
    """The nodes among a declaration's fields, however they are nested in lists and dicts."""
    if isinstance(value, Node):
        return [value]
    if isinstance(value, dict):
        value = list(value.values())
    return [node for item in value for node in nodes_in(item)] if isinstance(value, list | tuple) else []


class Declaration(Node):
    """A node that needs whatever its fields hold."""

    def needs(self) -> Iterable[Node | str]:
        return nodes_in({name: value for name, value in vars(self).items() if not name.startswith("_")})


def is_reserved(name: str) -> bool:
    """Whether Windows takes a file of this name for a device."""
    return bool(re.fullmatch(r"(?i)(con|prn|aux|nul|com[1-9]|lpt[1-9])(\..*)?", name))
