"""The p-value column of descriptive rows."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from sapkit import stats
from sapkit.errors import PlanError, suggest
from sapkit.evaluate.values import Array
from sapkit.exhibit.evidence import Calculation, Counted
from sapkit.exhibit.lines import Line
from sapkit.exhibit.results import Recorder, Result, size_of
from sapkit.outputs.model_data import calculation, frame, tested
from sapkit.outputs.scope import Scope
from sapkit.plan import Variable

COUNT_TESTS = {"fisher": "Fisher's exact test", "chi_square": "Pearson's chi-square test"}
VALUE_TESTS = {
    "wilcoxon": "the Wilcoxon rank-sum test (normal approximation with continuity correction)",
    "kruskal_wallis": "the Kruskal-Wallis test",
    "t_test": "the t-test with pooled variance",
    "anova": "one-way analysis of variance",
}


def check_test(test: str, known: Mapping[str, str]) -> None:
    if test and test not in known:
        raise PlanError(f"There is no test {test!r} for these rows. {suggest(test, known)}")


def p_value(recorder: Recorder, name: str, test: Callable[[], Any], source: Calculation) -> Result:
    return recorder.take(f"{name}_p", tested(test, source), "p", "p")


def table_test(recorder: Recorder, test: str, cells: Sequence[Sequence[Array]]) -> Result:
    """`cells` has a row for each group, and in it who is at each level."""
    table = np.array([[size_of(who) for who in row] for row in cells], dtype=float).reshape(len(cells), -1)
    group, level = (index.ravel() for index in np.indices(table.shape))
    data, sizes = frame(group=group, level=level, count=table.ravel()), table.ravel().astype(int)
    subjects = [np.flatnonzero(who) if who.dtype.kind == "b" else who for row in cells for who in row]
    columns = {"group": np.repeat(group, sizes), "level": np.repeat(level, sizes)}
    source = Calculation(test, Counted.of(np.concatenate([np.empty(0, int), *subjects])), columns)
    return p_value(recorder, test, lambda: getattr(stats, test)(data, "group", "level", weight="count"), source)


def yes_and_no(part: Array, whole: Array) -> tuple[Array, Array]:
    return part, whole & ~part


def compare_counts(scope: Scope, line: Line, recorder: Recorder, test: str, cells: Sequence[Sequence[Array]]) -> None:
    """`cells` has a row for each compared group. One that the table does not show gets a column for this."""
    if test:
        for group, own in zip(scope.compared, cells, strict=True):
            if not group.shown and len(own) == 2 and own[0].dtype.kind == "b":
                hidden = recorder.of(group.label)
                entry = hidden.count("n", own[0]), " (", hidden.percent(own[0], own[0] | own[1]), ")"
                line.cells[scope.column(group.heading, "For comparison,\nn (%)")] = entry
        line.cells[scope.column("P-value")] = (table_test(recorder.of(_versus(scope)), test, cells),)
        _state(scope, test, _versus(scope))


def compare_values(scope: Scope, line: Line, recorder: Recorder, test: str, variable: Variable) -> None:
    """A test of two groups sets each arm against the control, where there are more."""
    is_pairwise = test in ("wilcoxon", "t_test") and len(scope.compared) > 2
    if is_pairwise and not scope.versus_control():
        raise PlanError(f"{test} compares two groups, or arms with the control. Use kruskal_wallis or anova here.")
    for pair in scope.pairs() if is_pairwise else [scope]:
        line.cells[scope.column_for(pair, "P-value")] = (_test_of_values(pair, recorder, test, variable),)
    _state(scope, test, scope.direction if is_pairwise else _versus(scope))


def _test_of_values(scope: Scope, recorder: Recorder, test: str, variable: Variable) -> Result:
    members = [scope.counted & group.members for group in scope.compared]
    samples = [who.values(variable) for who in members]
    group = np.repeat(np.arange(len(samples)), [len(sample) for sample in samples])
    data = frame(
        subject=np.concatenate([who.having(variable) for who in members]), group=group, y=np.concatenate(samples)
    )
    return p_value(
        recorder.of(_versus(scope)), test, lambda: getattr(stats, test)(data, "y", "group"), calculation(test, data)
    )


def _versus(scope: Scope) -> str:
    return " vs ".join(group.label for group in scope.compared)


def _state(scope: Scope, name: str, versus: str) -> None:
    scope.exhibit.method(f"P-values are two-sided, from {(COUNT_TESTS | VALUE_TESTS)[name]}, {versus}.", f"{name}_p")
