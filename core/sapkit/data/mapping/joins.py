"""Joins parts by subject. A column's cells may then lie in other rows and files than the record's own."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sapkit.data.export.systems import redcap
from sapkit.data.mapping.part import Part
from sapkit.data.mapping.spelling import by_value
from sapkit.data.mapping.study_toml import FILE
from sapkit.data.readers.sheet import Texts, folded
from sapkit.errors import Problem, suggest
from sapkit.evaluate.cells import Elsewhere
from sapkit.evaluate.values import Array
from sapkit.plan import Category, Column, Date, Number
from sapkit.plan.plan import Plan
from sapkit.plan.stakes import stakes_of

_Cell = tuple[Part, int]


def leave_other_forms(plan: Plan, part: Part) -> None:
    """In a file of all forms, a row that has nothing of this table's is another form's."""
    table, sheet = part.table, part.sheet
    keys = {name: folded(part.headers[name]) for name in part.texts.keys() - {table.subject, *part.source.constants}}
    own = {name: key for name, key in keys.items() if key in sheet.columns and not _places_a_row(part, key)}
    if not (sheet.has_many_forms and own and table.subject in part.texts):
        return
    filled = np.any([part.texts[name].where(bool) | part.cells(key).where(bool) for name, key in own.items()], axis=0)
    marked = filled.copy()
    for status in {sheet.about[key].status for key in own.values()} - {""}:
        marked |= part.cells(status).where(redcap.is_filled_in)
    # With other forms in the same row, an empty record of this one would be no slip.
    kept = marked if _is_whole_form(part, set(own.values())) else filled
    if table is plan.trial.subjects or (table.every_subject and not part.source.keep):
        ids = part.texts[table.subject].array()
        first = np.unique(ids, return_index=True)[1]
        kept[first[~np.isin(ids[first], ids[kept])]] = True
    part.keep(kept)


def _places_a_row(part: Part, key: str) -> bool:
    return key in redcap.PLACES or key.startswith("redcap_") or part.sheet.about[key].is_bookkeeping


def _is_whole_form(part: Part, keys: set[str]) -> bool:
    """Whether the table reads most of the fields of its forms."""
    sheet, forms = part.sheet, {part.sheet.about[key].status for key in keys}
    fields = [
        key for key in list(sheet.columns)[1:] if sheet.about[key].status in forms and not _places_a_row(part, key)
    ]
    return 2 * len(keys) > len(fields) - len(forms)


def join(plan: Plan, part: Part) -> None:
    table, others = part.table, list(part.joins)
    if table.subject not in part.texts:
        return
    own = [name for name in part.texts if name != table.subject and name not in part.absent]
    has_rule = table.several or table.key or table.latest or table.earliest
    ids = part.texts[table.subject].array()
    if part.sheet.has_many_forms and table.one_per_subject and not has_rule and len(set(ids)) < len(ids):
        # Its values lie on several events.
        others.insert(0, replace(part, source=replace(part.source, on={}), errors=[], queries=[]))
        part.keep(np.sort(np.unique(ids, return_index=True)[1]))
        own = []
    cells: dict[str, list[list[_Cell]]] = {}
    for other in others:
        part.errors += map(other.placed, other.errors)
        part.queries += map(other.placed, other.queries)
        part.synthetic |= other.synthetic
        if table.subject in other.texts and (matches := _matches(part, other)) is not None:
            for name in other.texts.keys() - {table.subject, *other.absent}:
                start = [[(part, row)] * (name in own) for row in range(len(part.rows))]
                for found, rows in zip(cells.setdefault(name, start), matches, strict=True):
                    found += [(other, row) for row in rows]
                part.given.setdefault(name, other.given[name])
                part.headers.setdefault(name, other.headers[name])
    for name in cells:
        _fill(plan, part, name, cells[name], next(it for it in others if name in it.texts))


def _keys(part: Part, headers: Sequence[str]) -> list[tuple[str, ...]]:
    columns = [
        part.cells(folded(it)).map(lambda text: re.sub(r"(?<=\d)\.0+$", "", folded(text))).array() for it in headers
    ]
    return list(zip(part.texts[part.table.subject].array(), *columns, strict=True))


def _matches(part: Part, other: Part) -> list[list[int]] | None:
    on, table = other.source.on, part.table
    for side, headers in ((part, on), (other, on.values())):
        for header in (it for it in headers if folded(it) not in side.sheet.columns):
            hint = suggest(header, side.sheet.headers.values())
            part.errors.append(Problem(side.file, column=header, message=f"is not there to join on. {hint}"))
            return None
    matches = matching_rows(part, other)
    other.matched.update(*matches)
    if min(len(it.texts[table.subject].counts()) for it in (part, other)) > 2 and not any(matches):
        message = f"matches no row of {part.file}; check the id column of this join, and its on, in {FILE}"
        part.errors.append(Problem(other.file, column=other.headers[table.subject], message=message))
    elif table.one_per_subject:
        _note_strangers(part, other)
    return matches


def matching_rows(part: Part, other: Part) -> list[list[int]]:
    """For each row of the part, the other's rows of the same subject that agree with it `on` the columns named."""
    rows: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for row, key in enumerate(_keys(other, list(other.source.on.values()))):
        rows[key].append(row)
    return [rows.get(key, []) if key[0] else [] for key in _keys(part, list(other.source.on))]


