"""`sap new`: writes a small plugin package that works as it stands."""

from __future__ import annotations

import re
from importlib.resources import files
from pathlib import Path

from sapkit.engine.discovery import installed
from sapkit.errors import UsageError

# Each template, and where it goes in the new package.
_FILES = {
    "pyproject.toml.txt": "pyproject.toml",
    "README.md.txt": "README.md",
    "plugin.py.txt": "@MODULE@/__init__.py",
    "plan.py.txt": "@MODULE@/plan.py",
    "simulate.py.txt": "@MODULE@/simulate.py",
    "test_plan.py.txt": "tests/test_plan.py",
}


def write_scaffold(name: str, parent: Path) -> Path:
    if not re.fullmatch(r"[a-z][a-z0-9]*([-_][a-z0-9]+)*", name):
        raise UsageError(f"A trial's id has small letters, digits and hyphens, and begins with a letter; got {name!r}.")
    if name in installed():
        raise UsageError(f"A trial {name!r} is installed already. Choose another name.")
    folder = parent / name
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise UsageError(f"{folder} exists, and is not overwritten.")

    def filled(text: str) -> str:
        return text.replace("@NAME@", name).replace("@MODULE@", f"sap_{name.replace('-', '_')}")

    for template, target in _FILES.items():
        path = folder / filled(target)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(filled((files("sapkit.testing") / "templates" / template).read_text("utf-8")), encoding="utf-8")
    return folder
