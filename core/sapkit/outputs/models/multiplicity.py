"""Rows that show the order in which hypotheses are tested, and which are rejected."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field

from sapkit import stats
from sapkit.errors import PlanError, suggest
from sapkit.exhibit.results import Result
from sapkit.outputs.scope import Block, Scope
from sapkit.plan import Output, Reading
from sapkit.plan.declarations import check_alphas
from sapkit.plan.node import Declaration

_METHODS = {
    "fixed_sequence": "in a fixed sequence, which stops at the first that is not rejected",
    "holm": "by Holm's procedure",
    "hochberg": "by Hochberg's procedure",
    "bonferroni": "by Bonferroni's procedure",
    "graphical": "by a graphical procedure with weighted Bonferroni tests (Bretz et al. 2009)",
}
_KEY = ("variable", "level", "by", "group", "statistic")


@dataclass(eq=False)
class Hypothesis(Declaration):
    """A test whose p-value another `output` prints. If that has several, give parts of its key in results.csv.

    In a graphical procedure, `weight` is its first share of alpha, and `passes` the shares that it passes on, by label.
    """

    label: str
    output: Output
    _: KW_ONLY
    statistic: str | None = None
    group: str | None = None
    variable: str | None = None
    level: str | None = None
    by: str | None = None
    weight: float = 0
    passes: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not isinstance(self.output, Output):
            raise PlanError(f"The hypothesis {self.label!r} needs the Table that tests it; got {self.output!r}.")

    def _p(self, scope: Scope) -> Result:
        tests = [
            it for it in scope.study[self.output].results.values() if it.digits == "p" or it.key[-1] == "logrank_p"
        ]
        wanted = [getattr(self, name) for name in _KEY]
        found = [it for it in tests if all(part in (None, own) for part, own in zip(wanted, it.key, strict=True))]
        if len(found) != 1:
            raise PlanError(
                f"The hypothesis {self.label!r} matches {len(found)} p-values of {self.output.name}, and must "
                "match one. "
                f"Choose among: {'; '.join(_telling_parts(found or tests)[:8]) or 'none'}."
            )
        if found[0].digits == "nominal p":
            raise PlanError(
                f"The hypothesis {self.label!r} is tested against the boundary of {self.output.name}, and not the "
                "whole "
                "alpha. Give each InterimBoundary its share of alpha, and read the decision there."
            )
        return found[0]


def _telling_parts(tests: Sequence[Result]) -> list[str]:
    differing = [n for n in range(len(_KEY)) if len({it.key[n] for it in tests}) > 1] or [len(_KEY) - 1]
    return [", ".join(f"{_KEY[n]}={it.key[n]!r}" for n in differing) for it in tests]


@dataclass(eq=False)
class Multiplicity(Block):
    """A line for each of the `hypotheses`, in order: its p-value, that adjusted by `method`, and the decision.

    `method` is as in `stats.adjust_p`. `alpha` is for the whole family, and by default the trial's.
    """

    hypotheses: Sequence[Hypothesis]
    method: str = "fixed_sequence"
    _: KW_ONLY
    alpha: float | None = None
    readings: Sequence[Reading] = ()

    _is_transparent = False

    def __post_init__(self) -> None:
        check_alphas("Multiplicity", self.alpha)
        if self.method not in _METHODS:
            raise PlanError(f"Multiplicity has no method {self.method!r}. {suggest(self.method, _METHODS)}")
        if not self.hypotheses or not all(isinstance(it, Hypothesis) for it in self.hypotheses):
            raise PlanError('Multiplicity needs a list of hypotheses, such as [Hypothesis("Overall survival", T2)].')
        labels = [it.label for it in self.hypotheses]
        for name in (name for it in self.hypotheses for name in it.passes if name not in labels):
            raise PlanError(f"There is no hypothesis {name!r} to pass alpha to. {suggest(name, labels)}")
        if any(it.weight or it.passes for it in self.hypotheses) != (self.method == "graphical"):
            raise PlanError('The method "graphical", and no other, takes hypotheses with a weight and passes.')

    def build(self, scope: Scope) -> None:
        tests, alpha, graph = [it._p(scope) for it in self.hypotheses], self.alpha or scope.trial.alpha, {}
        if self.alpha is None and any(map(_is_one_sided, tests)):
            raise PlanError(
                "A p-value here is one-sided, and the trial's alpha is two-sided. Give Multiplicity its alpha."
            )
        if self.method == "graphical":
            passes = [[it.passes.get(to.label, 0) for to in self.hypotheses] for it in self.hypotheses]
            graph = {"weights": [it.weight for it in self.hypotheses], "transitions": passes}
        adjusted = stats.adjust_p([it.value for it in tests], self.method, **graph)  # type: ignore[arg-type]
        scope.exhibit.stub, has_stopped = "Hypothesis", False
        for number, (it, test, p) in enumerate(zip(self.hypotheses, tests, adjusted, strict=True), 1):
            line, recorder = scope.line(f"{number}. {it.label}"), scope.recorder("MULTIPLICITY", it.label)
            line.cells[scope.column("Source")] = (it.output.name,)
            if graph:
                line.cells[scope.column("First share\nof alpha")] = (recorder.put("weight", it.weight, 3),)
            line.cells[scope.column("P-value")] = (recorder.put("p", test.value, "p", test.note, test.evidence),)
            line.cells[scope.column("Adjusted\np-value")] = (recorder.put("adjusted_p", p, "p", test.note),)
            rejected = recorder.put("rejected", float(p <= alpha * (1 + 1e-12)))
            word = "Rejected" if rejected.value else "Not tested" if has_stopped or math.isnan(p) else "Not rejected"
            line.cells[scope.column("Null hypothesis")] = (rejected,) if rejected.mock else (word,)
            has_stopped |= self.method == "fixed_sequence" and not rejected.value
            if it.passes:
                scope.exhibit.note(f"passes {_shares(it.passes.items())}.", it.label)
        if scope.study.whole is not None:
            scope.exhibit.finding("These decisions spend the whole alpha, so they do not hold at an interim look.")
        scope.exhibit.method(
            f"The hypotheses are tested {_METHODS[self.method]}, with a familywise alpha of {alpha:g}. Each "
            "p-value is that "
            "of its source, in that output's population. One that is NE counts as not rejected.",
            *("p", "rejected", "weight"),
        )


def _is_one_sided(test: Result) -> bool:
    options = getattr(getattr(test.evidence, "calculation", None), "options", {})
    return "one_sided" in test.key[-1] or bool(options.get("better"))


def _shares(passes: Iterable[tuple[str, float]]) -> str:
    return " and ".join(f"{share:.3g} of its alpha to {label}" for label, share in passes)