def _has_value(part: Part) -> Array:
    own = [it.where(bool) for name, it in part.texts.items() if name != part.table.subject]
    return np.any([np.zeros(len(part.rows), bool), *own], axis=0)


def query_unmatched(parts: Sequence[Part]) -> None:
    """A key that two files spell differently would lose its values."""
    for other, part in {it: base for base in parts for it in base.joins if it.source.on}.items():
        if lost := sorted(set(np.flatnonzero(_has_value(other)).tolist()) - other.matched):
            rows = ", ".join(map(str, other.lines[lost[:5]])) + f" and {len(lost) - 5} more" * (len(lost) > 5)
            message = f"matches no record of {part.file} in rows {rows}, whose values were not used"
            part.queries.append(Problem(other.file, column=", ".join(other.source.on.values()), message=message))


def _note_strangers(part: Part, other: Part) -> None:
    subject, message = part.table.subject, f"has no row in {part.file} to be joined to, so this row was not used"
    known = set(part.texts[subject].counts()) - {""}
    for row in np.flatnonzero(~other.texts[subject].where(known.__contains__) & _has_value(other)):
        part.strangers.append(other.problem(row, subject, message))


def _fill(plan: Plan, part: Part, name: str, found: list[list[_Cell]], first: Part) -> None:
    chosen = [_settled(plan, part, name, cells) for cells in found]
    # With no value, a query should point to where it is missing.
    cited = [cell or next(iter(cells), None) for cell, cells in zip(chosen, found, strict=True)]
    places = [(first.file, 0, first.headers[name]) if it is None else it[0].place(it[1], name) for it in cited]
    texts = Texts.of(it[0].texts[name][it[1]] if it else "" for it in chosen)
    written = Texts.of(it[0].written[name][it[1]] if it else "" for it in chosen)
    part.texts[name], part.written[name], part.elsewhere[name] = texts, written, Elsewhere.of(places)


def _meaning(column: Column, text: str) -> str:
    if isinstance(column, Category):
        return column.spellings.get(folded(text)) or column.spellings.get(by_value(text), text)
    return by_value(text) if isinstance(column, Number) else folded(text)


def _settled(plan: Plan, part: Part, name: str, cells: list[_Cell]) -> _Cell | None:
    """The cell to use. A date agrees with a partial one that holds it."""
    filled = {cell: _meaning(part.given[name], text) for cell in cells if (text := cell[0].texts[name][cell[1]])}
    if len(filled) < 2:
        return next(iter(filled), None)
    best, is_date = max(filled, key=lambda it: len(filled[it])), isinstance(part.given[name], Date)
    rivals = [
        it for it, text in filled.items() if not (filled[best].startswith(text) if is_date else text == filled[best])
    ]
    file, row, _ = best[0].place(best[1], name)
    variable = part.table.each[name] if name in part.table.variables else None
    is_vital = variable is not None and (variable in stakes_of(plan).deciding or variable is plan.trial.death)
    for other, position in rivals:
        differs = f"differs from row {row}{f' of {file}' * (file != other.file)} ({best[0].written[name][best[1]]!r})"
        if is_vital or part.given[name].required:
            message = f"{differs}; expected one value for each subject, so correct one, or choose its row with keep"
            part.errors.append(other.problem(position, name, message))
        else:
            part.queries.append(other.problem(position, name, f"{differs}, so neither value was used"))
    return None if rivals and not (is_vital or part.given[name].required) else best
