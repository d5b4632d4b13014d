"""Which of a file's rows a part takes, and the queries on those that it leaves."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from sapkit.data.export.systems import redcap
from sapkit.data.mapping.part import Part
from sapkit.data.mapping.spelling import by_value
from sapkit.data.mapping.study_toml import FILE, Source
from sapkit.data.readers.sheet import Sheet, folded, is_blank, refusal
from sapkit.errors import Problem, suggest
from sapkit.evaluate.squeezing import rows_where
from sapkit.evaluate.values import Array

_ANSWERS = ({"0", "1"}, {"n", "y"}, {"no", "yes"}, {"false", "true"}, {"unchecked", "checked"})


def kept_rows(sheet: Sheet, source: Source) -> Array:
    keep = _in_use(sheet, source)
    for header, values in source.keep.items():
        if folded(header) not in sheet.columns:
            raise refusal(sheet.file, f"has no column {header!r} to keep by. {suggest(header, sheet.headers.values())}")
        keep &= _having(sheet, header, values)
    return rows_where(keep)


def _in_use(sheet: Sheet, source: Source) -> Array:
    keep = sheet.lines <= (source.last_row or np.inf)
    sheet.errors = [error for error in sheet.errors if error.row <= (source.last_row or np.inf)]
    if not keep.all():
        sheet.query(f"has {(~keep).sum()} rows below last_row, which were left out")
    for key, marked in _inactive(sheet, source).items():
        if marked.any():
            message = (
                f"marks {marked.sum()} rows as inactive in {sheet.system}; left out, unless keep names this column"
            )
            sheet.query(message, sheet.headers[key])
        keep &= ~marked
    return keep


def _inactive(sheet: Sheet, source: Source) -> dict[str, Array]:
    flags = {key: it.inactive for key, it in sheet.about.items() if it.inactive and key not in map(folded, source.keep)}
    return {key: sheet.columns[key].map(folded).where(it.__contains__) for key, it in flags.items()}


def _spelt(text: str) -> str:
    return by_value(folded(text)) if text.lstrip("-")[:1] != "0" or text[1:2] in ".," else folded(text)


def _having(sheet: Sheet, header: str, values: Sequence[str]) -> Array:
    """A value may be given by its code or its label."""
    column, about = sheet.columns[folded(header)], sheet.about[folded(header)]
    found, wanted = sorted(column.counts()), set(map(_spelt, values))
    for text in about.unreadable.keys() & found:
        raise refusal(sheet.file, f"cannot be kept by {header}: one of its cells {about.unreadable[text]}")
    names = {it: {_spelt(it), _spelt(about.labels.get(it, it)), *[""] * is_blank(it)} for it in found}
    present, others = set().union(*names.values()), [it for it in found if not names[it] & wanted]
    declared = set(map(_spelt, [*about.labels, *about.labels.values()]))
    for value in (it for it in values if found and _spelt(it) not in present):
        key = _spelt(value)
        is_an_answer = any({key, *map(_spelt, filter(lambda it: not is_blank(it), found))} <= it for it in _ANSWERS)
        # In REDCap, an event that nobody has reached yet, or a form that nobody has filled in.
        is_to_come = folded(header) in redcap.PLACES and (wanted & present or f"{key}_complete" in sheet.columns)
        if not (is_an_answer or key in declared or is_to_come):
            raise refusal(
                sheet.file, f"has no row with {header} {value!r}, which keep asks for. {suggest(value, found)}"
            )
        sheet.query(f"is {value!r} in no row, though keep in {FILE} asks for it", header)
    own = ~column.where(set(others).__contains__)
    if others:
        listed = ", ".join(text or "empty" for text in others[:10])
        sheet.query(f"is {listed} in {(~own).sum()} rows, which keep in {FILE} leaves out", header)
    return own


def query_lost_values(parts: Sequence[Part]) -> None:
    """Where `keep` leaves out the only values of a column, or of a subject in a table with one row for each."""
    readers: dict[tuple[str, str, str], list[Part]] = defaultdict(list)
    for part in parts:
        for name in part.texts.keys() - {part.table.subject, *part.source.constants, *part.absent}:
            readers[part.file, name, folded(part.headers[name])].append(part)
    for (_, name, key), own in readers.items():
        first = own[0]
        if first.source.keep and key in first.sheet.columns and first.table.subject in first.texts:
            lost = first.sheet.columns[key].where(lambda text: not is_blank(text))
            lost &= first.sheet.lines <= (first.source.last_row or np.inf)
            lost[np.concatenate([it.rows for it in own])] = False
            _query_lost(own, [it for it in parts if name in it.texts], name, np.flatnonzero(lost))


def _query_lost(own: Sequence[Part], givers: Sequence[Part], name: str, lost: Array) -> None:
    first, table = own[0], own[0].table
    header, mend = first.headers[name], f"only in rows that keep in {FILE} leaves out; add a join to read"
    id_key = folded(first.headers[table.subject])
    if table.one_per_subject and id_key in first.sheet.columns:
        listed = {it for part in own for it in part.written[table.subject].counts()}
        for part in (it for it in givers if table.subject in it.written):
            listed -= set(
                part.written[table.subject].take(part.written[name].where(lambda it: not is_blank(it))).counts()
            )
        for row in lost:
            if (subject := first.sheet.columns[id_key][row]) in listed:
                listed.remove(subject)
                place, text = (
                    (first.file, int(first.sheet.lines[row]), header),
                    first.sheet.columns[folded(header)][row],
                )
                message = f"has a value for this subject {mend} it"
                first.queries.append(Problem(*place, subject, text, message, (table.name, name)))
    elif len(lost) and any(len(it.rows) for it in own) and not any(it.texts[name].where(bool).any() for it in own):
        first.query(name, f"has values {mend} them")


def leave_tests_not_done(part: Part) -> None:
    """In a wide file, a test whose cells are all missing was not done, however they say so."""
    entries = [part.texts[it].where(bool) & ~part.written[it].where(("", "NA").__contains__) for it in part.of_one_test]
    if entries:
        part.keep(np.any(entries, axis=0))
