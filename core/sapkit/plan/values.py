"""Where a plugin finds `Values`, which the function of an opaque `Variable` returns. They load on first use."""

from importlib import import_module
from typing import Any


def __getattr__(name: str) -> Any:
    return getattr(import_module("sapkit.evaluate.values"), name)
