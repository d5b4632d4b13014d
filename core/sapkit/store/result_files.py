"""results.csv and queries.csv."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from sapkit.errors import Problem
from sapkit.evaluate.values import number_text
from sapkit.exhibit.exhibit import Exhibit
from sapkit.render.csv_text import csv_pieces

RESULT_COLUMNS = ("output", "population", "variable", "level", "by", "group", "statistic", "value", "note")
KEY_COLUMNS = RESULT_COLUMNS[:-2]
QUERY_COLUMNS = ("file", "row", "column", "subject", "value", "message", "primary")


def result_rows(exhibits: Iterable[Exhibit]) -> Iterator[tuple[str, ...]]:
    for exhibit in exhibits:
        names = exhibit.output.name, exhibit.population.name
        yield from [(*names, *it.key, number_text(it.value), it.note) for it in exhibit.results.values()]


def results_pieces(exhibits: Iterable[Exhibit]) -> Iterator[bytes]:
    return csv_pieces(RESULT_COLUMNS, result_rows(exhibits))


def results_csv(exhibits: Iterable[Exhibit]) -> bytes:
    return b"".join(results_pieces(exhibits))


def query_rows(queries: Iterable[Problem]) -> list[tuple[str, ...]]:
    return [
        (it.file, str(it.row or ""), it.column, it.subject, it.value, it.message, "Y" if it.primary else "N")
        for it in queries
    ]
