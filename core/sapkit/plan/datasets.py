"""Datasets: the tables of the export, and those derived from them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from sapkit.errors import PlanError, suggest
from sapkit.plan.columns import Column, Date
from sapkit.plan.frames import from_frame, to_frame, to_series
from sapkit.plan.node import Node
from sapkit.plan.values import Rows, Values, crossed, pick, ranks
from sapkit.plan.variable import Variable, as_condition

if TYPE_CHECKING:
    from sapkit.plan.study import Study


class Dataset(Node):
    """Rows that each belong to a subject. `dataset["COLUMN"]` is a variable."""

    def __init__(self, name: str, label: str, variables: Iterable[Variable] = ()) -> None:
        if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII):
            raise PlanError(f"A dataset's name is also a file name, so use letters, digits and _; got {name!r}.")
        self.name, self.label = name, label
        self.variables: dict[str, Variable] = {}
        for variable in variables:
            self._add(variable)

    def __getitem__(self, column: str) -> Variable:
        if column not in self.variables:
            raise PlanError(f"{self.name} has no column {column!r}. {suggest(column, self.variables)}")
        return self.variables[column]

    def __repr__(self) -> str:
        return f"<dataset {self.name}>"

    def compute(self, study: Study) -> Rows:
        raise NotImplementedError

    @property
    def records(self) -> Variable:
        """A condition that holds on every record, to count them or to select a subject who has any."""
        return Variable("condition", self, [self], lambda study: Values(np.ones(len(study[self].subject), bool)))

    def exists(self) -> Variable:
        """Whether the subject has a record here."""
        return self.records.any()

    def _add(self, like: Variable | Column, *, per_subject: bool = False) -> None:
        """Offers a column of the computed rows as a variable, described as `like` is."""
        name = like.name
        if not name or name in self.variables or name == "USUBJID":
            raise PlanError(f"Each column of {self.name} needs a name of its own; got {name!r}.")

        def compute(study: Study) -> Values:
            rows: Rows = study[self]
            values = rows.columns[name]
            if not per_subject:
                return values
            return values.take(pick(rows.subject, len(study.subjects), np.ones(len(values.data), bool), ~values.known))

        levels = like.labels if isinstance(like, Column) else like.levels
        table = None if per_subject else self
        self.variables[name] = Variable(like.kind, table, [self], compute, name=name, label=like.label, levels=levels)

    def _declare(self, columns: Sequence[Column], one_per_subject: bool) -> None:
        for column in columns:
            self._add(column, per_subject=one_per_subject or column.per_subject)


class Input(Dataset):
    """A table of the export, read from the file or sheet of that name unless study.toml names another.

    `key` lists the columns that, with the subject, identify a row. `every_subject`: nobody may lack a row.
    `optional`: the file may be absent, which is then reported as a query. `subject` names the id column, and is
    empty for a list that belongs to no subject.

    Of two different entries with one key, that with the `latest` or `earliest` value of this column is used; failing
    that, the values on which they agree are. A row with none of its `results` is no record, nor is one with a value
    that `nothing_if` lists for a column.

    With `several`, a table that gives one value for each subject may hold several rows: `table["COLUMN"]` is then
    that of the earliest row, and `table.each["COLUMN"]` lies on them all.
    """

    def __init__(
        self,
        name: str,
        label: str,
        columns: Sequence[Column],
        *,
        one_per_subject: bool = False,
        key: Sequence[str] = (),
        every_subject: bool = False,
        optional: bool = False,
        subject: str = "USUBJID",
        latest: str = "",
        earliest: str = "",
        results: Sequence[str] = (),
        nothing_if: Mapping[str, Sequence[str]] | None = None,
        several: bool = False,
    ) -> None:
        super().__init__(name, label)
        self.columns, self.one_per_subject, self.key = list(columns), one_per_subject, list(key)
        self.every_subject, self.optional, self.subject = every_subject, optional, subject
        self.latest, self.earliest, self.results, self.nothing_if = latest, earliest, results, nothing_if or {}
        self.several = several and one_per_subject
        self._declare(columns, one_per_subject and not several)
        self.each = dict(self.variables)
        if self.several:
            self.variables = {name: self._on_earliest_row(it) for name, it in self.each.items()}
        ends = [column.ends for column in columns if isinstance(column, Date)]
        for referenced in filter(None, [*key, *ends, latest, earliest, *results, *self.nothing_if]):
            self[referenced]

    def _on_earliest_row(self, column: Variable) -> Variable:
        def compute(study: Study) -> Values:
            rows: Rows = study[self]
            dates = [rows.columns[it.name].data for it in self.columns if it.kind == "date"]
            first_day = np.fmin.reduce([np.full(len(rows.subject), np.inf), *dates])
            content = (ranks(values.data) for values in rows.columns.values())  # so that the rows' order is no matter
            chosen = pick(rows.subject, len(study.subjects), np.ones(len(first_day), bool), first_day, *content)
            return rows.columns[column.name].take(chosen)

        details = {"name": column.name, "label": column.label, "levels": column.levels}
        return Variable(column.kind, None, [self, column], compute, **details)  # type: ignore[arg-type]

    @property
    def headers(self) -> list[str]:
        return [*filter(None, [self.subject]), *self.variables]

    def compute(self, study: Study) -> Rows:
        if self.name not in study.inputs:
            raise PlanError(f"{self.name} was not read, because no declaration says that it needs it.")
        return study.inputs[self.name]


class Derivation(Dataset):
    """A dataset made by a pandas function, for a rule that variables cannot express.

    `function` gets a frame for each dataset in `needs`, and a series indexed by USUBJID for each variable. It
    returns a frame with USUBJID and the declared `columns`.
    """

    def __init__(
        self,
        name: str,
        label: str,
        columns: Sequence[Column],
        function: Callable[..., Any],
        *,
        needs: Sequence[Dataset | Variable | str],
        one_per_subject: bool = False,
        readings: Sequence[Node] = (),
    ) -> None:
        super().__init__(name, label)
        self._columns, self._function, self._needs, self._readings = columns, function, needs, readings
        self._one_per_subject = one_per_subject
        self._declare(columns, one_per_subject)

    def needs(self) -> Iterable[Node | str]:
        return [*self._needs, *self._readings]

    def compute(self, study: Study) -> Rows:
        needed = [study.plan.resolve(need) for need in self._needs]
        frame = self._function(
            *(to_series(study, need) if isinstance(need, Variable) else to_frame(study, need) for need in needed)
        )
        rows = from_frame(study, frame, self._columns, self.name)
        if self._one_per_subject and len(set(rows.subject)) < len(rows.subject):
            twice = study.subjects[np.bincount(rows.subject, minlength=len(study.subjects)) > 1]
            raise PlanError(f"{self.name} must have one row for each subject, but repeats {', '.join(twice[:10])}.")
        return rows


class Extract(Dataset):
    """An analysis dataset of named variables that lie on one dataset's records.

    `where` selects the records. With `one_for_each`, each subject keeps one row for each combination of those
    variables, so the others should be constant within it, as the results of `per=` are.
    """

    def __init__(
        self,
        name: str,
        label: str,
        variables: Sequence[Variable],
        *,
        where: Variable,
        one_for_each: Sequence[Variable] = (),
    ) -> None:
        super().__init__(name, label, variables)
        self._sources, self._where, self._keys = variables, as_condition(where), one_for_each
        self._table = Variable.combine("condition", [where, *variables, *one_for_each], Values).table
        if self._table is None:
            raise PlanError(f"{name} has no record-level variable; return its variables themselves for adsl.csv.")

    def needs(self) -> Iterable[Node | str]:
        return [*self._sources, self._where, *self._keys]

    def needs_of(self, column: str) -> list[Node]:
        """What one column alone depends on."""
        return [*(it for it in self._sources if it.name == column), self._where, *self._keys]

    def compute(self, study: Study) -> Rows:
        assert self._table is not None
        source: Rows = study[self._table]
        chosen = np.flatnonzero(study.on(self._table, self._where).data)
        if self._keys:
            groups = crossed(source.subject, *(study.on(self._table, key).data for key in self._keys))
            chosen = chosen[np.unique(groups[chosen], return_index=True)[1]]
        columns = {variable.name: study.on(self._table, variable).take(chosen) for variable in self._sources}
        # Sorting by content makes the dataset the same, whatever the order of the export's rows.
        order = np.lexsort([*(ranks(values.data) for values in reversed(columns.values())), source.subject[chosen]])
        columns = {name: values.take(order) for name, values in columns.items()}
        origin = None if source.origin is None else source.origin[chosen][order]
        return Rows(source.subject[chosen][order], columns, source.file, origin)
