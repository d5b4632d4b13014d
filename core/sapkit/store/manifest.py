"""manifest.json: what made a run folder, and what is in it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path, PureWindowsPath
from typing import Any

FILE = "manifest.json"
FORMAT_VERSION = 2
ALTERED, MISSING = "was altered", "is missing"


def read_manifest(folder: Path) -> dict[str, Any] | None:
    """None unless the folder is a run. Other programs write a manifest.json too."""
    try:
        content = json.loads((folder / FILE).read_bytes())
    except (OSError, ValueError):
        return None
    expected = {"format_version": int, "trial": str, "synthetic": bool, "outputs": dict}
    is_ours = isinstance(content, dict) and all(isinstance(content.get(key), kind) for key, kind in expected.items())
    return content if is_ours else None


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def altered_files(folder: Path, manifest: Mapping[str, Any]) -> dict[str, str]:
    """Each of the run's files that is not as it was written, with what became of it."""
    found = {}
    for name, digest in manifest["outputs"].items():
        path = folder / name
        if PureWindowsPath(name).anchor or ".." in PureWindowsPath(name).parts or not path.is_file():
            found[name] = MISSING
        elif sha256_of(path) != digest:
            found[name] = ALTERED
    return found
