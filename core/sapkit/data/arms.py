"""The column of the arms: dummies in its place for a blind run, and the message when an export has none."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from sapkit.data.corrections import Corrections
from sapkit.data.mapping.part import Part
from sapkit.data.mapping.study_toml import Source
from sapkit.data.readers.sheet import Texts, folded
from sapkit.errors import PlanError, Problem
from sapkit.plan import Category, Input
from sapkit.plan.declarations import declared_levels
from sapkit.plan.plan import Plan

_MASKS = ("blind", "mask", "xx", "**", "dummy")
_HINT = "If the export is blind, add --blind"


def arm_column(plan: Plan) -> tuple[Input, Category] | None:
    """None unless the arm is one input column, under the same codes."""
    arm = plan.trial.arm
    used = set(plan.closure([arm]))
    found = [(table, it) for table in plan.inputs for it in table.columns if table.each[it.name] in used]
    if len(found) == 1 and isinstance(column := found[0][1], Category) and set(arm.levels or ()) <= set(column.labels):
        return found[0][0], column
    return None


def without_their_file(plan: Plan, table: Input, source: Source) -> Source:
    """A blind export lacks the list that a join would take the arms from."""
    if (found := arm_column(plan)) is None or found[0] is not table:
        return source
    return replace(source, join=[it for it in source.join if it.given - {table.subject} != {found[1].name}])


def without_their_corrections(plan: Plan, corrections: Corrections) -> Corrections:
    if (found := arm_column(plan)) is None:
        return corrections
    arm = folded(found[0].name), folded(found[1].name)
    return replace(
        corrections, entries=[it for it in corrections.entries if (folded(it.table), folded(it.column)) != arm]
    )


def explain_absence(plan: Plan, parts: Mapping[Input, Sequence[Part]]) -> None:
    if len(declared_levels(plan.trial.arm)) < 2 or (found := arm_column(plan)) is None:
        return
    table, column = found
    for part in parts.get(table, ()):
        header = _header(part, column)
        if column.name not in part.texts:
            part.errors = [
                replace(it, message=f"{it.message} {_HINT}") if it.column == header else it for it in part.errors
            ]
        elif len(part.lines) and _is_masked(set(map(folded, part.texts[column.name].counts())), column):
            part.errors.append(Problem(part.file, column=header, message=f"gives nobody's arm. {_HINT}"))
            del part.texts[column.name]


def _is_masked(texts: set[str], column: Category) -> bool:
    return all(it not in column.spellings and (not it or it.startswith(_MASKS)) for it in texts)


def _header(part: Part, column: Category) -> str:
    return part.headers.get(column.name, part.source.columns.get(column.name, column.name))


def deal_dummies(plan: Plan, parts: Mapping[Input, Sequence[Part]], seed: int) -> None:
    """Deals the arms out evenly, in an order that only the seed and the ids decide.

    Whatever the column holds is replaced, but for a level that is no arm, such as a screen failure.
    """
    if (found := arm_column(plan)) is None:
        raise PlanError("A blind run needs the arm to be one input column, under the same codes.")
    (table, column), arms = found, list(declared_levels(plan.trial.arm))
    own = [part for part in parts.get(table, ()) if table.subject in part.texts]
    others = {text for text, code in column.spellings.items() if code not in arms}
    recorded = [part.texts.get(column.name, Texts.repeated("", len(part.lines))) for part in own]
    no_arm = [texts.where(lambda text: folded(text) in others) for texts in recorded]
    ids = [part.texts[table.subject].array() for part in own]
    unallocated = {it for names, marked in zip(ids, no_arm, strict=True) for it in names[marked]}
    subjects = sorted(
        {it for names in ids for it in names} - unallocated - {""},
        key=lambda it: hashlib.sha256(f"{seed}/{it}".encode()).digest(),
    )
    dummy = {subject: arms[number % len(arms)] for number, subject in enumerate(subjects)}
    for part, names, texts, marked in zip(own, ids, recorded, no_arm, strict=True):
        header, dealt = _header(part, column), np.array([dummy.get(it, "") for it in names], dtype=object)
        headers = {header, *(it.source.columns.get(column.name) for it in part.joins)}
        part.errors = [it for it in part.errors if it.column not in headers and it.field[1] != column.name]
        part.queries = [it for it in part.queries if it.column not in headers and it.field[1] != column.name]
        part.elsewhere.pop(column.name, None)
        part.absent.discard(column.name)
        part.given[column.name], part.headers[column.name] = column, header
        part.texts[column.name] = part.written[column.name] = Texts.of(np.where(marked, texts.array(), dealt))
