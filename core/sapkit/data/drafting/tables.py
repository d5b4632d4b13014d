"""The lines of study.toml for one table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sapkit.data.drafting import guesses
from sapkit.data.drafting.files import Candidate
from sapkit.data.drafting.toml_text import inline, listed, one_line, quoted
from sapkit.data.mapping.codes import Translator
from sapkit.data.mapping.study_toml import Source
from sapkit.data.readers.sheet import SYNTHETIC_MARK, folded
from sapkit.plan import Category, Column, Date, Input

_MOST_CODES = 20


@dataclass
class _Fit:
    """How a file gives a table: `named` are the columns that it has under their own names."""

    table: Input
    file: Candidate

    def __post_init__(self) -> None:
        table, sheet = self.table, self.file.sheet
        self.named = [it for it in table.columns if any(folded(own) in sheet.columns for own in _names(it))]
        taken = {folded(own) for it in self.named for own in _names(it)}
        taken |= {folded(SYNTHETIC_MARK), folded(self.file.id_header), folded(f"{table.name}SEQ")}
        self.wide = guesses.wide_layout(table, sheet, sheet.columns.keys() - taken)
        taken |= set(map(folded, self.wide[1].values())) if self.wide else set()
        rest = [it for it in table.columns if it not in self.named and not (self.wide and it.name in self.wide[::2])]
        self.guessed = guesses.guessed_columns(rest, sheet, [it for it in sheet.columns if it not in taken])
        self.lacking = [it for it in rest if it.name not in self.guessed]
        taken |= set(map(folded, self.guessed.values()))
        self.spare = [
            it for key, it in sheet.headers.items() if key not in taken and not sheet.about[key].is_bookkeeping
        ]
        self.is_named = folded(table.name) in (self.file.name, folded(self.file.file.rpartition(".")[0]))

    @property
    def merit(self) -> float:
        """A file with a row for each subject is the best start for a table that has one, to which others are joined."""
        share = 1 - len(self.lacking) / max(len(self.table.columns), 1)
        fits_rows = self.file.has_one_row_each or self.file.sheet.has_many_forms
        bonus = 0.5 * (self.table.one_per_subject and fits_rows) + 0.25 * bool(self.wide or self.file.sheet.system)
        by_name = guesses.likeness(self.file.name, self.table.label) - 0.25
        return 2 * self.is_named + max(share + bonus * (share > 0), by_name)


def _names(column: Column) -> list[str]:
    days = column.as_study_day if isinstance(column, Date) else None
    return [column.name, *([days.name] if days else [])]


def table_lines(table: Input, files: Sequence[Candidate], used: set[Candidate]) -> list[str] | None:
    """None if no file fits. Adds to `used` the files that it names."""
    fits = [_Fit(table, it) for it in files]
    best = max(fits, key=lambda it: it.merit, default=None)
    if best is None or best.merit < 0.5:
        return None
    joins = _joins(best, fits) if table.one_per_subject else {}
    used |= {best.file, *joins}
    lines = [f"[tables.{table.name}]", *_place(best.file)]
    if not best.is_named:
        lines = [f"# {lines[0]}    # TODO confirm this guess", *(f"# {line}" for line in lines[1:])]
    lines += _id_lines(table, best.file, "" if best.is_named else "# ")
    lines += _columns(best, {name for headers in joins.values() for name in headers})
    for file, headers in joins.items():
        lines += [f"# [[tables.{table.name}.join]]    # TODO confirm this guess", *(f"# {it}" for it in _place(file))]
        lines += _id_lines(table, file, "# ") if file.id_header != best.file.id_header else []
        lines += [line for it in table.columns if it.name in headers for line in _column(it, headers[it.name], file)]
    return lines


def _place(file: Candidate) -> list[str]:
    return [f"file = {quoted(file.file)}", *[f"sheet = {quoted(file.sheet_name)}"] * bool(file.sheet_name)]


def _id_lines(table: Input, file: Candidate, mark: str) -> list[str]:
    if not table.subject or folded(table.subject) in file.sheet.columns:
        return []
    line = f"columns.{table.subject} = {quoted(file.id_header)}"
    is_sure = file.sheet.id_header or folded(file.id_header) == "record_id"
    return [f"{mark}{line}" if is_sure else f"# {line}    # TODO: The subject's id"]


def _joins(best: _Fit, fits: Sequence[_Fit]) -> dict[Candidate, dict[str, str]]:
    """Other files that have what this one lacks."""
    lacking, joins = {it.name for it in best.lacking}, {}
    for fit in sorted(fits, key=lambda it: -it.merit):
        headers = {it.name: fit.file.sheet.headers.get(folded(it.name), "") for it in fit.named} | fit.guessed
        if fit.file.id_header and (own := {name: it for name, it in headers.items() if name in lacking and it}):
            joins[fit.file] = own
            lacking -= set(own)
    return joins


def _columns(fit: _Fit, joined: set[str]) -> Iterator[str]:
    sheet = fit.file.sheet
    if fit.wide:
        test, headers, result = fit.wide
        yield f"# wide.{test} = {inline(headers)}    # TODO: a column for each"
        yield f'# columns.{result} = "{{}}"'
    for column in fit.table.columns:
        if column in fit.named:
            yield from _codes(column, column.name, fit.file)
        elif column.name in fit.guessed:
            yield from _column(column, fit.guessed[column.name], fit.file)
        elif column.name == "AGE" and column.name not in joined and (birth := guesses.birth_header(sheet)):
            yield f"# columns.AGE = {inline({'birth': birth, 'at': ''})}    # TODO: the date at which to take the age"
        elif column in fit.lacking and column.name not in joined:
            mark = "Optional" if column.optional else "TODO"
            yield f'# columns.{column.name} = ""    # {mark}: {one_line(column.label)}'
    for key in ("redcap_event_name", "redcap_repeat_instrument"):
        if (
            key in sheet.columns
            and not fit.table.one_per_subject
            and (values := sheet.columns[key].counts().keys() - {""})
        ):
            yield f"# keep.{key} = []    # Optional, to take only some of: {listed(sorted(values))}"
    if fit.spare and not sheet.has_many_forms:
        yield f"# Other columns in this file: {listed(fit.spare)}"


def _column(column: Column, header: str, file: Candidate) -> Iterator[str]:
    own = file.sheet.about[folded(header)].description
    told = one_line(column.label + f" (the file says: {own})" * bool(own))
    yield f"# columns.{column.name} = {quoted(header)}    # {'Optional' if column.optional else 'TODO'}: {told}"
    yield from _codes(column, header, file)


def _codes(column: Column, header: str, file: Candidate) -> Iterator[str]:
    if not isinstance(column, Category):
        return
    about, texts = file.sheet.about[folded(header)], sorted(file.sheet.columns[folded(header)].counts())
    translate = Translator(column, Source(), about)
    unknown = [it for it in texts if folded(translate(it)) not in {"", *column.spellings}][:_MOST_CODES]
    if unknown:
        codes = ", ".join(f'{quoted(text)} = "?"' for text in unknown)
        labels = listed(f"{it} is {about.labels[it]}" for it in unknown if it in about.labels)
        told = one_line(column.expected) + f". In the file, {labels}" * bool(labels)
        yield f"# recode.{column.name} = {{ {codes} }}    # TODO: {told}"
