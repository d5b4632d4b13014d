"""The files and sheets of an export that may hold a table."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from sapkit.data.drafting.guesses import id_header
from sapkit.data.export.dictionaries import CASES
from sapkit.data.export.folder import Folder
from sapkit.data.export.systems import secutrial
from sapkit.data.readers.grid import Request
from sapkit.data.readers.sheet import Sheet, folded
from sapkit.errors import InputError
from sapkit.plan.plan import Plan

_AUDIT = r"\baudit|\b(logging|change ?log|queries)\b"
_OWN = ("adjudication", "corrections")


@dataclass(eq=False)
class Candidate:
    """`file` is as study.toml is to name it."""

    file: str
    sheet_name: str
    name: str
    sheet: Sheet

    @cached_property
    def id_header(self) -> str:
        return id_header(self.sheet)

    @cached_property
    def has_one_row_each(self) -> bool:
        ids = self.sheet.columns.get(folded(self.id_header))
        return ids is not None and len(ids.counts()) == len(ids.codes)


@dataclass
class Found:
    candidates: list[Candidate]
    passed_over: dict[str, list[str]]  # by the reason
    faults: list[str]


def look_through(folder: Folder, plan: Plan) -> Found:
    wanted = frozenset(folded(name) for table in plan.inputs for name in table.headers)
    found, read = Found([], defaultdict(list), list(map(str, folder.unopened()))), []
    for path in [*folder.files, *folder.files_below]:
        described = folder.dictionaries(path.parent)
        if path in described.files and path not in described.by_role[CASES]:
            found.passed_over["dictionaries, which are read by themselves"].append(folder.name_of(path))
        elif not path.stat().st_size:
            found.passed_over["empty"].append(folder.name_of(path))
        elif folded(path.stem) not in _OWN:
            for name in folder.sheets_of(path) or [""]:
                try:
                    read.append(_candidate(folder, path, name, wanted))
                except InputError as refusal:
                    is_empty = refusal.problems[0].message.startswith("is empty")
                    (found.passed_over["empty"] if is_empty else found.faults).append(
                        name if is_empty else str(refusal)
                    )
    sheets, tables = [it.sheet for it in read], {folded(it.name) for it in plan.inputs}
    is_secutrial = any(it.system == "secuTrial" for it in sheets)
    for it in read:
        is_audit = (
            secutrial.is_audit_or_design(it.sheet, sheets)
            if is_secutrial
            else re.search(_AUDIT, it.name.replace("_", " "))
        )
        why = "audit trails and the system's own tables" if is_audit else "" if len(it.sheet.lines) else "empty"
        if why and it.name not in tables:
            found.passed_over[why].append(it.sheet.file)
        else:
            found.candidates.append(it)
    found.faults = list(dict.fromkeys(found.faults))
    return found


def _candidate(folder: Folder, path: Path, name: str, wanted: frozenset[str]) -> Candidate:
    sheet, file = folder.read(path, Request("", wanted, name)), folder.name_of(path)
    own = secutrial.table_of(file) if sheet.system == "secuTrial" else folded(path.stem)
    if own != path.stem.lower() and sheet.system == "secuTrial":  # so that it fits the next export too
        file = file.replace(path.stem, f"{path.stem.rpartition('_')[0]}_*")
        own = own.replace(f"mnp{path.stem.lower().split('_')[-2]}", "")  # the project's code
    return Candidate(file, name, folded(name) if len(folder.sheets_of(path)) > 1 else own, sheet)
