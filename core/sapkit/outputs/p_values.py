"""The p-value column of descriptive rows."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from sapkit import stats
from sapkit.errors import NotEstimable, PlanError, suggest
from sapkit.evaluate.values import Array
from sapkit.exhibit.lines import Line
from sapkit.exhibit.results import Recorder, Result
from sapkit.outputs.model_data import frame
from sapkit.outputs.scope import Scope

if TYPE_CHECKING:
    pass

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


def p_value(recorder: Recorder, name: str, test: Callable[[], Any]) -> Result:
    try:
        return recorder.put(f"{name}_p", test().p, "p")
    except NotEstimable as reason:
        return recorder.put(f"{name}_p", math.nan, "p", str(reason))


def compare_counts(scope: Scope, line: Line, recorder: Recorder, test: str, counts: Sequence[Sequence[int]]) -> None:
    """`counts` has a row for each compared group."""
    if test:
        table = np.array(counts, dtype=float).reshape(len(scope.compared), -1)
        group, level = np.indices(table.shape)
        data = frame(group=group.ravel(), level=level.ravel(), count=table.ravel())
        _show(scope, line, recorder, test, lambda: getattr(stats, test)(data, "group", "level", weight="count"))


def compare_values(scope: Scope, line: Line, recorder: Recorder, test: str, samples: Sequence[Array]) -> None:
    if test:
        group = np.repeat(np.arange(len(samples)), [len(sample) for sample in samples])
        data = frame(group=group, value=np.concatenate(samples))
        _show(scope, line, recorder, test, lambda: getattr(stats, test)(data, "value", "group"))


def _show(scope: Scope, line: Line, recorder: Recorder, name: str, test: Callable[[], Any]) -> None:
    versus = " vs ".join(group.label for group in scope.compared)
    line.cells[scope.column("P-value")] = (p_value(recorder.of(versus), name, test),)
    scope.exhibit.method(f"P-values are two-sided, from {(COUNT_TESTS | VALUE_TESTS)[name]}, {versus}.", f"{name}_p")
