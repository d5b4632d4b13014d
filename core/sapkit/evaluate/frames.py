"""To and from pandas, for a plugin's own functions. pandas is imported here only when one runs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from sapkit.errors import PlanError
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, Rows, Values, text_array
from sapkit.plan.columns import Column
from sapkit.plan.variable import Variable

if TYPE_CHECKING:
    import pandas as pd


def to_frame(study: Study, dataset: Any) -> pd.DataFrame:
    import pandas as pd

    rows: Rows = study[dataset]
    columns = {name: plain(rows.columns[name], variable.kind) for name, variable in dataset.variables.items()}
    return pd.DataFrame({"USUBJID": study.subjects[rows.subject], **columns})


def to_series(study: Study, variable: Variable) -> pd.Series:
    import pandas as pd

    index = pd.Index(study.subjects[study.subject_of(variable.table)], name="USUBJID")
    return pd.Series(plain(study[variable], variable.kind), index, name=variable.name or None)


def plain(values: Values, kind: str) -> Array:
    if kind == "date":
        days = np.where(values.known, values.data, 0).astype("int64").astype("datetime64[D]")
        return np.where(values.known, days, np.datetime64("NaT", "D")).astype("datetime64[s]")
    return np.where(values.known, values.data, None) if kind == "category" else values.data.copy()  # type: ignore[call-overload]


def from_frame(study: Study, frame: pd.DataFrame, columns: Sequence[Column], name: str) -> Rows:
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise PlanError(f"The function of {name} must return a DataFrame, not a {type(frame).__name__}.")
    if "USUBJID" not in frame.columns:
        frame = frame.reset_index()
    absent = [column for column in ["USUBJID", *(column.name for column in columns)] if column not in frame.columns]
    if absent:
        raise PlanError(f"The frame returned for {name} lacks {', '.join(absent)}.")
    subject = pd.Index(study.subjects).get_indexer(frame["USUBJID"])
    if (subject < 0).any():
        raise PlanError(f"{name} has a row for {frame['USUBJID'][subject < 0].iloc[0]!r}, who is not a subject.")
    return Rows(subject, {column.name: Values(_typed(frame[column.name], column, name)) for column in columns})


def _typed(series: pd.Series, column: Column, name: str) -> Array:
    import pandas as pd

    if column.kind == "number":
        return series.to_numpy(dtype=float, na_value=np.nan)
    if column.kind == "date":
        if series.dtype.kind in "iuf" and series.notna().any():
            raise PlanError(f"{name}.{column.name} is declared as a date, but holds numbers.")
        return (pd.to_datetime(series) - pd.Timestamp(0)).dt.days.to_numpy(dtype=float, na_value=np.nan)
    if series.dtype.kind == "b":
        series = series.map({True: "Y", False: "N"})
    codes = text_array(["" if pd.isna(value) else str(value) for value in series])
    if column.labels is not None and (unknown := set(codes) - {"", *column.labels}):
        raise PlanError(f"{name}.{column.name} holds {sorted(unknown)}; expected {column.expected}.")
    return codes
