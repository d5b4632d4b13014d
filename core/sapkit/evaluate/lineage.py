"""Follows values back through their rules, to the cells that made them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import singledispatch
from typing import NamedTuple

import numpy as np

from sapkit.evaluate.across_records import groups_of
from sapkit.evaluate.grouping import members
from sapkit.evaluate.squeezing import expanded
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, MadeFrom
from sapkit.plan import Dataset, Extract, Input
from sapkit.plan import operations as op
from sapkit.plan.expression import Expression, Opaque, Operation, common_table
from sapkit.plan.node import Node, Records


class Trail(NamedTuple):
    """Pairs of an item, which is the number of a value being traced, and a row that it rests on."""

    items: Array
    rows: Array

    def where(self, holds: Array) -> Trail:
        """`holds` has an answer for every row."""
        kept = holds[self.rows]
        return Trail(self.items[kept], self.rows[kept])

    def to(self, rows: Array) -> Trail:
        """`rows` has another row for every row, or -1."""
        kept = self.where(rows >= 0)
        return Trail(kept.items, rows[kept.rows])

    def among(self, own: Array, groups: Array) -> Trail:
        """Each row's `own` group, spread over the rows that have it in `groups`."""
        asker, rows = members(groups, own[self.rows])
        return Trail(self.items[asker], rows)

    def back(self, made_from: MadeFrom) -> Trail:
        return (
            self.to(made_from.own)
            if made_from.groups is None
            else self.among(made_from.own, expanded(made_from.groups))
        )


class Column(NamedTuple):
    """With no `name`, it stands for the record as a whole."""

    dataset: Records
    name: str


# Where a trail ends: a column, an endpoint, a variable that has an account of its own, or a remark.
End = Column | Node | str
_ENOUGH = 10  # records, where a rule asks only whether there is one
_Steps = Iterator[tuple[End, Trail]]


def lineage(study: Study, roots: Iterable[tuple[Expression, Trail]], named: Collection[Node]) -> dict[End, Trail]:
    """The rows on which each item rests. A trail stops at any `named` variable but its own root."""
    waiting: dict[Node, list[Trail]] = defaultdict(list)
    ends: dict[End, list[Trail]] = defaultdict(list)
    for root, trail in roots:
        waiting[root].append(trail)
    for variable in reversed(study.plan.closure(list(waiting))):
        if isinstance(variable, Expression) and variable in waiting:
            for part, trail in _steps(variable.operation, variable, _joined(waiting.pop(variable)), study):
                if len(trail.rows) and isinstance(part, Expression) and part not in named:
                    waiting[part].append(trail)
                elif len(trail.rows):
                    ends[part].append(trail)
    return {end: _joined(trails) for end, trails in ends.items()}


def _joined(trails: list[Trail]) -> Trail:
    items, rows = (np.concatenate(it).astype(np.int64) for it in zip(*trails, strict=True))
    if len(trails) == 1 or not len(rows):
        return Trail(items, rows)
    pairs = np.sort(items << 32 | rows)
    pairs = pairs[np.append(True, pairs[1:] != pairs[:-1])]
    return Trail(pairs >> 32, pairs & 0xFFFFFFFF)


def _beside(study: Study, table: Records | None, trail: Trail, *parts: Expression) -> _Steps:
    """Parts that lie on the same rows, or on their subjects."""
    for part in parts:
        yield part, trail if part.table is table else trail.to(study.subject_of(table))


@singledispatch
def _steps(it: Operation, variable: Expression, trail: Trail, study: Study) -> _Steps:
    yield from _beside(study, variable.table, trail, *(own for own in variable.needs() if isinstance(own, Expression)))


@_steps.register
def _after_the_cutoff(it: op.Uncut, variable: Expression, trail: Trail, study: Study) -> _Steps:
    yield from ()


@_steps.register
def _opaque(it: Opaque, variable: Expression, trail: Trail, study: Study) -> _Steps:
    """Code may have read any of the subject's records."""
    subject = study.subject_of(variable.table)
    for need in map(study.plan.resolve, it.uses):
        if isinstance(need, Expression) and need.table in (None, variable.table):
            yield from _beside(study, variable.table, trail, need)
        elif isinstance(need, Expression):
            yield need, trail.among(subject, study.subject_of(need.table))
        elif isinstance(need, Records):
            yield Column(need, ""), trail.among(subject, study.subject_of(need))


