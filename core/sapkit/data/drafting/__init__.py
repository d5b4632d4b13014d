"""Drafts study.toml from the files of an export. A guess is written as a comment, for the user to confirm."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from sapkit.data.drafting.files import Candidate, Found, look_through
from sapkit.data.drafting.tables import table_lines
from sapkit.data.drafting.toml_text import listed, one_line, quoted
from sapkit.data.export.folder import Folder
from sapkit.data.mapping.study_toml import FILE, FORMAT_VERSION
from sapkit.data.readers.sheet import folded
from sapkit.errors import UsageError
from sapkit.plan.plan import Plan

_OPTIONS = """
# cutoff = 2018-06-30       # the day of the database lock; it leaves nothing out
# as_of = 2018-03-31        # leaves out whatever came later, as --cutoff does
# date_order = "dmy"        # or "mdy", for dates such as 03/04/2016
# encoding = "shift_jis"    # for files that are neither UTF-8 nor Western
# missing = [-99, 999]

[report]
# status = "draft"          # or "final"
# dictionaries = { MedDRA = "27.0" }
# signatures = ["Trial statistician"]
"""


def write_draft(plan: Plan, path: Path) -> tuple[Path, int]:
    """Returns the file, and the number of its lines that need the user's attention."""
    folder = Folder(path)
    target = folder.home / FILE
    if target.exists() or (folder.path / FILE).exists():
        there = target if target.exists() else path / FILE
        raise UsageError(f"{there} exists, and is not overwritten. Rename it to get a new draft.")
    lines = list(_lines(plan, look_through(folder, plan)))
    target.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return target, sum("TODO" in line for line in lines)


def _lines(plan: Plan, found: Found) -> Iterator[str]:
    yield f"# How this export gives the inputs of {plan.trial.id}. `sap describe {plan.trial.id}` lists them."
    if systems := sorted({it.sheet.system for it in found.candidates} - {""}):
        yield f"# The export is from {' and '.join(systems)}."
    yield from [f"format_version = {FORMAT_VERSION}", *_OPTIONS.splitlines(), "", "[readings]"]
    for reading in (it for it in plan.trial.readings if it.options):
        default, *others = map(quoted, reading.options)
        yield f"# {reading.name} = {default}    # or {', '.join(others)}"
    used, unplaced = set[Candidate](), []
    for table in plan.inputs:
        claimed = {folded(it.name) for it in plan.inputs} - {folded(table.name)}
        lines = table_lines(table, [it for it in found.candidates if it.name not in claimed], used)
        yield from ["", f"# {one_line(table.label)}", *(lines or [f"# [tables.{table.name}]"])]
        if lines is None:
            unplaced.append(table.name)
            yield '# file = ""    # TODO name it; or write empty = true, if there is none'
    yield from _left_over(found, used, unplaced)


def _left_over(found: Found, used: set[Candidate], unplaced: Sequence[str]) -> Iterator[str]:
    yield ""
    yield from (f"# TODO {one_line(fault)}" for fault in found.faults)
    if unplaced:
        yield f"# Not placed: the tables {', '.join(unplaced)}"
    for it in found.candidates:
        if it not in used:
            own = (header for key, header in it.sheet.headers.items() if not it.sheet.about[key].is_bookkeeping)
            yield f"# Not placed: {one_line(it.sheet.file)}, with {listed(own)}"
    for why, files in found.passed_over.items():
        yield f"# Passed over as {why}: {listed(files)}"
