"""Listings: a line for each subject or record."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from sapkit import stats
from sapkit.evaluate.grouping import ranks
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, Values
from sapkit.exhibit.exhibit import Exhibit
from sapkit.exhibit.lines import Line, header
from sapkit.exhibit.results import Recorder
from sapkit.outputs.table_and_figure import blank_exhibit
from sapkit.plan import Output, Variable
from sapkit.plan.expression import common_table


@dataclass(eq=False)
class Listing(Output):
    """The `columns`, after the subject and arm, on the records `where` a condition holds.

    Lines go by arm and subject, then by `order`. Numbers are rounded to two decimals, or four below 0.1.
    """

    _: KW_ONLY
    columns: Sequence[Variable]
    order: Sequence[Variable] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        common_table([self.where, *self.columns, *self.order])

    def compute(self, study: Study) -> Exhibit:
        exhibit, table = blank_exhibit(self, study), common_table([self.where, *self.columns, *self.order])
        exhibit.stub, exhibit.is_listing = "Subject", True
        arm = study.plan.trial.arm_of(exhibit.population.as_treated)
        columns = [*([arm.named("ARM", "Arm")] if len(arm.levels or ()) > 1 else []), *self.columns]
        rows = np.flatnonzero(study.on(table, exhibit.population.where).data & study.on(table, self.where).data)
        subject = study.subject_of(table)[rows]
        keys = [ranks(study.on(table, variable).data[rows]) for variable in [arm, *self.order, *self.columns]]
        order = np.lexsort([*reversed(keys[1:]), subject, keys[0]])

        # Each header is distinct, even where two columns have one label.
        headers = [header((variable.label, *[""] * number)) for number, variable in enumerate(columns)]
        exhibit.ranks = {it: number for number, it in enumerate(headers)}
        texts = [_texts(study, variable, study.on(table, variable), rows[order]) for variable in columns]
        for name, *cells in zip(study.subjects[subject[order]], *texts, strict=True):
            exhibit.lines.append(Line(name, cells={it: (text,) for it, text in zip(headers, cells, strict=True)}))
        if not len(rows):
            exhibit.lines.append(Line("xx", cells=dict.fromkeys(headers, ("xx",))) if study.shells else Line("None"))
        Recorder(exhibit.results, "LISTING").count("lines", subject[order])
        return exhibit


def _texts(study: Study, variable: Variable, values: Values, rows: Array) -> list[str]:
    data = values.data[rows].tolist()
    if variable.kind == "category":
        return [(variable.levels or {}).get(code, code) for code in data]
    if variable.kind == "condition":
        return ["Yes" if holds else "No" for holds in data]
    if variable.kind == "number":
        return [study.text(stats.sas_round(value, 0.0001 if abs(value) < 0.1 else 0.01), "number") for value in data]
    # A partial date is shown as it was recorded.
    cells = [study.cells[cell] for cell in values.traced[rows]]
    return [cell.text if cell.imputed else study.text(day, "date") for cell, day in zip(cells, data, strict=True)]
