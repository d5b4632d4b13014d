"""From a file's own columns and codes to a table's, as study.toml says."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from sapkit.data.mapping.codes import Translator
from sapkit.data.mapping.study_toml import FILE, Source, column_names
from sapkit.data.readers.export_folder import Folder
from sapkit.data.readers.grid import Request
from sapkit.data.readers.sheet import SYNTHETIC_MARK, Sheet, Texts, folded, refusal
from sapkit.errors import Problem, suggest
from sapkit.evaluate.values import Array
from sapkit.plan import Column, Date, Input, Text


@dataclass
class Part:
    """Rows of a table that come from one file in one way. A wide file gives a part for each of its tests or items.

    By declared name: `given` is the column, or its study-day form; `headers` the file's name for it; `written` its
    cells; and `texts` the same in the table's own codes, with "" for missing. `rows` are its rows of the `sheet`.
    """

    sheet: Sheet
    source: Source
    rows: Array
    synthetic: bool = False
    given: dict[str, Column] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    written: dict[str, Texts] = field(default_factory=dict)
    texts: dict[str, Texts] = field(default_factory=dict)
    absent: set[str] = field(default_factory=set)
    errors: list[Problem] = field(default_factory=list)
    queries: list[Problem] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.file, self.maker, self.lines = self.sheet.file, self.sheet.maker, self.sheet.lines[self.rows]

    def unread(self) -> dict[str, Texts]:
        """The file's other columns, by header."""
        sheet, read = self.sheet, set(map(folded, self.headers.values()))
        return {sheet.headers[key]: it.take(self.rows) for key, it in sheet.columns.items() if key not in read}


def parts_of(table: Input, source: Source, folder: Folder, *, mapped: bool) -> list[Part]:
    """`mapped` says that study.toml has an entry for the table, which must then exist."""
    sheet = _sheet_of(table, source, folder, mapped)
    rows = _kept_rows(sheet, source)
    variants = [(name, code, stem) for name, codes in source.wide.items() for code, stem in codes.items()]
    parts = [_Mapper(table, source, sheet, rows, *variant).part for variant in variants or [("", "", "")]]
    parts[0].errors += sheet.errors
    parts[0].queries += sheet.queries
    return parts


def sequence_column(table: Input) -> Column:
    return Text(f"{table.name}SEQ", "Sequence number")


def _sheet_of(table: Input, source: Source, folder: Folder, mapped: bool) -> Sheet:
    expected = f"{table.name.lower()}.csv"
    found = None if source.empty else folder.place_of(table.name, source.file, source.sheet)
    if found is None:
        if not source.empty and (mapped or not table.optional):
            message = f"is not in the folder, in any format; expected {table.label}, with {', '.join(table.headers)}"
            raise refusal(
                expected, ". ".join([message, f"Name its file under [tables.{table.name}] in {FILE}", *folder.unopened])
            )
        sheet = Sheet.of(expected, table.headers, [Texts.of([])] * len(table.headers), np.empty(0, int), "text")
        why = f"is set as empty in {FILE}" if source.empty else "is not in the folder"
        sheet.queries.append(Problem(expected, message=f"{why}, and was read as having no records"))
        return sheet
    stems = [stem for codes in source.wide.values() for stem in codes.values()] or [""]
    headers = [source.columns.get(name, name).replace("{}", stem) for name in column_names(table) for stem in stems]
    details = found[1], source.header_row, source.encoding, source.delimiter
    sheet = folder.read(found[0], Request("", frozenset(map(folded, headers)), *details))
    if not len(sheet.lines) and not sheet.errors:
        sheet.queries.append(Problem(sheet.file, message="has a header but no records"))
    return sheet


def _kept_rows(sheet: Sheet, source: Source) -> Array:
    keep = sheet.lines <= (source.last_row or np.inf)
    sheet.errors = [error for error in sheet.errors if error.row <= (source.last_row or np.inf)]
    if not keep.all():
        sheet.queries.append(
            Problem(sheet.file, message=f"has {(~keep).sum()} rows below last_row, which were left out")
        )
    for header, values in source.keep.items():
        if folded(header) not in sheet.columns:
            raise refusal(sheet.file, f"has no column {header!r} to keep by. {suggest(header, sheet.headers.values())}")
        column, wanted = sheet.columns[folded(header)], set(map(folded, values))
        own, found = column.map(folded).where(wanted.__contains__), sorted(column.counts())
        for value in (value for value in values if found and folded(value) not in map(folded, found)):
            raise refusal(
                sheet.file, f"has no row with {header} {value!r}, which keep asks for. {suggest(value, found)}"
            )
        if others := [text or "empty" for text in found if folded(text) not in wanted]:
            message = f"is {', '.join(others[:10])} in {(~own).sum()} rows, which keep in {FILE} leaves out"
            sheet.queries.append(Problem(sheet.file, column=header, message=message))
        keep &= own
    return np.flatnonzero(keep)


