"""From a file's own columns and codes to a table's, as study.toml says."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

import numpy as np

from sapkit.data.export.folder import Folder
from sapkit.data.export.systems.checkboxes import is_ticked
from sapkit.data.mapping.codes import Translator
from sapkit.data.mapping.kept_rows import kept_rows
from sapkit.data.mapping.part import Part, sequence_column
from sapkit.data.mapping.study_toml import FILE, Source, column_names
from sapkit.data.readers.grid import Request
from sapkit.data.readers.sheet import SYNTHETIC_MARK, About, Sheet, Texts, folded, is_blank, refusal
from sapkit.errors import Problem, suggest
from sapkit.evaluate.values import Array
from sapkit.plan import Category, Column, Date, Input, Text


def parts_of(table: Input, source: Source, folder: Folder, *, mapped: bool) -> list[Part]:
    """`mapped` says that study.toml has an entry for the table, which must then exist."""
    sheet = _sheet_of(table, source, folder, mapped)
    rows, joined = kept_rows(sheet, source), {name for it in source.join for name in _named(table, it)}
    # A column that two files have is read from both, so that neither one's values are lost.
    apart = {name for it in source.join if (it.file, it.sheet) != (source.file, source.sheet) for name in it.given}
    joined -= {name for name in apart if folded(name) in sheet.columns and " " not in name}
    elsewhere = {name.partition(" ")[0] for name in {*joined, *source.given} if " " in name} | joined - _named(
        table, source
    )
    parts = [_Mapper(table, source, sheet, *it).mapped(elsewhere) for it in _variants(source, sheet, rows)]
    parts[0].errors += sheet.errors
    parts[0].queries += sheet.queries
    joins = [_joined_part(table, it, folder, parts[0]) for it in source.join if not source.empty]
    for part in parts:
        part.joins = joins
    return parts


def _named(table: Input, source: Source) -> set[str]:
    """The columns that a part names, a date also where it is given as study days."""
    dates = {days.name: it.name for it in table.columns if isinstance(it, Date) and (days := it.as_study_day)}
    return {dates.get(name, name) for name in source.given} - {table.subject}


def _variants(source: Source, sheet: Sheet, rows: Array) -> list[tuple[Array, str, str, str]]:
    """For each part: its rows, a column that has one code throughout, that code, and the file's word for it."""
    for name, header in source.boxes.items():
        about = sheet.about.get(folded(header)) or About()
        if not about.boxes:
            hint = suggest(header, (sheet.headers[key] for key, it in sheet.about.items() if it.boxes))
            raise refusal(sheet.file, f"has no checkbox field {header!r}. {hint}")
        ticked = {code: rows[sheet.columns[key].where(is_ticked)[rows]] for code, key in about.boxes.items()}
        return [(own, name, code, "") for code, own in ticked.items()]
    wide = [(rows, name, code, stem) for name, codes in source.wide.items() for code, stem in codes.items()]
    return wide or [(rows, "", "", "")]


def _joined_part(table: Input, source: Source, folder: Folder, base: Part) -> Part:
    """Only the columns that it names. Its ids are under the same header as those of the `base`, unless it says."""
    own_id = base.headers.get(table.subject, table.subject)
    sheet = _sheet_of(table, source, folder, True, own_id)
    mapper = _Mapper(table, source, sheet, kept_rows(sheet, source), "", "", "", own_id)
    part = mapper.mapped({*column_names(table)} - _named(table, source) - {table.subject})
    part.errors += sheet.errors
    part.queries += sheet.queries
    return part


def _sheet_of(table: Input, source: Source, folder: Folder, mapped: bool, own_id: str = "") -> Sheet:
    expected = f"{table.name.lower()}.csv"
    found = None if source.empty else folder.place_of(table.name, source.file, source.sheet)
    if found is None:
        if not source.empty and (mapped or not table.optional):
            message = f"is not in the folder, in any format; expected {table.label}, with {', '.join(table.headers)}"
            mend = f"Name its file under [tables.{table.name}] in {FILE}"
            raise refusal(expected, ". ".join([message, mend, *map(str, folder.unopened())]))
        sheet = Sheet.of(expected, table.headers, [Texts.of([])] * len(table.headers), np.empty(0, int), "text")
        why = f"is set as empty in {FILE}" if source.empty else "is not in the folder"
        sheet.query(f"{why}, and was read as having no records")
        return sheet
    stems = [stem for codes in source.wide.values() for stem in codes.values()] or [""]
    names = [own_id, *source.columns] if own_id else [*column_names(table), *source.columns]
    headers = {
        re.sub(r" \[\d+\]$", "", source.columns.get(it, it)).replace("{}", stem) for it in names for stem in stems
    }
    details = found[1], source.header_row, source.encoding, source.delimiter, source.skip_rows
    sheet = folder.read(found[0], Request("", frozenset(map(folded, headers)), *details))
    if not len(sheet.lines) and not sheet.errors:
        sheet.query("has a header but no records")
    return sheet


