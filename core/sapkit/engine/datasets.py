"""The analysis datasets as labelled columns, to be written as CSV or XPT or returned as frames."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from sapkit.data.readers.sheet import SYNTHETIC_MARK
from sapkit.derive.adtte import adtte_columns
from sapkit.derive.time_to_event import EVENT, Outcomes
from sapkit.evaluate.frames import plain
from sapkit.evaluate.squeezing import blocks, factorized
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, Rows, Values, looked_up, text_array
from sapkit.plan import Dataset, Endpoint, Variable
from sapkit.plan.node import Kind
from sapkit.render.csv_text import columns_to_csv, to_csv

if TYPE_CHECKING:
    import pandas as pd

BLIND_MARK = "DUMMYARM"


@dataclass(frozen=True)
class Field:
    label: str
    kind: Kind
    values: Values


@dataclass(frozen=True)
class DataTable:
    label: str
    study: Study
    subject: Array
    own: Mapping[str, Field]

    @property
    def fields(self) -> dict[str, Field]:
        """With the subject first, and last the marks that must travel with every copy."""
        marks = {SYNTHETIC_MARK: self.study.synthetic, BLIND_MARK: self.study.blind}
        labels = {SYNTHETIC_MARK: "Simulated, and not the trial's data", BLIND_MARK: "The arms are dummies"}
        flags = {
            name: Field(labels[name], "condition", Values(np.ones(len(self.subject), bool)))
            for name in marks
            if marks[name]
        }
        return {
            "USUBJID": Field("Subject", "category", looked_up(self.study.subjects, self.subject)),
            **self.own,
            **flags,
        }

    def csv(self) -> bytes:
        return b"".join(self.csv_pieces())

    def csv_pieces(self) -> Iterator[bytes]:
        fields = self.fields
        yield to_csv(list(fields), [])
        for rows in blocks(len(self.subject)):
            yield columns_to_csv([self._texts(it, rows) for it in fields.values()])

    def _texts(self, field: Field, rows: slice) -> tuple[list[str], Array]:
        data = field.values.at(rows)
        distinct, codes = factorized(data if field.kind == "category" else data.astype(float))
        return [self.study.text(it, field.kind) for it in distinct.tolist()], codes

    def frame(self) -> pd.DataFrame:
        import pandas as pd

        def column(field: Field) -> Array:
            data = field.values.data
            if field.kind == "date" and self.study.study_days:
                return data + (data >= 0)
            return self.study.texts(data, "condition") if field.kind == "condition" else plain(Values(data), field.kind)

        return pd.DataFrame({name: column(field) for name, field in self.fields.items()})


def subject_table(study: Study, columns: Mapping[str, Variable]) -> DataTable:
    fields = {name: Field(study.plan.label_of(name), it.kind, study[it]) for name, it in columns.items()}
    return DataTable("Subjects", study, np.arange(len(study.subjects)), fields)


def record_table(study: Study, dataset: Dataset) -> DataTable:
    rows: Rows = study[dataset]
    fields = {name: Field(it.label, it.kind, rows.columns[name]) for name, it in dataset.variables.items()}
    return DataTable(dataset.label, study, rows.subject, fields)


def endpoint_table(study: Study, endpoints: Sequence[Endpoint], unsourced: Sequence[Endpoint] = ()) -> DataTable:
    """The rows of an `unsourced` endpoint do not say which record decided."""
    parts = [_endpoint_columns(study, endpoint, endpoint in unsourced) for endpoint in endpoints]
    subject = np.tile(np.arange(len(study.subjects)), len(parts))
    has_row = np.flatnonzero(np.concatenate([np.empty(0, bool), *(study[it].start.known for it in endpoints)]))
    rows = has_row[np.argsort(subject[has_row], kind="stable")]
    fields = {
        name: Field(
            label,
            kind,
            Values(
                np.concatenate([np.empty(0, object if kind == "category" else float), *(it[name] for it in parts)])[
                    rows
                ]
            ),
        )
        for name, (label, kind) in adtte_columns(endpoints).items()
    }
    return DataTable("Times to events", study, subject[rows], fields)


def sources_of(study: Study, cells: Array) -> dict[str, Array]:
    """A blind run names the table alone: an export may be sorted by arm, or have a file for each."""
    found = study.cells.describe(cells)
    if study.blind:
        found |= {"file": found["domain"], "column": found["variable"], "row": np.full(len(cells), np.nan)}
        found["sequence"][:] = ""
    return found


def _endpoint_columns(study: Study, endpoint: Endpoint, unsourced: bool) -> dict[str, Array]:
    outcomes: Outcomes = study[endpoint]
    size, derived = len(study.subjects), outcomes.derived or outcomes
    cells = sources_of(study, outcomes.end.traced)
    source = {
        "EVNTDESC": outcomes.description,
        "SRCDOM": cells["domain"],
        "SRCVAR": cells["variable"],
        "SRCSEQ": np.where(cells["sequence"] == "", study.texts(cells["row"], "number"), cells["sequence"]),
        "SRCFILE": cells["file"],
        "SRCROW": cells["row"],
        "NOTE": np.where(outcomes.adjudicated & study.blind, "The reason is withheld", outcomes.note),
        "DERDESC": Values(derived.description).where(outcomes.adjudicated).data,
    }
    if unsourced:
        source = {name: Values(data).where(np.zeros(size, bool)).data for name, data in source.items()}
        source["EVNTDESC"] = text_array(["Censored", "Event", "Competing event"])[outcomes.cause]
    before = {"DERADT": derived.end.data, "DERAVAL": derived.days, "DERCAUSE": derived.cause}
    return source | {
        "PARAMCD": text_array([endpoint.name] * size),
        "PARAM": text_array([endpoint.label] * size),
        "STARTDT": outcomes.start.data,
        "ADT": outcomes.end.data,
        "ADTF": cells["imputed"],
        "AVAL": outcomes.days,
        "CNSR": (outcomes.cause != EVENT) * 1.0,
        "CAUSE": outcomes.cause * 1.0,
        **{name: np.where(outcomes.adjudicated, data, np.nan) for name, data in before.items()},
    }
