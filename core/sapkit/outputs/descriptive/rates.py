"""Rows of proportions that each have a denominator of their own."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass

from sapkit import stats
from sapkit.evaluate.values import Array
from sapkit.exhibit.evidence import Calculation, Counted
from sapkit.exhibit.lines import Line
from sapkit.exhibit.results import Entry, Recorder, confidence, size_of
from sapkit.outputs.descriptive.counts import by_level, count_entry, tally
from sapkit.outputs.model_data import frame
from sapkit.outputs.p_values import COUNT_TESTS, check_test, compare_counts, yes_and_no
from sapkit.outputs.scope import BEFORE_GROUPS, Block, Scope
from sapkit.plan import EVERYONE, Reading, Variable
from sapkit.plan.declarations import check_alphas
from sapkit.plan.variable import as_condition


def each_line(scope: Scope, label: str, by: Variable | None) -> Iterator[tuple[Scope, str]]:
    """The scope and label of one line, or of a line for each level of `by` under a heading."""
    if by is None:
        yield scope, label
        return
    scope.heading(label)
    if by.table is None:
        scope.in_no_row(len(scope.base.at(by, "")), by)
    for code, text in scope.base.levels(scope.checked(by)).items():
        yield scope.under(label).among(scope.base.at(by, code)), text


@dataclass(eq=False)
class Rate(Block):
    """n/N (%): the subjects `where` a condition holds, `among` those where another does; with `by`, in each level.

    `limits` adds exact confidence limits at each of these alphas. `headings` sets N and n (%) in two columns so
    headed. `pooled_n` adds a column with the sum of the Ns.
    """

    label: str
    where: Variable
    _: KW_ONLY
    among: Variable = EVERYONE
    by: Variable | None = None
    limits: Sequence[float] = ()
    test: str = ""
    headings: tuple[str, str] | None = None
    pooled_n: bool = False
    readings: Sequence[Reading] = ()

    def __post_init__(self) -> None:
        check_test(self.test, COUNT_TESTS)
        as_condition(self.where)
        as_condition(self.among)
        check_alphas(f"the limits of {self.label!r}", *self.limits)

    def build(self, scope: Scope) -> None:
        scope = scope.among(scope.where(self.among).counted)
        for within, label in each_line(scope, self.label, self.by):
            self._line(within.where(self.where), label)

    def _line(self, scope: Scope, label: str) -> None:
        line, recorder = scope.line(label), scope.recorder(self.where.name or self.label, label)
        tallies = [(recorder.of(group.label), *tally(scope, group)) for group in scope.shown]
        entries = [count_entry(scope, *counts, "n/N (%)") for counts in tallies]
        if self.headings:
            scope.fill(line, [entry[2:3] for entry in entries], self.headings[0])
            scope.fill(line, [entry[:1] + entry[3:] for entry in entries], self.headings[1])
        else:
            scope.fill(line, entries)
        if self.pooled_n:
            line.cells[scope.column("N", rank=BEFORE_GROUPS)] = (recorder.count("pooled_N", scope.base.subjects),)
        for alpha in self.limits:
            scope.exhibit.method(
                "Confidence limits for a percentage are exact (Clopper-Pearson).", "percent_lower", "percent_upper"
            )
            below = scope.indented().line(confidence(alpha))
            limits = [_limits(*counts, alpha) for counts in tallies]
            scope.fill(below, limits, *(self.headings or ())[1:])
            if len(scope.groups) == 1:
                scope.exhibit.headline.append((f"{label}, n/N (%): ", *entries[0], f"; {below.label} ", *limits[0]))
        compare_counts(scope, line, recorder, self.test, [yes_and_no(*tally(scope, it)) for it in scope.compared])


def _limits(recorder: Recorder, part: Array, whole: Array, alpha: float) -> Entry:
    lower = upper = math.nan
    count, total = size_of(part), size_of(whole)
    source = Calculation("proportion", Counted.of(whole), {"y": part}, {"alpha": alpha})
    if total:
        share = stats.proportion(frame(event=[1, 0], count=[count, total - count]), "event", alpha, weight="count")
        lower, upper = share.lower, share.upper
    level = f"{100 * (1 - alpha):.10g}"
    first, second = (
        recorder.put(
            f"percent_{side}_{level}",
            100 * value,
            1,
            "nobody in the denominator",
            source.gives("rate", part=side, scale=100),
        )
        for side, value in {"lower": lower, "upper": upper}.items()
    )
    return ("(", first, ", ", second, ")") if first.estimable else (first,)


@dataclass(eq=False)
class CrossTab(Block):
    """One line with a category's levels across each column, or with `by` such a line for each of its levels.

    Percentages are of those with a value, whose number is shown.
    """

    variable: Variable
    label: str = ""
    _: KW_ONLY
    by: Variable | None = None
    where: Variable = EVERYONE
    test: str = ""
    readings: Sequence[Reading] = ()

    def __post_init__(self) -> None:
        check_test(self.test, COUNT_TESTS)
        self.variable.expect("category")

    def build(self, scope: Scope) -> None:
        scope = scope.where(self.where)
        levels = scope.visible.levels(scope.checked(self.variable))
        for within, label in each_line(scope, self.label, self.by):
            self._line(within, within.line(label), levels)

    def _line(self, scope: Scope, line: Line, levels: dict[str, str]) -> None:
        inner = scope.under(line.label)
        members = {group.label: scope.counted & group.members for group in scope.groups}
        known = {label: who.having(self.variable) for label, who in members.items()}
        cells = {label: by_level(who, self.variable, levels) for label, who in members.items()}
        recorder, shown = inner.recorder(self.variable), [group.label for group in scope.shown]
        scope.fill(line, [(recorder.of(it).count("N", known[it]),) for it in shown], "N")
        for number, text in enumerate(levels.values()):
            at_level = inner.recorder(self.variable, text)
            scope.fill(line, [count_entry(scope, at_level.of(it), cells[it][number], known[it]) for it in shown], text)
        scope.exhibit.note("Percentages are of the N in the row: those with a value.")
        compare_counts(scope, line, recorder, self.test, [cells[group.label] for group in scope.compared])
