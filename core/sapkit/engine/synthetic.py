"""Writes a synthetic export."""

from __future__ import annotations

from pathlib import Path

from sapkit.data.mapping import study_toml
from sapkit.data.readers import read_sheet
from sapkit.data.readers.grid import Request
from sapkit.data.readers.sheet import SYNTHETIC_MARK, folded
from sapkit.errors import InputError, PlanError, UsageError, blaming
from sapkit.plan.plan import Plan
from sapkit.render.csv_text import to_csv
from sapkit.simulate.subject import Records, Subject

_SETTINGS_HEADING = "# Settings of a SYNTHETIC export"


def simulate(plan: Plan, folder: Path, seed: int | None = None, subjects: int | None = None) -> int:
    """Returns the number of subjects. Every row carries the synthetic mark, so that no copy of a file loses it."""
    simulator = plan.simulator
    if simulator is None:
        raise UsageError(f"{plan.trial.id} has no simulator, so it needs an export: sap run {plan.trial.id} --data DIR")
    total = subjects or simulator.subjects
    files = {table: [to_csv([*table.headers, SYNTHETIC_MARK], [])] for table in plan.inputs}
    with blaming(plan.trial.id, "failed to simulate"):
        for number in range(total):
            records: Records = {table: [] for table in plan.inputs}
            simulator.function(Subject(number, total, simulator.seed if seed is None else seed, records))
            for table, rows in records.items():
                files[table] += [to_csv([], ([*row.values(), "Y"] for row in rows))] if rows else []
    if len(files[plan.trial.subjects]) == 1:
        raise PlanError(f"The simulator of {plan.trial.id} wrote no record of {plan.trial.subjects.name}.")
    contents = {f"{table.name.lower()}.csv": b"".join(parts) for table, parts in files.items()}
    lines = [_SETTINGS_HEADING, f"format_version = {study_toml.FORMAT_VERSION}"]
    lines += [f"cutoff = {simulator.cutoff}"] if simulator.cutoff else []
    contents[study_toml.FILE] = "".join(f"{line}\n" for line in lines).encode()
    _refuse_real_files(folder, set(contents))
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in contents.items():
        (folder / name).write_bytes(content)
    return total


def _refuse_real_files(folder: Path, names: set[str]) -> None:
    if folder.exists() and not folder.is_dir():
        raise UsageError(f"{folder} is a file. Give --out a new folder.")
    for path in sorted(folder.iterdir()) if folder.exists() else []:
        if path.name.lower() in names and not _is_synthetic(path):
            raise UsageError(f"{path} is not marked as synthetic, so it is not overwritten. Give --out a new folder.")


def _is_synthetic(path: Path) -> bool:
    if path.name == study_toml.FILE:
        content = path.read_bytes()
        return content.startswith(_SETTINGS_HEADING.encode()) and b"[" not in content  # a [section] is the user's
    try:
        mark = read_sheet(path, Request(path.name)).columns.get(folded(SYNTHETIC_MARK))
        return mark is not None and set(mark.counts()) <= {"Y"}
    except InputError:
        return False
