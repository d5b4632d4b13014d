"""A statistic that a plugin computes itself."""

from __future__ import annotations

import inspect
import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, is_dataclass
from numbers import Real
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from sapkit.errors import NotEstimable, PlanError, suggest
from sapkit.evaluate.values import Array
from sapkit.exhibit.evidence import Calculation, Counted
from sapkit.exhibit.lines import Line
from sapkit.exhibit.results import Entry, Recorder, Result, confidence
from sapkit.outputs.descriptive.counts import count_entry
from sapkit.outputs.model_data import check_subject_level, versus
from sapkit.outputs.own.frames import OnFrame, in_any
from sapkit.outputs.own.templates import Template
from sapkit.outputs.scope import Group, Scope, for_each_pair
from sapkit.outputs.table_and_figure import Figure
from sapkit.plan import Variable
from sapkit.plan.declarations import check_alphas, slug

if TYPE_CHECKING:
    import pandas as pd

INTERVAL, PERCENT_INTERVAL = "{estimate} ({lower}, {upper})", "{estimate:.1%} ({lower:.1%}, {upper:.1%})"
OWN, _ALL_ARMS = "own", "All arms"
_FOR_PROGRAMMERS = DeprecationWarning, PendingDeprecationWarning, FutureWarning, ResourceWarning


