"""What explain, diff and verify show."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from sapkit.cli.console import harmless, say, warn
from sapkit.store.stored_run import StoredRun

if TYPE_CHECKING:
    from sapkit.review.diff.comparison import Comparison
    from sapkit.review.verify.findings import Findings

_MOST_CHANGES, _MOST_DIFFERENCES = 60, 20


def _opened(folder: Path) -> StoredRun:
    run = StoredRun(folder)
    for name, fate in run.altered.items():
        warn(f"{folder / name} {fate}: it does not match the run's manifest.")
    return run


def show_subject(folder: Path, subject: str, values: Sequence[str], everything: bool) -> None:
    from sapkit.review.explain.subject import explain_subject

    _opened(folder)
    say(explain_subject(folder, subject, values, everything))


def show_cells(folder: Path, output: str, row: str | None, column: str | None, as_csv: bool) -> None:
    from sapkit.review.explain.output import cells_csv, explain_output

    run = _opened(folder)
    if not as_csv:
        say(explain_output(run, output, row, column))
        return
    content = cells_csv(run, output, row, column)
    for mark in run.plan["marks"]:
        say(mark, fg="yellow", err=True)
    sys.stdout.buffer.write(harmless(content.decode()).encode() if sys.stdout.isatty() else content)


def _show_list(title: str, lines: Sequence[str], most: int, rest: str) -> None:
    if lines:
        say(title, bold=True)
        say("\n".join(f"  {line}" for line in lines[:most]))
    if len(lines) > most:
        say(f"  ... and {len(lines) - most} more. {rest}")


def show_comparison(found: Comparison, everything: bool) -> int:
    """Returns the exit status, as the function below does."""
    marked = f"; {found.printed}, marked *, change a printed cell" if found.printed else ""
    for title, lines in [
        ("Files that do not match their run's manifest", found.altered),
        ("Inputs, settings and versions", found.context),
        (f"Subjects whose analysis values changed: {len(found.subjects)}", found.subjects),
        (f"Results that moved: {len(found.results)} of {found.compared}{marked}", found.results),
    ]:
        _show_list(title, lines, len(lines) if everything else _MOST_CHANGES, "Add --all to see them.")
    if not found.differs:
        say(f"No difference in {found.compared} results.")
    return int(found.differs)


def show_verification(found: Findings) -> int:
    from sapkit.review.verify.findings import SCOPE

    for mark in found.marks:
        say(mark, fg="yellow", bold=True)
    faults = [f"{name} {fate}" for name, fate in found.faults.items()]
    _show_list("Files that are not as the run wrote them", faults, len(faults), "")
    _show_list("Results that differ", found.differences, _MOST_DIFFERENCES, "verification.csv has them all.")
    say("\n".join(found.conclusion), fg=None if found.is_sound else "red")
    for it in found.tallies[:-1]:
        say(f"  {it.kind}: {it.agree:,} of {it.results:,} confirmed ({it.share})")
    if found.has_rows:
        say(SCOPE)
    say(f"Summary: {found.out / 'verification.html'}")
    if "verify.R" in found.written:
        say("Beside it, verify.R and verify.sas fit the models again. The SAS program is untested.")
    return int(not found.is_sound)
