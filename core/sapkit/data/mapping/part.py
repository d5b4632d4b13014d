"""Rows of a table that come from one file in one way."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from sapkit.data.mapping.study_toml import Source
from sapkit.data.readers.sheet import About, Sheet, Texts, folded, is_blank
from sapkit.errors import Problem
from sapkit.evaluate.cells import Elsewhere
from sapkit.evaluate.squeezing import taken
from sapkit.evaluate.values import Array
from sapkit.plan import Column, Input, Text


@dataclass(eq=False)
class Part:
    """A wide file gives a part for each of its tests or items. `rows` are its rows of the `sheet`.

    By declared name: `given` is the column, or its study-day form; `headers` the file's name for it; `written` its
    cells; `texts` the same in the table's own codes, with "" for missing; `doubts` the query for a cell with such a
    text; and `elsewhere` the cells of one that was joined from other rows. `joins` are still to be joined.
    """

    table: Input
    sheet: Sheet
    source: Source
    rows: Array
    synthetic: bool = False
    given: dict[str, Column] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    written: dict[str, Texts] = field(default_factory=dict)
    texts: dict[str, Texts] = field(default_factory=dict)
    doubts: dict[str, dict[str, str]] = field(default_factory=dict)
    elsewhere: dict[str, Elsewhere] = field(default_factory=dict)
    joins: list[Part] = field(default_factory=list)
    strangers: list[Problem] = field(default_factory=list)  # joined rows of subjects whom it does not have
    of_one_test: list[str] = field(default_factory=list)  # in a wide file, the columns that only this part reads
    matched: set[int] = field(default_factory=set)  # of a joined part, the rows that found a record
    absent: set[str] = field(default_factory=set)
    errors: list[Problem] = field(default_factory=list)
    queries: list[Problem] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.file, self.maker, self.lines = self.sheet.file, self.sheet.maker, taken(self.sheet.lines, self.rows)

    def about(self, name: str) -> About:
        return self.sheet.about.get(folded(self.headers[name])) or About()

    def unread(self) -> dict[str, str]:
        """The headers of the file's other columns, by their folded form."""
        read = {folded(header) for name, header in self.headers.items() if name not in self.elsewhere}
        return {key: header for key, header in self.sheet.headers.items() if key not in read}

    def cells(self, key: str) -> Texts:
        """Those of any column of the file."""
        return self.sheet.columns[key].take(self.rows).map(lambda text: "" if is_blank(text) else text)

    def keep(self, positions: Array) -> None:
        self.rows, self.lines = taken(self.rows, positions), taken(self.lines, positions)
        self.written = {name: it.take(positions) for name, it in self.written.items()}
        self.texts = {name: it.take(positions) for name, it in self.texts.items()}

    def place(self, position: int | np.integer, name: str) -> tuple[str, int, str]:
        """A cell's file, row and header."""
        if name in self.elsewhere:
            return self.elsewhere[name].place(position)
        return self.file, int(self.lines[position]), self.headers.get(name, name)

    def problem(self, position: int | np.integer, name: str, message: str) -> Problem:
        subject, value = (self.texts.get(self.table.subject), self.written.get(name))
        own_id, text = ("" if it is None else it[position] for it in (subject, value))
        return Problem(*self.place(position, name), own_id, text, message, (self.table.name, name))

    def query(self, name: str, message: str) -> None:
        """On a column as a whole."""
        self.queries.append(Problem(self.file, column=self.headers[name], message=message))

    def placed(self, problem: Problem) -> Problem:
        """With the table and column that it is about."""
        if problem.field[0]:
            return problem
        name = next((name for name, header in self.headers.items() if header == problem.column), "")
        return replace(problem, field=(self.table.name, name))

    def doubtful_cells(self) -> Iterator[Problem]:
        for name, doubts in ((name, it) for name, it in self.doubts.items() if it):
            for position in np.flatnonzero(self.written[name].where(doubts.__contains__)):
                yield self.problem(position, name, doubts[self.written[name][position]])


def sequence_column(table: Input) -> Column:
    return Text(f"{table.name}SEQ", "Sequence number")
