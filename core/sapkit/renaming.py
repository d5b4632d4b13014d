"""Lets a plugin move its declarations between files without breaking a program that imports them."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any


def keep_importable(package: str, homes: Mapping[str, Sequence[str]]) -> None:
    """`homes` gives, for a module of the `package`, the modules in which to look for a name that it does not have.

    The module itself need not exist any more. Call this at the end of the package's `__init__.py`.
    """
    for former, present in homes.items():
        module = _module(f"{package}.{former}")
        _forward(module, [import_module(f"{package}.{name}") for name in present])


def _module(name: str) -> ModuleType:
    if name not in sys.modules:
        parent, _, own = name.rpartition(".")
        if hasattr(_module(parent), "__path__") and find_spec(name):
            return import_module(name)
        sys.modules[name] = ModuleType(name)
        setattr(sys.modules[parent], own, sys.modules[name])
    return sys.modules[name]


def _forward(module: ModuleType, homes: Sequence[ModuleType]) -> None:
    def find(name: str) -> Any:
        if name == "__all__":  # for import *
            return sorted({it for home in [module, *homes] for it in vars(home) if not it.startswith("_")})
        for home in homes:
            if name in vars(home) and not name.startswith("__"):
                return vars(home)[name]
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

    vars(module)["__getattr__"] = find
