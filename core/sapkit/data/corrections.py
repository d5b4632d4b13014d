"""The corrections file, which mends or sets aside records of a database that can no longer be edited."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sapkit.data.export.folder import Folder
from sapkit.data.mapping.codes import Translator
from sapkit.data.mapping.joins import matching_rows
from sapkit.data.mapping.part import Part, sequence_column
from sapkit.data.mapping.spelling import by_value, date_evidence, iso_date
from sapkit.data.readers.grid import Request
from sapkit.data.readers.sheet import Sheet, Texts, folded, is_blank
from sapkit.errors import InputError, Problem, suggest
from sapkit.evaluate.study import Correction
from sapkit.evaluate.values import Array
from sapkit.plan import Category, Date, Input, Number

NAME, SET_ASIDE = "CORRECTIONS", "set aside"
_HEADERS = {
    "TABLE": ("table",),
    "SUBJECT": ("subject", "usubjid"),
    "KEY": ("key", "row key", "row_key", "rowkey"),
    "COLUMN": ("column",),
    "OLD": ("old", "old value", "old_value"),
    "NEW": ("new", "new value", "new_value"),
    "REASON": ("reason",),
}


class _Refused(Exception):
    """The column of the corrections file that is at fault, and the message."""


@dataclass(frozen=True)
class _Entry:
    line: int
    table: str
    subject: str
    key: str
    column: str
    old: str
    new: str
    reason: str

    @property
    def sets_aside(self) -> bool:
        return folded(self.new) == SET_ASIDE


@dataclass(frozen=True)
class Corrections:
    place: tuple[Path, str]
    file: str
    entries: Sequence[_Entry]

    def apply(self, inputs: Sequence[Input], parts: Mapping[Input, Sequence[Part]]) -> list[Correction]:
        """To the tables that were read. Every key and old value is of the export as it is, whatever the order."""
        tables, errors, found = {folded(it.name): it for it in inputs}, [], []
        taken: dict[tuple[Part, int, str], int] = {}
        for entry in self.entries:
            try:
                if folded(entry.table) not in tables:
                    raise _Refused(
                        "TABLE", f"is no table of the plan. {suggest(entry.table, (it.name for it in inputs))}"
                    )
                own = parts.get(tables[folded(entry.table)], ())
                if own and not any(it.errors and not it.texts.get(it.table.subject) for it in own):
                    cells = _cells_of(entry, own)
                    if earlier := next((taken[it] for it in cells if it in taken), 0):
                        raise _Refused("COLUMN", f"is corrected in row {earlier} too; keep one, with the final value")
                    taken |= dict.fromkeys(cells, entry.line)
                    found.append((entry, cells, _new_text(entry, cells[0][0], cells[0][2])))
            except _Refused as refusal:
                column, message = refusal.args
                value = getattr(entry, column.lower())
                errors.append(Problem(self.file, entry.line, column, entry.subject, value, message, (NAME, column)))
        if errors:
            raise InputError(errors)
        applied = [_described(entry, *cells[0]) for entry, cells, _ in found]
        _change(found)
        return applied


def read_corrections(folder: Folder, encoding: str) -> Corrections | None:
    """None too if a file of that name is plainly something else."""
    if (place := folder.find(NAME)) is None:
        return None
    wanted = frozenset(it for spellings in _HEADERS.values() for it in spellings)
    sheet = folder.read(place[0], Request("", wanted, place[1], encoding=encoding))
    keys = {name: next((it for it in own if it in sheet.columns), "") for name, own in _HEADERS.items()}
    if sum(map(bool, keys.values())) < 4:
        return None
    message = f"is not in the header; expected {', '.join(_HEADERS)}"
    if errors := [*sheet.errors, *(Problem(sheet.file, column=it, message=message) for it in keys if not keys[it])]:
        raise InputError(errors)
    return Corrections(place, sheet.file, list(_entries(sheet, list(keys.values()))))


def _entries(sheet: Sheet, keys: Sequence[str]) -> Iterator[_Entry]:
    for row, line in enumerate(sheet.lines.tolist()):
        texts = [sheet.about[key].shown.get(text := sheet.columns[key][row], text) for key in keys]
        yield _Entry(line, *("" if is_blank(it) else it for it in texts))


def _same(one: str, other: str) -> bool:
    return by_value(folded(one)) == by_value(folded(other)) or (is_blank(one) and is_blank(other))


def _iso(text: str) -> str:
    """Excel saves a date in its own way, which will do if it can be read in one way only."""
    return iso_date(text, date_evidence(text).replace("excel", ""), "", 0, order_is_set=False)


def _name_in(part: Part, given: str) -> str:
    """The table's name for a column that is given by that name or by the file's header."""
    spellings = {folded(it): name for name, header in part.headers.items() for it in (header, part.given[name].name)}
    name = (spellings | {folded(name): name for name in part.texts}).get(folded(given), "")
    return "" if name in part.absent else name


def _holds(part: Part, name: str, value: str) -> Array:
    """As the file writes it or, for a date or a level, as it is read."""
    column, as_written = part.given[name], part.written[name].where(lambda it: _same(it, value))
    if isinstance(column, Date) and value:
        return as_written | part.texts[name].where(_iso(value).__eq__)
    if isinstance(column, Category) and not by_value(value)[-1:].isdigit() and folded(value) in column.spellings:
        level = column.spellings[folded(value)]
        return as_written | part.texts[name].where(lambda it: column.spellings.get(folded(it)) == level)
    return as_written


def _keyed(part: Part, entry: _Entry, base: str) -> Array:
    """The subject's rows that the key fits. A row's number is in the file `base`, unless it names another."""
    subject = part.table.subject
    rows = np.ones(len(part.rows), bool)
    if subject:
        rows = part.texts[subject].where(entry.subject.__eq__) | part.written[subject].where(entry.subject.__eq__)
    for condition in filter(str.strip, entry.key.split(";")):
        column, is_named, value = (it.strip() for it in condition.partition("="))
        column, value = (column, value) if is_named else (sequence_column(part.table).name, column)
        if name := _name_in(part, column):
            rows &= _holds(part, name, value)
        elif folded(column) in part.sheet.columns:
            rows &= part.cells(folded(column)).where(lambda it: _same(it, value))  # noqa: B023
        else:
            line, _, file = value.partition(" of ")
            rows &= (
                (folded(column) == "row")
                & (part.lines.astype(str) == line)
                & (folded(file or base) == folded(part.file))
            )
    return rows


def _candidates(part: Part, entry: _Entry, names: Mapping[Part, str]) -> list[tuple[Part, int, str]]:
    """The cells of the records that the key fits, in their own file and in those joined to it."""
    records = np.flatnonzero(_keyed(part, entry, part.file)).tolist()
    cells = [(part, row, names[part]) for row in records if names[part] or not entry.column]
    givers = [it for it in part.joins if entry.column and names.get(it)]
    for other in givers:
        has_keys = all(
            folded(own) in part.sheet.columns and folded(it) in other.sheet.columns
            for own, it in other.source.on.items()
        )
        matches = matching_rows(part, other) if records and has_keys else [[] for _ in part.rows]
        rows = (
            [it for row in records for it in matches[row]]
            if records
            else np.flatnonzero(_keyed(other, entry, part.file))
        )
        cells += [(other, int(row), names[other]) for row in rows]
    if givers and records and not any(it.written[name][row] for it, row, name in cells):
        # There is no value, and perhaps no row to hold one, so the record itself takes it.
        name = names[givers[0]]
        if name not in part.texts:
            part.given[name], part.headers[name] = givers[0].given[name], givers[0].headers[name]
            part.texts[name] = part.written[name] = Texts.repeated("", len(part.rows))
        return [(part, row, name) for row in records]
    return cells


def _cells_of(entry: _Entry, parts: Sequence[Part]) -> list[tuple[Part, int, str]]:
    """One row of one file, which in a wide file may be several records."""
    if not entry.reason:
        raise _Refused("REASON", "is missing; expected why the record is corrected")
    every = list(dict.fromkeys(it for part in parts for it in [part, *part.joins]))
    every = [it for it in every if not it.table.subject or it.table.subject in it.texts]
    names = {it: _name_in(it, entry.column) for it in every}
    if entry.column and not any(names.values()):
        known = [name for it in every for name in it.texts if name not in it.absent]
        raise _Refused("COLUMN", f"is no column that is read for {entry.table}. {suggest(entry.column, known)}")
    if not (entry.column or entry.sets_aside):
        raise _Refused("COLUMN", f"is missing; expected a column, or {SET_ASIDE!r} as the new value")
    rows = list(dict.fromkeys(cell for it in parts if it in names for cell in _candidates(it, entry, names)))
    if not rows:
        mend = "expected the like of AESEQ=3, VISIT=2; LBTESTCD=HGB, or row=17"
        raise _Refused(
            *(("KEY", f"fits no record of this subject; {mend}") if entry.key else ("SUBJECT", "has no such record"))
        )
    cells = [(it, row, name) for it, row, name in rows if not name or _holds(it, name, entry.old)[row]]
    if is_blank(entry.old) and entry.column and len(cells) < len(rows) and any(it.joins for it in parts):
        cells = []  # a joined value is not missing while one of its files has it
    if not cells:
        held = ", ".join(dict.fromkeys(repr(it.written[name][row]) for it, row, name in rows[:5]))
        raise _Refused("OLD", f"is not what the export has, which is {held}; no correction was made")
    places = sorted({it.place(row, name) if name else (it.file, int(it.lines[row]), "") for it, row, name in cells})
    is_whole_subject = not (entry.key or entry.column) and parts[0].table.one_per_subject
    if len(places) > 1 and not (is_whole_subject and parts[0].sheet.has_many_forms):
        listed = ", ".join(f"row {row}{f', {header}' * bool(header)}" for _, row, header in places[:5])
        file, row, _ = places[0]
        raise _Refused("KEY", f"fits several records ({listed}); add to it, as in row={row} of {file}")
    return cells


def _new_text(entry: _Entry, part: Part, name: str) -> str:
    """It is in the plan's terms, so that no setting for the export's own files can change its meaning."""
    if entry.sets_aside or not entry.new:
        return ""
    column, new = part.given[name], entry.new
    if isinstance(column, Date) and not re.fullmatch(r"\d{4}(-\d\d){0,2}", new := _iso(new)):
        raise _Refused("NEW", "expected a date such as 2017-03-15, 2017-03 or 2017")
    if isinstance(column, Number) and not re.fullmatch(
        r"[<>]?=?-?\d*\.?\d+(e[-+]?\d+)?", new := by_value(new) if "," in new else new
    ):
        raise _Refused("NEW", "expected a number with a decimal point and no separators")
    if isinstance(column, Category):
        level = column.spellings.get(folded(new))
        as_in_file = column.spellings.get(folded(Translator(column, part.source, part.about(name))(new)))
        if level and as_in_file and level != as_in_file:
            raise _Refused("NEW", f"is {level!r} in the plan, but {as_in_file!r} in this file; write the level's label")
        if not (level or as_in_file):
            raise _Refused("NEW", f"expected {column.expected}")
        return level or as_in_file or ""
    return new


def _described(entry: _Entry, part: Part, row: int, name: str) -> Correction:
    file, line, header = part.place(row, name)
    subject = part.texts[part.table.subject][row] if part.table.subject else ""
    if name == part.table.subject and not entry.sets_aside:
        subject = entry.new
    old, new = part.written[name][row] if name else "", SET_ASIDE if entry.sets_aside else entry.new
    return Correction(subject, part.table.name, file, line, header, old, new, entry.reason)


def _change(found: Sequence[tuple[_Entry, Sequence[tuple[Part, int, str]], str]]) -> None:
    gone: dict[Part, list[int]] = {}
    for entry, cells, text in found:
        for part, row, name in cells:
            if entry.sets_aside:
                gone.setdefault(part, []).append(row)
            else:
                part.texts[name], part.written[name] = (_with(it[name], row, text) for it in (part.texts, part.written))
    for part, rows in gone.items():
        part.keep(np.delete(np.arange(len(part.rows)), rows))


def _with(texts: Texts, row: int, text: str) -> Texts:
    codes = texts.codes.astype(np.int32)
    codes[row] = len(texts.distinct)
    return Texts([*texts.distinct, text], codes)
