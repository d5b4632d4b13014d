"""study.toml: the settings that belong with an export."""

from __future__ import annotations

import tomllib
from datetime import date
from pathlib import Path
from typing import Any

from sapkit.errors import InputError, Problem, suggest
from sapkit.plan.study import Settings
from sapkit.plan.trial import Trial

FILE = "study.toml"
FORMAT_VERSION = 1
_KEYS = ("format_version", "cutoff", "readings")


def read_settings(folder: Path, trial: Trial) -> Settings:
    if not (folder / FILE).exists():
        return Settings()
    try:
        content = tomllib.loads((folder / FILE).read_text(encoding="utf-8-sig"))
    except (OSError, UnicodeDecodeError, tomllib.TOMLDecodeError) as error:
        raise InputError([Problem(FILE, message=f"cannot be read as TOML: {error}")]) from error

    faults = [f"has an unknown key {key!r}. {suggest(key, _KEYS)}" for key in content if key not in _KEYS]
    if content.get("format_version", FORMAT_VERSION) != FORMAT_VERSION:
        faults.append(f"has format_version {content['format_version']!r}; this sap reads {FORMAT_VERSION}")
    cutoff, readings = content.get("cutoff"), content.get("readings", {})
    if cutoff is not None and type(cutoff) is not date:
        faults.append(f"has cutoff {cutoff!r}; expected a date without quotation marks, such as 2018-08-31")
    faults += _reading_faults(readings, trial)
    if faults:
        raise InputError(Problem(FILE, message=fault) for fault in faults)
    return Settings(cutoff, {name: ", ".join(it) if isinstance(it, list) else it for name, it in readings.items()})


def _reading_faults(chosen: Any, trial: Trial) -> list[str]:
    if not isinstance(chosen, dict):
        return ["must give readings as a table, under [readings]"]
    options = {reading.name: list(reading.options) for reading in trial.readings if reading.options}
    several, faults = [reading.name for reading in trial.readings if reading.several], []
    for name, value in chosen.items():
        if name not in options:
            faults.append(f"sets the reading {name!r}, which has no setting. {suggest(name, options)}")
        elif any(
            it not in options[name]
            for it in (value if name in several and isinstance(value, list) and value else [value])
        ):
            faults.append(f"sets {name} to {value!r}; expected one of: {', '.join(options[name])}")
    return faults