class _Mapper:
    """Makes one part. In a wide file, `stem` fills the {} of the headers, and the column `wide` holds `code`."""

    def __init__(self, table: Input, source: Source, sheet: Sheet, rows: Array, wide: str, code: str, stem: str):
        self._table, self._source, self._sheet = table, source, sheet
        self._headers = {name: header.replace("{}", stem) for name, header in source.columns.items()}
        if folded(table.subject) not in sheet.columns and "usubjid" in sheet.columns:
            self._headers.setdefault(table.subject, "USUBJID")
        self._constants = {
            name: it.get(code, "") if isinstance(it, Mapping) else it for name, it in source.constants.items()
        } | {wide: code}
        self._patterned = [name for name, header in source.columns.items() if "{}" in header]
        own = [sheet.columns[key] for name in self._patterned if (key := self._key(name)) in sheet.columns]
        self._rows = rows[np.any([column.where(bool)[rows] for column in own], axis=0)] if own else rows
        self._may_lack = self._patterned if own else []
        mark = sheet.columns.get(folded(SYNTHETIC_MARK))
        synthetic = mark is not None and bool(set(map(folded, mark.counts())) - {"", "n", "no", "0", "false"})
        self.part = Part(sheet, source, self._rows, synthetic)
        for column in [
            *([Text(table.subject, "The subject's id", required=True)] * bool(table.subject)),
            *table.columns,
        ]:
            self._add(column.name, self._as_given(column))
        if self._key(sequence_column(table).name) in sheet.columns:
            self._add(sequence_column(table).name, sequence_column(table))

    def _key(self, name: str) -> str:
        return folded(self._headers.get(name, name))

    def _as_given(self, column: Column) -> Column:
        """A date column, or its study-day form if the file has that and no dates."""
        days = column.as_study_day if isinstance(column, Date) else None
        if days is None or column.name in self._headers or column.name in self._constants:
            return column
        dates = self._sheet.columns.get(self._key(column.name))
        has_days = self._key(days.name) in self._sheet.columns and (dates is None or not dates.where(bool).any())
        return days if has_days or days.name in self._headers or days.name in self._constants else column

    def _add(self, name: str, column: Column) -> None:
        part, sheet, key = self.part, self._sheet, self._key(column.name)
        header = sheet.headers.get(key, self._headers.get(column.name, column.name))
        if column.name in self._constants:
            header, written = column.name, Texts.repeated(self._constants[column.name], len(self._rows))
        elif key in sheet.columns and key not in sheet.repeated:
            written = sheet.columns[key].take(self._rows)
        elif key not in sheet.columns and self._may_be_absent(column):
            if not column.blank_means:
                part.queries.append(Problem(sheet.file, column=header, message="is absent, and read as missing"))
            part.absent.add(name)
            written = Texts.repeated("", len(self._rows))
        else:
            part.errors.append(Problem(sheet.file, column=header, message=self._why_not(column, header)))
            return
        part.given[name], part.headers[name], part.written[name] = column, header, written
        part.texts[name] = self._translated(column, header, written)

    def _may_be_absent(self, column: Column) -> bool:
        return column.name in self._may_lack or (column.optional and column.name not in self._headers)

    def _why_not(self, column: Column, header: str) -> str:
        if folded(header) in self._sheet.repeated:
            return "appears more than once in the header; keep one"
        used = {self._key(name) for name in self._table.headers}
        hint = suggest(header, [spelt for key, spelt in self._sheet.headers.items() if key not in used])
        mend = hint if hint.startswith("Did") else f"Map it under [tables.{self._table.name}] in {FILE}."
        return f"is not in the header; expected {column.label}, {column.expected}. {mend}"

    def _translated(self, column: Column, header: str, written: Texts) -> Texts:
        labels = self._sheet.labels.get(self._key(column.name), {})
        translate = Translator(column, self._source, labels, is_id=column.name == self._table.subject)
        if translate.loses_text(written):
            message = f"holds NA, which was read as missing; if it is text, set missing in {FILE}"
            self.part.queries.append(Problem(self._sheet.file, column=header, message=message))
        return written.map(translate)
