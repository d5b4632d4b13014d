"""`sap verify`: checks a run folder, and writes what was found beside it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from sapkit.errors import UsageError
from sapkit.evaluate.values import number_text
from sapkit.render.csv_text import to_csv
from sapkit.review.verify.findings import Findings
from sapkit.review.verify.page import summary_page
from sapkit.review.verify.programs import program_files
from sapkit.review.verify.verdicts import Verdict, verdicts
from sapkit.store import manifest
from sapkit.store.evidence_file import EVIDENCE
from sapkit.store.result_files import KEY_COLUMNS
from sapkit.store.stored_run import StoredRun

COLUMNS = (*KEY_COLUMNS, "value", "second", "engine", "verdict", "reason")


def verify_run(
    folder: Path,
    out: Path | None = None,
    only: Sequence[str] = (),
    progress: Callable[[str, int, int], None] | None = None,
) -> Findings:
    run = StoredRun(folder)
    found = Findings(run, _destination(folder, out), only, _faults(run))
    try:
        found.marks = run.plan["marks"]
        found.verdicts = list(verdicts(run, run.select(only), progress or (lambda *_: None)))
    except (UsageError, LookupError, TypeError):
        if not found.faults.keys() & {
            "results.csv",
            *(it for it in run.manifest["outputs"] if it.startswith("trace/")),
        }:
            raise
    files = program_files(found.verdicts, found.marks) if found.has_rows else {}
    files["verification.csv"] = to_csv(COLUMNS, map(_row, found.verdicts))
    files["verification.html"] = summary_page(found)
    found.out.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (found.out / name).write_bytes(content)
    found.written = list(files)
    return found


def _destination(folder: Path, out: Path | None) -> Path:
    named = folder if folder.name not in ("", "..") else folder.resolve()
    out = out or named.with_name(f"{named.name}-verification")
    if out.resolve().is_relative_to(folder.resolve()) or manifest.read_manifest(out):
        raise UsageError(f"{out} is a run folder or lies in this one, and verify changes none. Give --out another.")
    if any(path.exists() and not path.is_dir() for path in [out, *out.parents]):
        raise UsageError(f"{out} is a file, or lies inside one. Give --out a folder.")
    return out


def _faults(run: StoredRun) -> dict[str, str]:
    needed = ["results.csv", *[EVIDENCE] * (run.manifest["format_version"] > 1)]
    return run.altered | {name: "is not in the manifest" for name in needed if name not in run.manifest["outputs"]}


def _row(it: Verdict) -> list[str]:
    second, engine = (number_text(it.second.value), it.second.engine) if it.second else ("", "")
    return [*it.key, it.row["value"], second, engine, it.verdict, it.reason]
