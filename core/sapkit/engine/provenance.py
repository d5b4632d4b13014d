"""What made a run, for its manifest."""

from __future__ import annotations

import hashlib
import json
import platform
from datetime import UTC, datetime
from importlib.metadata import version

from sapkit.engine.discovery import installed
from sapkit.engine.runner import Run
from sapkit.errors import reason_of
from sapkit.store.manifest import FORMAT_VERSION
from sapkit.version import __version__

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
        "failed": {name: reason_of(error) for name, error in run.failures.items()},
        "inputs": dict(sorted(study.file_hashes.items())),
        "outputs": {name: hashlib.sha256(content).hexdigest() for name, content in sorted(files.items())},
    }
    return f"{json.dumps(content, indent=2)}\n".encode()
