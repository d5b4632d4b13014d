"""Finds the line of a plugin that an error comes from, and the mend for Python's own errors."""

from __future__ import annotations

import inspect
import re
import sys
import traceback
from collections.abc import Iterable
from difflib import get_close_matches
from importlib import import_module
from pathlib import PurePath
from types import FrameType
from typing import TypeVar

E = TypeVar("E", bound=BaseException)
_LIBRARIES = ("pluggy", "numpy", "pandas", "scipy", "statsmodels", "lifelines", "matplotlib", "formulaic")
_NOT_PLUGINS = frozenset({"", "sapkit", *_LIBRARIES, *sys.stdlib_module_names}) - {"__main__"}
_PUBLIC = (
    "sapkit",
    "sapkit.plan",
    "sapkit.outputs",
    "sapkit.derive",
    "sapkit.data",
    "sapkit.errors",
    "sapkit.simulate",
)


def _package(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__", "")).partition(".")[0]


def _place(frame: FrameType, line: int) -> str:
    """From the package down: a report must not show the folders of the machine that made it."""
    depth = str(frame.f_globals.get("__name__", "")).count(".") + 1 + frame.f_code.co_filename.endswith("__init__.py")
    return f"{'/'.join(PurePath(frame.f_code.co_filename).parts[-depth:])}, line {line}"


def calling_place() -> str:
    """The line of a plugin that is running now, if one is."""
    frame: FrameType | None = sys._getframe(1)
    while frame is not None and _package(frame) in _NOT_PLUGINS:
        if frame.f_code.co_name == "<module>" and _package(frame) == "sapkit":
            return ""
        frame = frame.f_back
    return "" if frame is None else _place(frame, frame.f_lineno)


def about(declaration: object, error: E) -> E:
    """Marks an error as that of a declaration, unless it is that of a part of it."""
    if place := getattr(declaration, "_place", ""):
        vars(error).setdefault("declared_at", place)
    return error


def _frames(error: BaseException) -> list[tuple[FrameType, int]]:
    """Those of the plugin, and not those of a library that it calls."""
    frames = [it for it in traceback.walk_tb(error.__traceback__) if _package(it[0]) not in _NOT_PLUGINS]
    return [it for it in frames if _package(it[0]) == _package(frames[0][0])]


def place_of(error: BaseException) -> str:
    if isinstance(error, SyntaxError) and error.filename and not error.filename.startswith("<"):
        return f"{PurePath(error.filename).name}, line {error.lineno}"
    frames = _frames(error)
    return _place(*frames[-1]) if frames else str(getattr(error, "declared_at", ""))


def mend_for(error: BaseException) -> str:
    frames, text = _frames(error), str(error)
    names = {**frames[-1][0].f_globals, **frames[-1][0].f_locals} if frames else {}
    if isinstance(error, NameError) and error.name:
        return _import_of(error.name) or _nearest(error.name, [*names, *_public()])
    if isinstance(error, AttributeError) and error.name:
        return _nearest(error.name, dir(error.obj))
    if isinstance(error, ModuleNotFoundError):
        return "Correct its name, or install it."
    if isinstance(error, ImportError) and (found := re.search(r"cannot import name '(\w+)'", text)):
        return _import_of(found[1]) or _nearest(found[1], _public())
    if isinstance(error, TypeError) and (found := re.match(r"(\w+)[\w.]*\(\) (got|missing|takes) ", text)):
        return _arguments_of(names.get(found[1]), found[1]) if "." not in found[0].replace(".__init__", "") else ""
    if isinstance(error, TypeError) and "Variable" in text and re.search("[&|]", text):
        return "Put each condition in brackets: (AGE >= 65) & (SEX == 'F')."
    return ""


def _public() -> dict[str, str]:
    return {name: module for module in reversed(_PUBLIC) for name in import_module(module).__all__}


def _import_of(name: str) -> str:
    module = _public().get(name)
    return f"Add: from {module} import {name}" if module else ""


def _nearest(name: str, known: Iterable[str]) -> str:
    close = get_close_matches(name, [it for it in known if not it.startswith("_")], n=1)
    return f"Did you mean {close[0]!r}?" if close else ""


def _arguments_of(function: object, name: str) -> str:
    if not callable(function):
        return ""
    parameters = inspect.signature(function).parameters.values()
    return f"{name} takes: {', '.join(it.name + '=' * (it.kind is it.KEYWORD_ONLY) for it in parameters)}."
