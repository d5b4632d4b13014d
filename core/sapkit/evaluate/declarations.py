"""Computes the declarations of `sapkit.plan`: variables, datasets, settings and checks."""

from __future__ import annotations

from functools import singledispatch
from typing import Any

import numpy as np

from sapkit.errors import PlanError
from sapkit.evaluate.frames import from_frame, to_frame, to_series
from sapkit.evaluate.grouping import crossed, ranks
from sapkit.evaluate.study import Study, chosen, evaluate
from sapkit.evaluate.values import MadeFrom, Rows, Values
from sapkit.plan import Check, Choice, Derivation, Extract, Input, Reading, Variable
from sapkit.plan.expression import Expression, Operation
from sapkit.plan.variable import as_condition


@singledispatch
def operate(operation: Operation, variable: Expression, study: Study) -> Values:
    """The values of the `variable` that an operation makes."""
    raise NotImplementedError(type(operation).__name__)


@evaluate.register
def _variable(variable: Expression, study: Study) -> Values:
    return operate(variable.operation, variable, study).packed()


@evaluate.register
def _setting(reading: Reading, study: Study) -> str:
    return study.settings.readings.get(reading.name, next(iter(reading.options), ""))


@evaluate.register(Choice)
def _choice(choice: Choice[Any], study: Study) -> Any:
    return chosen(study, choice)


@evaluate.register
def _check(check: Check, study: Study) -> None:
    rows = study[as_condition(check.where)].data
    if rows.any():
        primary = study.stakes.of_check(check.where, check.primary)
        study.query(check.where.table, rows, check.message, column=check.column, refuse=check.refuse, primary=primary)


@evaluate.register
def _input(table: Input, study: Study) -> Rows:
    if table.name not in study.inputs:
        raise PlanError(f"{table.name} was not read, because no declaration says that it needs it.")
    return study.inputs[table.name]


@evaluate.register
def _derivation(dataset: Derivation, study: Study) -> Rows:
    needed = [study.plan.resolve(need) for need in dataset.arguments]
    arguments = (to_series(study, it) if isinstance(it, Variable) else to_frame(study, it) for it in needed)
    rows = from_frame(study, dataset.function(*arguments), dataset.columns, dataset.name)
    if dataset.one_per_subject and len(set(rows.subject)) < len(rows.subject):
        twice = study.subjects[np.bincount(rows.subject, minlength=len(study.subjects)) > 1]
        raise PlanError(f"{dataset.name} must have one row for each subject, but repeats {', '.join(twice[:10])}.")
    return rows


@evaluate.register
def _extract(dataset: Extract, study: Study) -> Rows:
    table = dataset.table
    assert table is not None
    source: Rows = study[table]
    rows = np.flatnonzero(study.on(table, dataset.where).data)
    if dataset.keys:
        groups = crossed(source.subject, *(study.on(table, key) for key in dataset.keys))
        rows = rows[np.unique(groups[rows], return_index=True)[1]]
    columns = {variable.name: study.on(table, variable).take(rows) for variable in dataset.sources}
    # Sorting by content makes the dataset the same, whatever the order of the export's rows.
    order = np.lexsort([*(ranks(values) for values in reversed(columns.values())), source.subject[rows]])
    columns = {name: values.take(order) for name, values in columns.items()}
    origin = None if source.origin is None else source.origin[rows][order]
    return Rows(source.subject[rows][order], columns, source.file, origin, MadeFrom(table, rows[order]))
