"""manifest.json: what made a run folder, and what is in it."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

FILE = "manifest.json"
FORMAT_VERSION = 1


def read_manifest(folder: Path) -> dict[str, Any] | None:
    """None unless the folder is a run. Other programs write a manifest.json too."""
    try:
        content = json.loads((folder / FILE).read_bytes())
    except (OSError, ValueError):
        return None
    expected = {"format_version": int, "trial": str, "synthetic": bool, "outputs": dict}
    is_ours = isinstance(content, dict) and all(isinstance(content.get(key), kind) for key, kind in expected.items())
    return content if is_ours else None
