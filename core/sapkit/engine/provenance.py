"""What made a run, for its manifest."""

from __future__ import annotations

import hashlib
import json
import platform
import sys
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

from sapkit.engine.discovery import installed
from sapkit.engine.runner import Run
from sapkit.errors import reason_of
from sapkit.store.manifest import FORMAT_VERSION
from sapkit.version import __version__

_LIBRARIES = ("numpy", "pandas", "scipy", "formulaic", "matplotlib", "pyreadstat", "python-calamine", "xlrd")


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
        "versions": versions
        | {
            name: version(name)
            for name in [*_LIBRARIES, *["typst"] * ("report.pdf" in files), *["XlsxWriter"] * ("report.xlsx" in files)]
        },
        "code": {package: code_hash(package) for package in ["sapkit", *_packages_of(trial.id)]},
        "settings": {
            "only": list(options.only),
            "as_of": as_of and as_of.isoformat(),
            "blind": options.blind,
            "plugins": dict(study.plan.extra_files),
            "cutoff": cutoff and cutoff.isoformat(),
            "readings": {reading.name: study[reading] for reading in trial.readings if reading.options},
        },
        "failed": {name: reason_of(error) for name, error in run.failures.items()},
        "fingerprint": study.fingerprint,
        "export": dict(sorted(study.export_hashes.items())),
        "inputs": dict(sorted(study.file_hashes.items())),
        "outputs": dict(sorted(files.hashes.items())),
    }
    return f"{json.dumps(content, indent=2)}\n".encode()


def _packages_of(trial_id: str) -> list[str]:
    return [entry.module.partition(".")[0] for entry in installed().get(trial_id, [])]


def code_hash(package: str) -> str:
    """Of the names and contents of an imported package's files, with line ends as LF so that a checkout on Windows has
    the same. A version number does not change when an editable install is edited.
    """
    module, digest = sys.modules[package], hashlib.sha256()
    folders = [Path(it) for it in getattr(module, "__path__", ())]
    files = {it.relative_to(folder).as_posix(): it for folder in folders for it in folder.rglob("*") if it.is_file()}
    if not folders:
        files = {f"{package}.py": Path(module.__file__ or "")}
    for name, path in sorted(files.items()):
        if not any(part.startswith((".", "__pycache__")) for part in name.split("/")):
            content = hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()
            digest.update(f"{content}  {name}\n".encode(errors="replace"))
    return digest.hexdigest()
