"""Rows that summarize a number."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from sapkit import stats
from sapkit.errors import PlanError, suggest
from sapkit.evaluate.values import Array
from sapkit.exhibit.results import Entry, Recorder, Result
from sapkit.outputs.model_data import sample_of
from sapkit.outputs.p_values import VALUE_TESTS, check_test, compare_values
from sapkit.outputs.scope import Block, Scope
from sapkit.outputs.selection import Selection
from sapkit.plan import EVERYONE, Reading, Variable
from sapkit.plan.variable import as_condition

# Each statistic: its function of the sorted values, the fewest values it needs, and the digits it adds.
_STATISTICS: dict[str, tuple[Callable[[Array], float], int, int]] = {
    "mean": (lambda values: values.mean(), 1, 1),
    "sd": (lambda values: values.std(ddof=1), 2, 1),
    "se": (lambda values: values.std(ddof=1) / math.sqrt(len(values)), 2, 1),
    "median": (lambda values: stats.percentile(values, 0.5), 1, 1),
    "q1": (lambda values: stats.percentile(values, 0.25), 1, 1),
    "q3": (lambda values: stats.percentile(values, 0.75), 1, 1),
    "min": (lambda values: values[0], 1, 0),
    "max": (lambda values: values[-1], 1, 0),
}
# Each line that a plugin can ask for: its label, and its statistics among literal text.
_LINES: dict[str, tuple[str, tuple[str, ...]]] = {
    "n": ("N", ("n",)),
    "mean": ("Mean", ("mean",)),
    "sd": ("SD", ("sd",)),
    "se": ("SE", ("se",)),
    "mean (sd)": ("Mean (SD)", ("mean", " (", "sd", ")")),
    "mean (se)": ("Mean (SE)", ("mean", " (", "se", ")")),
    "median": ("Median", ("median",)),
    "quartiles": ("Q1 – Q3", ("q1", " – ", "q3")),
    "range": ("Min – Max", ("min", " – ", "max")),
    "median (range)": ("Median (Min – Max)", ("median", " (", "min", " – ", "max", ")")),
}


class Summary(Block):
    """A heading and the named `lines`: n, mean, sd, se, mean (sd), mean (se), median, quartiles, range and
    median (range).

    `digits` are the fewest decimals of the values themselves; data recorded with more get up to two more. Means, SDs
    and medians get one more than the values. `by` repeats the summary for
    each level of a category, such as the visit. `only` names the columns to which it applies.
    """

    def __init__(
        self,
        variable: Variable,
        *lines: str,
        label: str | None = None,
        digits: int = 0,
        where: Variable = EVERYONE,
        by: Variable | None = None,
        test: str = "",
        only: Sequence[str] = (),
        readings: Sequence[Reading] = (),
    ) -> None:
        self.variable, self.lines = variable.expect("number"), lines or ("n", "mean (sd)", "median", "range")
        self.label, self.digits, self.where, self.by = label, digits, as_condition(where), by
        self.test, self.only, self.readings = test, only, readings
        check_test(test, VALUE_TESTS)
        for line in self.lines:
            if line not in _LINES:
                raise PlanError(f"A summary has no line {line!r}. {suggest(line, _LINES)}")

    def build(self, scope: Scope) -> None:
        scope = scope.only(self.only).where(self.where)
        values = scope.study[scope.checked(self.variable)].data[scope.visible.rows(self.variable.table)]
        digits = _digits_of(values, self.digits)
        if self.by is None:
            self._summarize(scope, self.variable.label if self.label is None else self.label, self.label or "", digits)
            return
        scope.heading(self.label or "")
        scope = scope.under(self.label or "")
        for code, label in scope.visible.levels(scope.checked(self.by)).items():
            self._summarize(scope.counting(scope.counted.at(self.by, code)), label, label, digits)

    def _summarize(self, scope: Scope, label: str, level: str, digits: int) -> None:
        variable, recorder = scope.checked(self.variable), scope.recorder(self.variable, level)
        heading = scope.heading(label)
        results = [
            self._results(recorder.of(group.label), scope.counted & group.members, digits) for group in scope.shown
        ]
        for text, parts in (_LINES[line] for line in self.lines):
            scope.fill(scope.indented(bool(label)).line(text), [_entry(parts, result) for result in results])
        if "n" not in self.lines:
            lacking = len(scope.visible) - len(scope.visible.values(variable))
            scope.left_out(lacking, "with no value", label or variable.label)
        elif any(it["n"].value < len(group.members) for it, group in zip(results, scope.shown, strict=True)):
            scope.exhibit.note("An N in a row counts those who have that value, so it may be less than the column's.")
        if self.test:
            line = heading if label else scope.line("Comparison")
            compare_values(scope, line, recorder, self.test, variable)

    def _results(self, recorder: Recorder, who: Selection, digits: int) -> dict[str, Result]:
        values, source = sample_of(who, self.variable)
        results = {"n": recorder.put("n", len(values), evidence=source.rows)}
        for name in dict.fromkeys(part for line in self.lines for part in _LINES[line][1] if part in _STATISTICS):
            function, fewest, extra = _STATISTICS[name]
            value = function(values) if len(values) >= fewest else math.nan
            shown = digits + extra if extra else _enough(value, digits)
            reason = "only one value" if len(values) else "no values"
            results[name] = recorder.put(name, value, shown, reason, source.gives(name))
        return results


def _digits_of(values: Array, fewest: int) -> int:
    """Those with which nearly all the values were recorded. A computed value has no such number."""
    distinct = np.unique(values[np.isfinite(values)])
    exact = [np.abs(distinct - distinct.round(fewest + more)) < 1e-9 for more in range(3)]
    recorded = exact[-1]
    return fewest + next(n for n, it in enumerate(exact) if it[recorded].all()) * (
        recorded.sum() >= 0.9 * len(distinct)
    )


def _enough(value: float, digits: int) -> int:
    """So that rounding moves an extreme by less than a quarter of itself."""
    close = (
        it for it in range(digits, digits + 3) if not abs(stats.sas_round(value, 10.0**-it) - value) > abs(value) / 4
    )
    return next(close, digits)


def _entry(parts: Sequence[str], results: dict[str, Result]) -> Entry:
    entry = tuple(results.get(part, part) for part in parts)
    return entry if results["n"].value or results["n"].mock else entry[:1]
