"""The CSV files of a run folder."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from sapkit.data.sheet import SYNTHETIC_MARK
from sapkit.derive.time_to_event import EVENT, Outcomes
from sapkit.outputs.exhibit import Exhibit
from sapkit.plan import Dataset, Endpoint, Variable
from sapkit.plan.study import Study, number_text
from sapkit.plan.values import Array, Kind, Rows
from sapkit.render.delimited import to_csv

RESULT_COLUMNS = ("output", "population", "variable", "level", "by", "group", "statistic", "value", "note")
QUERY_COLUMNS = ("file", "row", "column", "subject", "value", "message")
ADTTE_COLUMNS = (
    *("USUBJID", "PARAMCD", "PARAM", "STARTDT", "ADT", "ADTF", "AVAL", "CNSR", "CAUSE"),
    *("EVNTDESC", "SRCDOM", "SRCVAR", "SRCSEQ", "SRCFILE", "SRCROW", "NOTE"),
    *("DERADT", "DERAVAL", "DERCAUSE", "DERDESC"),
)


def results_csv(exhibits: Iterable[Exhibit]) -> bytes:
    rows = (
        (exhibit.output.name, exhibit.population.name, *result.key, number_text(result.value), result.note)
        for exhibit in exhibits
        for result in exhibit.results.values()
    )
    return to_csv(RESULT_COLUMNS, rows)


def queries_csv(study: Study) -> bytes:
    rows = ((it.file, str(it.row or ""), it.column, it.subject, it.value, it.message) for it in sorted(study.queries))
    return to_csv(QUERY_COLUMNS, rows)


def adsl_csv(study: Study, columns: Mapping[str, Variable]) -> bytes:
    texts = [_texts(study, study[variable].data, variable.kind) for variable in columns.values()]
    return _dataset_csv(study, ["USUBJID", *columns], zip(study.subjects, *texts, strict=True))


def dataset_csv(study: Study, dataset: Dataset) -> bytes:
    rows: Rows = study[dataset]
    texts = [_texts(study, rows.columns[name].data, variable.kind) for name, variable in dataset.variables.items()]
    return _dataset_csv(study, ["USUBJID", *dataset.variables], zip(study.subjects[rows.subject], *texts, strict=True))


def adtte_csv(study: Study, endpoints: Sequence[Endpoint]) -> bytes:
    rows = []
    for endpoint in endpoints:
        outcomes: Outcomes = study[endpoint]
        cells, adjudicated = outcomes.end.traced, outcomes.adjudicated
        for subject in np.flatnonzero(outcomes.start.known):
            start, end, cause = outcomes.start.data[subject], outcomes.end.data[subject], outcomes.cause[subject]
            cell = study.cells[cells[subject]]
            row = str(cell.row or "")
            timing = study.text(start, "date"), study.text(end, "date"), cell.imputed, number_text(end - start + 1)
            status = str(int(cause != EVENT)), str(cause), outcomes.description[subject]
            source = cell.domain, cell.variable, cell.sequence or row, cell.file, row, outcomes.note[subject]
            derived = _derived(study, outcomes, subject) if adjudicated[subject] else ("",) * 4
            rows.append((study.subjects[subject], endpoint.name, endpoint.label, *timing, *status, *source, *derived))
    return _dataset_csv(study, ADTTE_COLUMNS, sorted(rows, key=lambda row: row[0]))


def _derived(study: Study, outcomes: Outcomes, subject: int | np.integer) -> tuple[str, str, str, str]:
    """The outcome that an adjudication overrode."""
    rules = outcomes.derived or outcomes
    end, days = rules.end.data[subject], rules.end.data[subject] - rules.start.data[subject] + 1
    return study.text(end, "date"), number_text(days), str(rules.cause[subject]), rules.description[subject]


def overrides(study: Study, endpoints: Sequence[Endpoint]) -> list[tuple[str, ...]]:
    """For the report: each adjudication's subject, endpoint, derived and final outcomes, and reason."""
    rows = []
    for endpoint in endpoints:
        outcomes: Outcomes = study[endpoint]
        for subject in np.flatnonzero(outcomes.adjudicated):
            date, days, _, description = _derived(study, outcomes, subject)
            end = outcomes.end.data[subject]
            day = end - outcomes.start.data[subject] + 1
            final = f"{outcomes.description[subject]}, {study.text(end, 'date')} (day {day:g})"
            rows.append(
                (
                    study.subjects[subject],
                    endpoint.name,
                    f"{description}, {date} (day {days})",
                    final,
                    outcomes.note[subject],
                )
            )
    return sorted(rows)


def _texts(study: Study, data: Array, kind: Kind) -> Array:
    if kind == "category":
        return data
    distinct, position = np.unique(data, return_inverse=True)
    return np.array([study.text(value, kind) for value in distinct], dtype=object)[position]


def _dataset_csv(study: Study, header: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
    if study.synthetic:
        return to_csv([*header, SYNTHETIC_MARK], ((*row, "Y") for row in rows))
    return to_csv(header, rows)