class _Mapper:
    """Makes one part. In a wide file, `stem` fills the {} of the headers, and the column `wide` holds `code`."""

    def __init__(
        self, table: Input, source: Source, sheet: Sheet, rows: Array, wide: str, code: str, stem: str, own_id: str = ""
    ) -> None:
        self._table, self._source, self._sheet = table, source, sheet
        self._headers = {name: header.replace("{}", stem) for name, header in source.columns.items()}
        ids = (it for it in (own_id, table.subject, "USUBJID", sheet.id_header) if folded(it) in sheet.columns)
        self._headers.setdefault(table.subject, next(ids, own_id or table.subject))
        self._constants = {
            name: it.get(code, "") if isinstance(it, Mapping) else it for name, it in source.constants.items()
        } | {wide: code}
        patterned = [name for name, header in source.columns.items() if "{}" in header]
        self._present = [name for name in patterned if self._key(name) in sheet.columns]
        self._may_lack = patterned if self._present else []
        mark = sheet.columns.get(folded(SYNTHETIC_MARK))
        synthetic = mark is not None and bool(set(map(folded, mark.counts())) - {"", "na", "n", "no", "0", "false"})
        self._translators: dict[str, Translator] = {}
        self._part = Part(table, sheet, source, rows, synthetic)

    def mapped(self, elsewhere: Collection[str]) -> Part:
        """Without the columns that come from `elsewhere`."""
        table, part, sequence = self._table, self._part, sequence_column(self._table)
        ages = [Date(name, "a date from which the age is derived") for name in self._source.given if " " in name]
        own_id = [Text(table.subject, "The subject's id", required=True)] * bool(table.subject)
        for column in [*own_id, *table.columns, *ages]:
            if column.name not in elsewhere:
                self._add(column.name, self._as_given(column))
        if sequence.name not in elsewhere and (
            self._key(sequence.name) in self._sheet.columns or sequence.name in self._headers
        ):
            self._add(sequence.name, sequence)
        part.of_one_test = [name for name in part.texts if {name, part.given[name].name} & set(self._present)]
        self._leave_empty_rows()
        for name, translate in self._translators.items():
            for message in translate.remarks(part.written[name].counts()):
                part.query(name, message)
        return part

    def _leave_empty_rows(self) -> None:
        """R writes one as NA in every cell."""
        part, subject = self._part, self._table.subject
        if subject in part.written and any(is_blank(it) for it in part.written[subject].distinct if it):
            levels = (name for name, it in part.given.items() if isinstance(it, Category) and "na" in it.spellings)
            cells = [*map(part.cells, self._sheet.columns), *(part.texts[name] for name in levels)]
            part.keep(np.any([it.where(bool) for it in cells], axis=0))

    def _key(self, name: str) -> str:
        return folded(self._headers.get(name, name))

    def _as_given(self, column: Column) -> Column:
        """A date column, or its study-day form if the file has that and no dates."""
        days = column.as_study_day if isinstance(column, Date) else None
        if days is None or column.name in self._headers or column.name in self._constants:
            return column
        dates = self._sheet.columns.get(self._key(column.name))
        has_dates = dates is not None and any(map(Translator(column, self._source, About()), dates.counts()))
        has_days = self._key(days.name) in self._sheet.columns and not has_dates
        return days if has_days or days.name in self._headers or days.name in self._constants else column

    def _add(self, name: str, column: Column) -> None:
        part, sheet, key = self._part, self._sheet, self._key(column.name)
        header, about = sheet.headers.get(key, self._headers.get(column.name, column.name)), About()
        if column.name in self._constants:
            header = self._source.boxes.get(column.name, column.name)
            about = sheet.about[folded(header)] if column.name in self._source.boxes else about
            written = Texts.repeated(self._constants[column.name], len(part.rows))
        elif key in sheet.columns:
            written, about = sheet.columns[key].take(part.rows), sheet.about[key]
        elif key not in sheet.repeated and self._may_be_absent(column):
            if not column.blank_means:
                part.queries.append(Problem(sheet.file, column=header, message="is absent, and read as missing"))
            part.absent.add(name)
            written = Texts.repeated("", len(part.rows))
        else:
            part.errors.append(Problem(sheet.file, column=header, message=self._why_not(column, header)))
            return
        translate = Translator(column, self._source, about, is_id=column.name == self._table.subject)
        part.given[name], part.headers[name], part.written[name] = column, header, written
        part.texts[name], part.doubts[name] = written.map(translate), translate.doubts
        self._translators[name] = translate

    def _may_be_absent(self, column: Column) -> bool:
        return column.name in self._may_lack or (column.optional and column.name not in self._headers)

    def _why_not(self, column: Column, header: str) -> str:
        if folded(header) in self._sheet.repeated:
            return f'appears more than once in the header; in {FILE}, call the second "{header} [2]"'
        used = {self._key(name) for name in self._table.headers}
        hint = suggest(header, [spelt for key, spelt in self._sheet.headers.items() if key not in used])
        mend = hint if hint.startswith("Did") else f"Map it under [tables.{self._table.name}] in {FILE}."
        return f"is not in the header; expected {column.label}, {column.expected}. {mend}"
