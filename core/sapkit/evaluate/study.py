"""A plan with its data: computes each declaration on demand, once."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import singledispatch
from typing import Any, NamedTuple, TypeVar

import numpy as np

from sapkit.errors import Problem
from sapkit.evaluate.cells import Cells
from sapkit.evaluate.grouping import pick
from sapkit.evaluate.memo import Memo
from sapkit.evaluate.squeezing import Squeezed
from sapkit.evaluate.values import EPOCH, Array, Rows, Values, date_text, number_text
from sapkit.locating import about
from sapkit.plan.declarations import Choice
from sapkit.plan.expression import Expression
from sapkit.plan.node import Kind, Node, Records
from sapkit.plan.operations import Called, Step
from sapkit.plan.plan import Plan
from sapkit.plan.stakes import Stakes, stakes_of

T = TypeVar("T")


@dataclass(frozen=True)
class ReportSettings:
    """The keys under [report] in study.toml."""

    status: str = ""
    dictionaries: Mapping[str, str] = field(default_factory=dict)
    signatures: Sequence[str] = ()
    bare_zeros: bool = False


@dataclass(frozen=True)
class Settings:
    """What study.toml says. `cutoff` is the day of the database lock, and `as_of` that of an earlier analysis."""

    cutoff: date | None = None
    readings: Mapping[str, str] = field(default_factory=dict)
    as_of: date | None = None
    report: ReportSettings = field(default_factory=ReportSettings)

    @property
    def cutoff_day(self) -> float:
        """The day on which the data end."""
        day = self.as_of or self.cutoff
        return np.nan if day is None else float((day - EPOCH).days)


class Correction(NamedTuple):
    """A cell that the corrections file changed, or a record that it set aside."""

    subject: str
    table: str
    file: str
    row: int
    column: str
    old: str
    new: str
    reason: str


@dataclass(eq=False)
class Study:
    """`subjects` holds the ids in sorted order; everything else refers to a subject by position in it.

    In an analysis as of a cut-off, `whole` is the study before the cut. Each of the `caveats` is a footnote for the
    outputs that use any of its declarations. A blind run sets `withholds`.
    """

    plan: Plan
    settings: Settings
    subjects: Array
    study_days: bool = False
    synthetic: bool = False
    blind: bool = False
    shells: bool = False
    notices: list[str] = field(default_factory=list)
    whole: Study | None = None
    caveats: dict[str, set[Node]] = field(default_factory=dict)
    withholds: Callable[[Node], bool] = lambda _: False
    inputs: dict[str, Rows] = field(default_factory=dict)
    file_hashes: dict[str, str] = field(default_factory=dict)  # of the files that were read
    export_hashes: dict[str, str] = field(default_factory=dict)  # of every table's file
    corrections: list[Correction] = field(default_factory=list)
    cells: Cells = field(default_factory=Cells)
    queries: set[Problem] = field(default_factory=set)
    refusals: set[Problem] = field(default_factory=set)
    # What was computed holds only for these rows, so a copy made by `replace` starts without it.
    chosen_rows: dict[Node, Squeezed] = field(default_factory=dict, init=False)  # of each variable that picks a record
    _computed: Memo = field(default_factory=Memo, init=False)
    _failed: dict[Node, Exception] = field(default_factory=dict, init=False)

    def __getitem__(self, node: Node) -> Any:
        if node in self._failed:
            raise self._failed[node]
        if node not in self._computed:
            try:
                self._computed[node] = evaluate(node, self)
            except Exception as error:
                self._failed[node] = about(node, error)
                raise
        return self._computed[node]

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256("".join(sorted(self.export_hashes.values())).encode()).hexdigest()[:16]

    @property
    def stakes(self) -> Stakes:
        return stakes_of(self.plan)

    def subject_of(self, table: Records | None) -> Array:
        return np.arange(len(self.subjects)) if table is None else self[table].subject

    def on(self, table: Records | None, variable: Expression) -> Values:
        """A variable's values on a dataset's records; a subject's value is repeated on each of theirs."""
        values: Values = self[variable]
        return values if variable.table is table else values.take(self.subject_of(table))

    def from_whole(self, values: Values) -> Values:
        """Values that `whole` has for each of its subjects, for those of this study."""
        return values if self.whole is None else values.take(np.searchsorted(self.whole.subjects, self.subjects))

    def query(
        self,
        table: Records | None,
        rows: Array,
        message: str,
        *,
        column: Expression | None = None,
        refuse: bool = False,
        primary: bool | None = None,
        general: bool = False,
    ) -> None:
        """Reports the marked records or subjects, with as much of their place in the export as is known."""
        if not rows.any():
            return
        subjects, source, positions = self.subject_of(table), table, np.arange(len(rows), dtype=np.int32)
        if table is None and column is not None:
            source = dataset_of(column)
            if source is not None:
                owners = self.subject_of(source)
                positions = pick(owners, len(self.subjects), np.ones(len(owners), dtype=bool))
        place: Rows | None = None if source is None else self[source]
        file = place.file if place and place.file else self[self.plan.trial.subjects].file
        values = None if column is None else self.on(table, column)
        for row in np.flatnonzero(rows):
            subject = self.subjects[subjects[row]]
            if values is not None and values.traced[row] >= 0:
                cell = self.cells[values.traced[row]]
                where, text, field = (cell.file, cell.row, cell.column), cell.text, (cell.domain, cell.variable)
            else:
                name = "" if column is None else column.name
                domain, where = "" if source is None else source.name, (file, 0, name)
                if place and place.origin is not None and positions[row] >= 0:
                    domain, *where = self.cells.locate(place.origin[positions[row]], name)  # type: ignore[assignment]
                text = "" if column is None or values is None else self.text(values.at(row), column.kind)
                field = domain, name
            problem = Problem(*where, subject, text, message, field, primary, general)
            (self.refusals if refuse else self.queries).add(problem)

    def texts(self, data: Array, kind: Kind) -> Array:
        if kind == "category":
            return data
        distinct, position = np.unique(data, return_inverse=True)
        return np.array([self.text(value, kind) for value in distinct.tolist()], dtype=object)[position]

    def text(self, value: Any, kind: Kind) -> str:
        """A value as the analysis datasets write it."""
        if kind == "condition":
            return "Y" if value else "N"
        if kind == "category":
            return str(value)
        if value != value:
            return ""
        if kind == "number":
            return number_text(value)
        if self.study_days:
            return str(int(value) + int(value >= 0))
        return date_text(value)


@singledispatch
def evaluate(node: Any, study: Study) -> Any:
    """Those of `sapkit.plan` have their evaluators beside this module; the layers above compute their own."""
    return node.compute(study)


def chosen(study: Study, argument: T | Choice[T]) -> T:
    return argument.values[study[argument.reading]] if isinstance(argument, Choice) else argument


def dataset_of(column: Expression) -> Records | None:
    """The dataset of which this is a column, under whatever term."""
    while isinstance(column.operation, Called | Step):
        column = column.operation.value
    return next((need for need in column.needs() if isinstance(need, Records)), None)