@dataclass(eq=False)
class Statistic(OnFrame):
    """Your own statistic: `function` takes a pandas frame, and returns named estimates or raises `NotEstimable`.

    The frame has `subject`, `arm` and the `columns`. Categories hold their codes, and `attrs["labels"]` their labels.
    A row that lacks a value is left out with a footnote, unless that column `may_be_missing`. A subject may have
    several rows only if they are `repeated`. A function that has an argument `alpha` is given this one, or the trial's.

    It is called for each column of the table; with `compare`, for each arm with the control, which is the last level
    of `arm`; and with `compare="all"`, once. `by` repeats it within the levels of each factor, a line for each.

    `shows` is the text of a cell, such as "{estimate:.2f}", or a mapping from the label of each line to such a text.
    "{share:.1%}" prints a proportion in percent, with no sign. Under `where=` or `Each`, the frame has only the rows
    that they choose. In a label, {ci} stands for "95% CI". In results.csv, `estimate` is called `name`, by default the
    label in lower case, and the others follow it: `name_lower`. `method` is the footnote, by default from the
    function's docstring.
    """

    _: KW_ONLY
    compare: bool | Literal["all"] = False
    shows: str | Mapping[str, str] = INTERVAL
    digits: int = 2
    by: Sequence[Variable] = ()
    name: str = ""
    alpha: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        check_subject_level(self.by)
        check_alphas(self.label, self.alpha)
        self.name = self.name or slug(self.label).replace("-", "_") or "estimate"
        shows = self.shows
        if isinstance(shows, str):
            shows = {self.label + " ({ci})" * ("{lower" in shows and "{ci}" not in self.label): shows}
        self.label = self.label.removesuffix(" ({ci})")
        self._cells = {label: Template(text, self.digits) for label, text in shows.items()}

    def build(self, scope: Scope) -> None:
        scope.exhibit.method(self._method, self.name)
        self._note_left_out(scope)
        if not (self.by or isinstance(scope.exhibit.output, Figure)):
            self._down(scope)
        elif self.compare is True:
            for_each_pair(Statistic._across)(self, scope)
        else:
            self._across(scope)

    def _labels(self, scope: Scope) -> list[str]:
        return [it.replace("{ci}", confidence(self.alpha or scope.trial.alpha)) for it in self._cells]

    def _recorder(self, scope: Scope) -> Recorder:
        first = next(iter(self.columns.values()))
        return scope.recorder(first.name or first.label or self.label, self.label)

    def _down(self, scope: Scope) -> None:
        """A line for each cell, with each comparison in its arm's column."""
        lines, recorder = [scope.line(it) for it in self._labels(scope)], self._recorder(scope)
        if not self.compare:
            entries = [self._entries(scope, recorder.of(it.label), [it]) for it in scope.shown]
            for number, line in enumerate(lines):
                scope.fill(line, [own[number] for own in entries])
            return
        for pair in scope.pairs() if self.compare is True else [scope]:
            column = scope.column_of_comparison(pair.two_arms()[0]) if self.compare is True else scope.column(_ALL_ARMS)
            for line, entry in zip(lines, self._compared(pair, recorder), strict=True):
                line.cells[column] = entry
        if self.compare is True:
            scope.exhibit.note(f"the comparison is {scope.direction}.", self.label)

    def _across(self, scope: Scope) -> None:
        """A line for everyone and for each level of each factor, with a column for each cell."""
        self._line(scope, scope.line("All" if self.by else self.label), self._recorder(scope))
        for factor in self.by:
            scope.heading(factor.label)
            scope.in_no_row(len(scope.counted.at(factor, "")), factor)
            for code, label in scope.counted.levels(factor).items():
                recorder = self._recorder(scope.under(f"{factor.name or factor.label}={label}"))
                self._line(scope.among(scope.counted.at(factor, code)), scope.indented().line(label), recorder)
        if self.compare is True:
            scope.exhibit.note(f"the comparison is {scope.direction}.", self.label)

    def _line(self, scope: Scope, line: Line, recorder: Recorder) -> None:
        labels = self._labels(scope)
        for group in scope.shown:
            self._size(scope, line, recorder.of(group.label), group)
            if not self.compare:
                entries = self._entries(scope, recorder.of(group.label), [group])
                line.cells |= {scope.column_of(group, label): it for label, it in zip(labels, entries, strict=True)}
        if self.compare:
            entries = self._compared(scope, recorder)
            line.cells |= {scope.column(label): it for label, it in zip(labels, entries, strict=True)}

    def _size(self, scope: Scope, line: Line, recorder: Recorder, group: Group) -> None:
        line.cells[scope.column_of(group, "N")] = (recorder.count("n", np.unique(self._rows(scope, group.members)[1])),)

    def _compared(self, scope: Scope, recorder: Recorder) -> list[Entry]:
        if self.compare is True:
            return self._entries(scope, recorder.of(versus(*scope.two_arms())), scope.two_arms())
        pairs = scope.versus_control()
        groups = [*(arm for arm, _ in pairs), pairs[0][1]] if pairs else scope.compared or scope.shown
        return self._entries(scope, recorder.of(_ALL_ARMS), groups)

    def _entries(self, scope: Scope, recorder: Recorder, groups: Sequence[Group]) -> list[Entry]:
        rows, subjects = self._rows(scope, in_any(groups))
        data, alpha = self._frame(scope, rows, groups if self.compare else ()), self.alpha or scope.trial.alpha
        source = self._source(data, subjects, alpha).gives(self.name)
        try:
            if data.empty or (self.compare and data["arm"].nunique() < 2):
                raise NotEstimable("only one group" if len(data) else "no subjects")
            row = self._checked(self._call(scope, data, alpha))
        except NotEstimable as reason:
            row = {"note": str(reason)}
        known: dict[str, Result] = {}
        return [it.entry(recorder, self.name, row | {"evidence": source}, known) for it in self._cells.values()]

    def _source(self, data: pd.DataFrame, subjects: Array, alpha: float) -> Calculation:
        return Calculation(OWN, Counted.of(subjects), {})

    def _call(self, scope: Scope, data: pd.DataFrame, alpha: float) -> Any:
        """A library's warning, such as that a fit did not converge, belongs beside the number."""
        takes_alpha = "alpha" in inspect.signature(self.function).parameters
        with warnings.catch_warnings(record=True) as caught, np.errstate(all="ignore"):
            warnings.simplefilter("always")
            returned = self.function(data, alpha=alpha) if takes_alpha else self.function(data)
        for it in caught:
            if not issubclass(it.category, _FOR_PROGRAMMERS):
                scope.exhibit.note(f"the calculation warned: {' '.join(str(it.message).split())}", self.label)
        return returned

    def _checked(self, returned: Any) -> dict[str, Any]:
        if isinstance(returned, Real):
            returned = {"estimate": returned}
        elif is_dataclass(returned):
            returned = vars(returned)
        elif hasattr(returned, "_asdict"):
            returned = returned._asdict()
        if not hasattr(returned, "keys"):
            raise PlanError(
                f'The function of {self.label} must return named numbers, such as {{"estimate": 1.5}}, and not '
                f"{type(returned).__name__}."
            )
        row, note = dict(returned), returned.get("note")
        found: dict[str, Any] = {"note": note if note and isinstance(note, str) else "the calculation gives no number"}
        for name in (name for it in self._cells.values() for name in it.names):
            if name not in row:
                hint = suggest(name, map(str, row))
                raise PlanError(f"The function of {self.label} returns no {name!r}. Add it, or change shows=. {hint}")
            if not (row[name] is None or isinstance(row[name], Real | np.bool_)):
                raise PlanError(
                    f"The {name!r} of {self.label} must be one number, and not a {type(row[name]).__name__}."
                )
            found[name] = math.nan if row[name] is None else float(row[name])
        return found


@dataclass(eq=False)
class CoreStatistic(Statistic):
    """One of the core's. The run stores its rows, under the name of its `engine`, for `sap verify`."""

    _: KW_ONLY
    engine: str
    options: Mapping[str, Any] = field(default_factory=dict)

    def _source(self, data: pd.DataFrame, subjects: Array, alpha: float) -> Calculation:
        columns = {
            name: (it.cat.codes if it.dtype == "category" else it).to_numpy(float)
            for name, it in data.drop(columns="subject").items()
        }
        return Calculation(self.engine, Counted.of(subjects), columns, {"alpha": alpha, **self.options})

    def _size(self, scope: Scope, line: Line, recorder: Recorder, group: Group) -> None:
        if "y" not in self.columns:
            return super()._size(scope, line, recorder, group)
        whole = self._rows(scope, group.members)[1]
        part = whole[scope.study[self.columns["y"]].data[whole]]
        line.cells[scope.column_of(group, "n/N (%)")] = count_entry(scope, recorder, part, whole, "n/N (%)")
        return None