@_steps.register
def _column(it: op.ColumnOf, variable: Expression, trail: Trail, study: Study) -> _Steps:
    trail = trail if variable.table is not None else trail.to(expanded(study.chosen_rows[variable]))
    made_from, is_derived = study[it.dataset].made_from, not isinstance(it.dataset, Input)
    rule = it.dataset.derived_as()[1].get(it.column) if isinstance(it.dataset, Dataset) and is_derived else None
    if isinstance(rule, Expression) and made_from and made_from.groups is None:
        yield from _beside(study, made_from.table, trail.back(made_from), rule)
    else:
        yield Column(it.dataset, it.column), trail


@_steps.register
def _every_record(it: op.EveryRecord, variable: Expression, trail: Trail, study: Study) -> _Steps:
    if isinstance(it.dataset, Extract):
        yield from _beside(study, it.dataset.table, trail.back(study[it.dataset].made_from), it.dataset.where)
    else:
        yield Column(it.dataset, ""), trail


@_steps.register
def _outcome(it: op.OutcomeOf, variable: Expression, trail: Trail, study: Study) -> _Steps:
    yield it.endpoint, trail


@_steps.register
def _is_listed(it: op.IsListed, variable: Expression, trail: Trail, study: Study) -> _Steps:
    yield it.value, trail


@_steps.register
def _join(it: op.Join, variable: Expression, trail: Trail, study: Study) -> _Steps:
    """Of "A and B" that is false, the side that is false made it so."""
    for side in (it.left, it.right):
        decides = study.on(variable.table, side).data == study[variable].data
        yield from _beside(study, variable.table, trail.where(decides), side)


@_steps.register
def _where(it: op.Where, variable: Expression, trail: Trail, study: Study) -> _Steps:
    yield from _beside(study, variable.table, trail.where(study.on(variable.table, it.condition).data), it.value)
    yield from _beside(study, variable.table, trail, it.condition)


@_steps.register
def _in_turn(it: op.Choose | op.Case, variable: Expression, trail: Trail, study: Study) -> _Steps:
    for option in it.options if isinstance(it, op.Choose) else it.conditions.values():
        yield from _beside(study, variable.table, trail, option)
        if isinstance(it, op.Case) or it.which == "first known":
            trail = trail.where(~study.on(variable.table, option).known)


@_steps.register
def _compare(it: op.Compare, variable: Expression, trail: Trail, study: Study) -> _Steps:
    count, limit = it.left.operation, it.right.operation
    is_with_zero = isinstance(limit, op.Constant) and limit.value == 0
    if not (is_with_zero and isinstance(count, op.Aggregate) and count.function == "count"):
        yield from _beside(study, variable.table, trail, it.left, it.right)
        return
    groups, size = groups_of(study, count.value, count.per)
    own = groups if count.per else np.arange(size)
    asker, rows = members(np.where(study[count.value].known, groups, -1), own[trail.rows], _ENOUGH + 1)
    rank = np.arange(len(asker)) - np.searchsorted(asker, asker)
    yield count.value, Trail(trail.items[asker[rank < _ENOUGH]], rows[rank < _ENOUGH])
    more = trail.items[asker[rank == _ENOUGH]]
    yield "and other records that meet the same condition", Trail(more, np.zeros_like(more))


@_steps.register
def _aggregate(it: op.Aggregate, variable: Expression, trail: Trail, study: Study) -> _Steps:
    groups, size = groups_of(study, it.value, it.per)
    counted = study[it.value].known | (it.function == "total")
    yield it.value, trail.among(groups if it.per else np.arange(size), np.where(counted, groups, -1))


@_steps.register
def _one_record(it: op.Select | op.OnEarliestRow, variable: Expression, trail: Trail, study: Study) -> _Steps:
    parts = [it.value, it.by] if isinstance(it, op.Select) else [it.value]
    yield from _beside(study, it.value.table, trail.to(expanded(study.chosen_rows[variable])), *parts)


@_steps.register
def _matching(it: op.Matching, variable: Expression, trail: Trail, study: Study) -> _Steps:
    there = [it.value, *(other for _, other in it.pairs)]
    yield from _beside(study, common_table(there), trail.to(expanded(study.chosen_rows[variable])), *there)
    yield from _beside(study, variable.table, trail, *(own for own, _ in it.pairs))
