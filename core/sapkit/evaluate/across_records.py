"""Computes the operations that look at several records."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sapkit.errors import Problem
from sapkit.evaluate.declarations import operate
from sapkit.evaluate.grouping import crossed, narrow_crossed, narrow_ranks, pick, totals
from sapkit.evaluate.squeezing import squeezed
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, Rows, Values, looked_up, stacked
from sapkit.plan import operations as op
from sapkit.plan.expression import Expression, common_table


def groups_of(study: Study, value: Expression, per: Sequence[Expression]) -> tuple[Array, int]:
    """The group of each of the value's records, and the number of groups. With no `per`, they are the subjects."""
    subject = study.subject_of(value.table)
    if not per:
        return subject, len(study.subjects)
    groups = narrow_crossed(subject, *(study.on(value.table, key) for key in per))
    return groups, int(groups.max(initial=-1)) + 1


def _of_rows(study: Study, variable: Expression, values: Values, rows: Array) -> Values:
    study.chosen_rows[variable] = squeezed(rows.astype(np.int32, copy=False))
    return values.take(rows)


def _row_of_subject(it: op.ColumnOf, study: Study) -> Array:
    rows: Rows = study[it.dataset]
    return pick(rows.subject, len(study.subjects), np.ones(len(rows.subject), bool), ~rows.columns[it.column].known)


@operate.register
def _column(it: op.ColumnOf, variable: Expression, study: Study) -> Values:
    values: Values = study[it.dataset].columns[it.column]
    return values if variable.table is not None else _of_rows(study, variable, values, _row_of_subject(it, study))


def _earliest_row(it: op.OnEarliestRow, study: Study) -> Array:
    rows: Rows = study[it.dataset]
    dates = [rows.columns[name].data for name in it.dates]
    first_day = np.fmin.reduce([np.full(len(rows.subject), np.inf), *dates])
    content = (narrow_ranks(values) for values in rows.columns.values())  # so that the rows' order is no matter
    return pick(rows.subject, len(study.subjects), np.ones(len(first_day), bool), first_day, *content)


@operate.register
def _on_earliest_row(it: op.OnEarliestRow, variable: Expression, study: Study) -> Values:
    return _of_rows(study, variable, study[it.value], _earliest_row(it, study))


@operate.register
def _aggregate(it: op.Aggregate, variable: Expression, study: Study) -> Values:
    values, (groups, size) = study[it.value], groups_of(study, it.value, it.per)
    if it.function in ("count", "distinct"):
        rows = values.known
        if it.function == "distinct":
            rows = np.flatnonzero(rows)
            rows = rows[np.unique(crossed(groups[rows], values.at(rows)), return_index=True)[1]]
        found = np.bincount(groups[rows], minlength=size).astype(float)
    else:
        found, known = totals(groups, size, values.data)
        if it.function == "total":
            found[known < np.bincount(groups, minlength=size)] = np.nan
        if it.function == "mean":
            found /= np.maximum(known, 1)
    return looked_up(found, groups) if it.per else Values(found)


@operate.register
def _select(it: op.Select, variable: Expression, study: Study) -> Values:
    return _of_rows(study, variable, study[it.value], _selected(it, study))


def _selected(it: op.Select, study: Study) -> Array:
    table, (groups, size) = it.value.table, groups_of(study, it.value, it.per)
    values, key = study[it.value], study.on(table, it.by)
    order, value_order = _order(it.by, key) * (1 if it.which == "lowest" else -1), _order(it.value, values)
    usable = values.known & key.known
    chosen = pick(groups, size, usable, order, -value_order)
    rivals = (
        usable & (order == order[chosen][groups]) & (value_order != value_order[chosen][groups])
        if usable.any()
        else usable
    )
    message = f"{it.value.label} differs from another record's with the same {it.by.label}; the higher value was used"
    study.query(table, rivals, message)
    return chosen.astype(np.int32)[groups] if it.per else chosen


def _order(variable: Expression, values: Values) -> Array:
    if variable.levels is None:
        return narrow_ranks(values)
    position = {code: number for number, code in enumerate(variable.levels)}
    return values.mapped(lambda code: position.get(code, -1), np.int32).data


@operate.register
def _first_record(it: op.FirstRecord, variable: Expression, study: Study) -> Values:
    groups, size = groups_of(study, it.condition, it.per)
    first, is_first = pick(groups, size, study[it.condition].data), np.zeros(len(groups), bool)
    is_first[first[first >= 0]] = True
    return Values(is_first)


@operate.register
def _matching(it: op.Matching, variable: Expression, study: Study) -> Values:
    here, there = variable.table, common_table([it.value, *(other for _, other in it.pairs)])
    assert here is not None
    n, values = len(study.subject_of(here)), study.on(there, it.value)
    keys = [(study.on(here, own), study.on(there, other)) for own, other in it.pairs]
    subject = np.concatenate([study.subject_of(here), study.subject_of(there)], dtype=np.int32)
    group = narrow_crossed(subject, *(stacked(own, other) for own, other in keys))
    usable, order = values.known & np.all([other.known for _, other in keys], axis=0), narrow_ranks(values)
    least, most = (pick(group[n:], int(group.max(initial=-1)) + 1, usable, sign * order) for sign in (1, -1))
    disputed = np.append(order, 0)[least] != np.append(order, 0)[most]
    message = f"differs between records that match the same {here.name} record, so none of them was used"
    study.query(there, usable & disputed[group[n:]], message, column=it.value)
    return _of_rows(study, variable, values, np.where(disputed, -1, least).astype(np.int32)[group[:n]])


@operate.register
def _is_listed(it: op.IsListed, variable: Expression, study: Study) -> Values:
    listed = study[it.listed]
    if not listed.known.any() and not study.shells:
        file = "" if it.listed.table is None else study[it.listed.table].file
        study.refusals.add(Problem(file, message=f"has no row for: {it.listed.label}"))
    return Values(np.isin(study[it.value].data, listed.data[listed.known]))
