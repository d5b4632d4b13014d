"""Drafts study.toml from the files in a folder. A guess is written as a comment, for the user to confirm."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path

from sapkit.data.mapping.codes import Translator
from sapkit.data.mapping.study_toml import FILE, FORMAT_VERSION, Source, column_names
from sapkit.data.readers.export_folder import Folder
from sapkit.data.readers.grid import Request
from sapkit.data.readers.sheet import SYNTHETIC_MARK, Sheet, folded
from sapkit.data.readers.workbook import WORKBOOKS
from sapkit.errors import InputError, UsageError
from sapkit.plan import Category, Column, Date, Input, Text
from sapkit.plan.plan import Plan

_ID_WORDS = ("subjid", "subject", "subject id", "patient", "patient id", "participant", "id")
_OPTIONS = """
# cutoff = 2018-06-30       # the day of the database lock; it leaves nothing out
# as_of = 2018-03-31        # leaves out whatever came later, as --cutoff does
# date_order = "dmy"        # or "mdy", for dates such as 03/04/2016
# encoding = "shift_jis"    # for files that are neither UTF-8 nor Western
# missing = [".", "NA", "-99"]
"""


def write_draft(plan: Plan, path: Path) -> tuple[Path, int]:
    """Returns the file, and the number of its lines that need the user's attention."""
    folder = Folder(path)
    if (path / FILE).exists():
        raise UsageError(f"{path / FILE} exists, and is not overwritten. Rename it to get a new draft.")
    lines = [f"# How this export gives the inputs of {plan.trial.id}. `sap describe {plan.trial.id}` lists them."]
    lines += [f"format_version = {FORMAT_VERSION}", *_OPTIONS.splitlines(), "", "[readings]"]
    for reading in (it for it in plan.trial.readings if it.options):
        default, *others = map(_quoted, reading.options)
        lines.append(f"# {reading.name} = {default}    # or {', '.join(others)}")
    sheets = _sheets(folder, plan, lines)
    for table in plan.inputs:
        claimed = {folded(it.name) for it in plan.inputs} - {folded(table.name)}
        free = {place: sheet for place, sheet in sheets.items() if _name(place) not in claimed}
        lines += ["", f"# {table.label}", *_table(table, free)]
    (path / FILE).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return path / FILE, sum("TODO" in line for line in lines)


def _sheets(folder: Folder, plan: Plan, lines: list[str]) -> dict[tuple[Path, str], Sheet]:
    request = Request("", frozenset(folded(name) for table in plan.inputs for name in table.headers))
    sheets = {}
    for path, name in [*((it, "") for it in folder.files if it.suffix.lower() not in WORKBOOKS), *folder.sheets]:
        try:
            sheets[path, name] = folder.read(path, replace(request, sheet=name))
        except InputError as refusal:
            folder.unopened.append(str(refusal))
    lines += [f"# TODO {_one_line(reason)}" for reason in folder.unopened]
    return sheets


def _name(place: tuple[Path, str]) -> str:
    return folded(place[1] or place[0].stem)


def _table(table: Input, sheets: dict[tuple[Path, str], Sheet]) -> Iterator[str]:
    def is_named(place: tuple[Path, str]) -> bool:
        return folded(table.name) in (_name(place), folded(place[0].stem))

    def merit(place: tuple[Path, str]) -> float:
        known = sum(bool(_guess(it, sheets[place].headers)) for it in table.columns) / max(len(table.columns), 1)
        return 2 * is_named(place) + max(known, _likeness(_name(place), table.label) - 0.25)

    place = max(sheets, key=merit, default=None)
    if place is None or merit(place) < 0.5:
        yield from [
            f"# [tables.{table.name}]",
            '# file = ""    # TODO name it; or write empty = true, if there is none',
        ]
        return
    lines = [
        f"[tables.{table.name}]",
        f"file = {_quoted(place[0].name)}",
        *[f"sheet = {_quoted(place[1])}"] * bool(place[1]),
    ]
    if not is_named(place):
        lines = [f"# {lines[0]}    # TODO confirm this guess", *(f"# {line}" for line in lines[1:])]
    yield from lines
    yield from _columns(table, sheets[place])


def _columns(table: Input, sheet: Sheet) -> Iterator[str]:
    taken = {folded(name) for name in [*column_names(table), SYNTHETIC_MARK]}
    spare = {key: header for key, header in sheet.headers.items() if key not in taken}
    for column in [*[Text(table.subject, "The subject's id")] * bool(table.subject), *table.columns]:
        days = column.as_study_day if isinstance(column, Date) else None
        header = column.name if folded(column.name) in sheet.columns else _guess(column, spare)
        if header != column.name and not (days and folded(days.name) in sheet.columns):
            spare.pop(folded(header), None)
            mark = "Optional" if column.optional else "TODO"
            yield f"# columns.{column.name} = {_quoted(header)}    # {mark}: {column.label}"
        if isinstance(column, Category) and header:
            translate = Translator(column, Source(), sheet.labels.get(folded(header), {}))
            texts = sorted(sheet.columns[folded(header)].counts())
            unknown = [text for text in texts if folded(translate(text)) not in {"", *column.spellings}]
            if unknown:
                codes = ", ".join(f'{_quoted(text)} = "?"' for text in unknown[:20])
                yield f"# recode.{column.name} = {{ {codes} }}    # TODO: {column.expected}"
    if spare:
        yield f"# Other columns in this file: {_one_line(', '.join(spare.values()))}"


def _guess(column: Column, headers: dict[str, str]) -> str:
    words = [column.name, column.label, *(_ID_WORDS if column.label == "The subject's id" else ())]
    likeness = {header: max(_likeness(header, word) for word in words) for header in headers.values()}
    return max((header for header in likeness if likeness[header] >= 0.8), key=likeness.__getitem__, default="")


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, folded(one.replace("_", " ")), folded(other)).ratio()


def _one_line(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _quoted(text: str) -> str:
    return json.dumps(_one_line(text), ensure_ascii=False)
