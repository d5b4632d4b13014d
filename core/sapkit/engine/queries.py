"""The queries as a user gets them: one for each form, and first those that touch the primary result."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from sapkit.errors import Problem
from sapkit.evaluate.study import Study


def one_for_each_form(study: Study, problems: Iterable[Problem]) -> list[Problem]:
    ranked = [replace(it, primary=study.stakes.touches_primary(it)) for it in problems]
    specific = {(it.file, it.row, it.column, it.subject) for it in ranked if not it.general}
    forms: dict[object, list[Problem]] = {}
    for it in sorted(ranked, key=_rank):
        if not (it.general and (it.file, it.row, it.column, it.subject) in specific):
            form = study.cells.form_of(it.field[0], it.file, it.row) if it.row else None
            forms.setdefault(it if form is None else (it.file, it.subject, form), []).append(it)
    return sorted(map(_as_one, forms.values()), key=_rank)


def _rank(problem: Problem) -> tuple[bool, Problem]:
    return not problem.primary, problem


def _as_one(problems: Sequence[Problem]) -> Problem:
    kinds: dict[tuple[str, str], list[Problem]] = {}
    for it in problems:
        kinds.setdefault((it.column, it.kind), []).append(it)
    first, sentences = problems[0], []
    for own in kinds.values():
        it, rows = own[0], len({it.row for it in own})
        place = "" if it is first else f"Also, {f'in row {it.row}, ' * (it.row != first.row)}{it.column} "
        sentences.append(f"{place}{it.message}" + f" ({rows} rows of this form)" * (rows > 1))
    return replace(first, message=". ".join(sentences))


def summary(queries: Sequence[Problem]) -> str:
    """Their number, with that of the ones to look at first."""
    primary = sum(bool(it.primary) for it in queries)
    return f"{len(queries)}, of which {primary} touch{'es' * (primary == 1)} the primary result" if queries else "0"
