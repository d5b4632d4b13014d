"""manifest.json: what made a run folder, and what is in it."""

from __future__ import annotations

import hashlib
import json
import platform
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

from sapkit.plan.study import Study
from sapkit.run.discovery import installed
from sapkit.version import __version__

FILE = "manifest.json"
FORMAT_VERSION = 1
_LIBRARIES = ("numpy", "pandas", "scipy", "formulaic", "matplotlib")


def manifest_json(study: Study, only: Sequence[str], failures: Mapping[str, str], files: Mapping[str, bytes]) -> bytes:
    trial, cutoff = study.plan.trial, study.settings.cutoff
    plugins = {entry.dist.name: entry.dist.version for entry in installed().get(trial.id, []) if entry.dist}
    versions = {"python": platform.python_version(), "sapkit": __version__, **plugins}
    content = {
        "format_version": FORMAT_VERSION,
        "trial": trial.id,
        "synthetic": study.synthetic,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "versions": versions | {name: version(name) for name in _LIBRARIES},
        "settings": {
            "only": list(only),
            "cutoff": cutoff and cutoff.isoformat(),
            "readings": {reading.name: study[reading] for reading in trial.readings if reading.options},
        },
        "failed": dict(failures),
        "inputs": dict(sorted(study.file_hashes.items())),
        "outputs": {name: hashlib.sha256(content).hexdigest() for name, content in sorted(files.items())},
    }
    return f"{json.dumps(content, indent=2)}\n".encode()


def read_manifest(folder: Path) -> dict[str, Any] | None:
    """None unless the folder is a run. Other programs write a manifest.json too."""
    try:
        content = json.loads((folder / FILE).read_bytes())
    except (OSError, ValueError):
        return None
    expected = {"format_version": int, "trial": str, "synthetic": bool, "outputs": dict}
    is_ours = isinstance(content, dict) and all(isinstance(content.get(key), kind) for key, kind in expected.items())
    return content if is_ours else None
