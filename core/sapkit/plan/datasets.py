"""Datasets: the tables of the export, and those derived from them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from sapkit.errors import PlanError, suggest
from sapkit.plan import operations as op
from sapkit.plan.columns import Column, Date
from sapkit.plan.expression import Phrase, common_table
from sapkit.plan.node import Node, Records, is_reserved
from sapkit.plan.variable import Variable, as_condition


class Dataset(Records):
    """Rows that each belong to a subject. `dataset["COLUMN"]` is a variable."""

    def __init__(self, name: str, label: str, variables: Iterable[Variable] = ()) -> None:
        if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII):
            raise PlanError(f"A dataset's name is also a file name, so use letters, digits and _; got {name!r}.")
        if is_reserved(name) and not isinstance(self, Input):
            raise PlanError(f"A dataset's name is also a file name, and Windows allows no file named {name}.")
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

    @property
    def records(self) -> Variable:
        """A condition that holds on every record, to count them or to select a subject who has any."""
        return Variable.of(op.EveryRecord(self), "condition", self)

    def exists(self) -> Variable:
        """Whether the subject has a record here."""
        return self.records.any()

    def derived_as(self) -> tuple[Phrase, Mapping[str, Variable | Phrase]]:
        """For the rules in words: what a row is, and how each column is made."""
        return Phrase("those that the plugin's class {name} computes", name=type(self).__name__), {}

    def _add(self, like: Variable | Column, *, per_subject: bool = False) -> None:
        """Offers a column of the computed rows as a variable, described as `like` is."""
        name = like.name
        if not name or name in self.variables or name == "USUBJID":
            raise PlanError(f"Each column of {self.name} needs a name of its own; got {name!r}.")

        levels = like.labels if isinstance(like, Column) else like.levels
        table = None if per_subject else self
        self.variables[name] = Variable.of(
            op.ColumnOf(self, name), like.kind, table, name=name, label=like.label, levels=levels
        )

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
        dates = [it.name for it in self.columns if it.kind == "date"]
        details = {"name": column.name, "label": column.label, "levels": column.levels}
        return Variable.of(op.OnEarliestRow(self, column, dates), column.kind, None, **details)  # type: ignore[arg-type]

    @property
    def headers(self) -> list[str]:
        return [*filter(None, [self.subject]), *self.variables]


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
        self.columns, self.function, self.arguments, self._readings = columns, function, needs, readings
        self.one_per_subject = one_per_subject
        self._declare(columns, one_per_subject)

    def needs(self) -> Iterable[Node | str]:
        return [*self.arguments, *self._readings]

    def derived_as(self) -> tuple[Phrase, Mapping[str, Variable | Phrase]]:
        name, told = getattr(self.function, "__name__", "of its own"), " ".join((self.function.__doc__ or "").split())
        text = "those that the plugin's function {name} makes from {arguments}" + ". It says: {told}" * bool(told)
        return Phrase(text, name=name, arguments=self.arguments, told=told.rstrip(".")), {}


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
        self.sources, self.where, self.keys = variables, as_condition(where), one_for_each
        self.table = common_table([where, *variables, *one_for_each])
        if self.table is None:
            raise PlanError(f"{name} has no record-level variable; return its variables themselves for adsl.csv.")

    def needs(self) -> Iterable[Node | str]:
        return [*self.sources, self.where, *self.keys]

    def needs_of(self, column: str) -> list[Node]:
        """What one column alone depends on."""
        return [*(it for it in self.sources if it.name == column), self.where, *self.keys]

    def derived_as(self) -> tuple[Phrase, Mapping[str, Variable | Phrase]]:
        text = "one for each subject and {keys}, from the {table} records" if self.keys else "the {table} records"
        text += "" if isinstance(self.where.operation, op.EveryRecord) else " where {where}"
        return Phrase(text, keys=self.keys, table=self.table, where=self.where), {it.name: it for it in self.sources}
