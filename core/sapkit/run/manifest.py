"""manifest.json: what made a run folder, and what is in it."""

from __future__ import annotations

import hashlib
import json
import platform
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

from sapkit.run.discovery import explain, installed
from sapkit.run.runner import Run
from sapkit.version import __version__

FILE = "manifest.json"
FORMAT_VERSION = 1
_LIBRARIES = ("numpy", "pandas", "scipy", "formulaic", "matplotlib")


def manifest_json(run: Run) -> bytes:
    study, options, files = run.study, run.options, run.files
    trial, cutoff, as_of = study.plan.trial, study.settings.cutoff, study.settings.as_of
    plugins = {entry.dist.name: entry.dist.version for entry in installed().get(trial.id, []) if entry.dist}
    versions = {"python": platform.python_version(), "sapkit": __version__, **plugins}
    content = {
        "format_version": FORMAT_VERSION,
        "trial": trial.id,
        "synthetic": study.synthetic,
        "shells": study.shells,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "versions": versions | {name: version(name) for name in _LIBRARIES},
        "settings": {
            "only": list(options.only),
            "as_of": as_of and as_of.isoformat(),
            "blind": options.blind,
            "plugins": dict(study.plan.extra_files),
            "cutoff": cutoff and cutoff.isoformat(),
            "readings": {reading.name: study[reading] for reading in trial.readings if reading.options},
        },
        "failed": {name: explain(error) for name, error in run.failures.items()},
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
