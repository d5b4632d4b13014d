"""Rows that relate a time-to-event endpoint to baseline factors."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace

from sapkit.errors import PlanError
from sapkit.evaluate.values import Array
from sapkit.exhibit.results import Entry, Recorder
from sapkit.outputs.model_data import check_subject_level, contrast, versus
from sapkit.outputs.scope import Scope, for_each_pair
from sapkit.outputs.selection import Selection
from sapkit.outputs.survival.sample import Sample, SurvivalBlock
from sapkit.plan import Variable
from sapkit.plan.declarations import declared_levels

NOT_COMPUTED = "NC"


@dataclass(frozen=True)
class Dichotomy:
    """A model term: the first of two sets of subjects against the second."""

    name: str
    label: str
    sides: dict[str, Selection]

    @property
    def term(self) -> Array:
        return contrast(*self.sides.values())

    @property
    def comparison(self) -> str:
        return " vs ".join(self.sides)


def check_dichotomies(factors: Sequence[Variable]) -> None:
    check_subject_level(factors)
    for factor in factors:
        if len(declared_levels(factor)) != 2:
            raise PlanError(f"{factor!r} must have two levels here; use .recode() or .only().")


def dichotomies(scope: Scope, factors: Sequence[Variable]) -> list[Dichotomy]:
    """The arm, and then each factor."""
    terms = [Dichotomy("ARM", "Treatment arm", {group.label: group.members for group in scope.two_arms()})]
    for factor in factors:
        sides = {label: scope.counted.at(factor, code) for code, label in declared_levels(factor).items()}
        terms.append(Dichotomy(factor.name or factor.label, factor.label, sides))
        scope.left_out(len(scope.counted.at(factor, "")), "with no value", factor.label, fate="in neither row")
    return terms


@dataclass(eq=False)
class _ByFactors(SurvivalBlock):
    """`landmark` shows the percentage free of the event at that time in place of the median."""

    factors: Sequence[Variable]
    _: KW_ONLY
    landmark: float | None = None

    def _summary(self, sample: Sample, recorder: Recorder, who: Selection) -> Entry:
        return sample.median(recorder, who) if self.landmark is None else sample.rate(recorder, who, self.landmark)

    def _summary_heading(self, sample: Sample) -> str:
        if self.landmark is None:
            return f"Median, {self.unit}\n({sample.ci})"
        return f"{self.landmark:g}-{self.unit.removesuffix('s')} {self.endpoint.name}, %\n({sample.ci})"

    def _recorder(self, scope: Scope, factor: str, level: str = "") -> Recorder:
        return scope.under(f"{factor}={level}" if level else factor).recorder(self.endpoint.name)


@dataclass(eq=False)
class SurvivalByFactor(_ByFactors):
    """For the arm and each two-level factor: medians, the log-rank test, and a Cox model that holds them all.

    A ratio is the first level over the second. Only the arm also gets a ratio from a model of its own.
    """

    def __post_init__(self) -> None:
        super().__post_init__()
        check_dichotomies(self.factors)

    @for_each_pair
    def build(self, scope: Scope) -> None:
        sample, terms = Sample(self, scope), dichotomies(scope, self.factors)
        alone, together = "Univariate analysis", "Multivariate analysis"
        ratio_heading = f"Hazard ratio\n({sample.ci})"
        n, events = scope.column("N"), scope.column("Events")
        median, ratio = scope.column(alone, self._summary_heading(sample)), scope.column(alone, ratio_heading)
        logrank = scope.column(alone, "Log-rank\np-value")
        adjusted, wald = scope.column(together, ratio_heading), scope.column(together, "Cox\np-value")
        scope.exhibit.stub = "Treatment arm and prognostic factors at baseline"

        model = sample.hazard_ratios(sample.everyone, [term.term for term in terms])
        for term, row in zip(terms, model, strict=True):
            recorder = scope.recorder(self.endpoint.name) if term is terms[0] else self._recorder(scope, term.name)
            compared, heading = recorder.of(term.comparison), scope.heading(term.label)
            _, p = sample.logrank(compared, sample.everyone, term.term)
            heading.cells = {logrank: (p,), wald: (compared.take("adjusted_p", row, "p", "p"),)}
            lines = [scope.indented().line(label) for label in term.sides]
            for line, (label, who) in zip(lines, term.sides.items(), strict=True):
                size, died = sample.size(recorder.of(label), who)
                line.cells = {n: (size,), events: (died,), median: self._summary(sample, recorder.of(label), who)}
            unadjusted: Entry = (NOT_COMPUTED,)
            if term is terms[0]:
                unadjusted = sample.arm_ratio(recorder, sample.everyone, *scope.two_arms())
                sample.announce(term.comparison, unadjusted, p)
            lines[0].cells |= {ratio: unadjusted, adjusted: compared.interval("adjusted_hazard_ratio", row, "ratio")}
        scope.exhibit.note(
            "A hazard ratio is the first category over the second. The multivariate model holds the arm and all the "
            f"factors. {NOT_COMPUTED}: not computed."
        )


@dataclass(eq=False)
class SurvivalBySubset(_ByFactors):
    """Within each level of each factor: each arm's events and median, and the unstratified hazard ratio.

    `overall` labels a first line for everyone, which alone uses the `strata`. `test` adds log-rank p-values, and
    `interaction` the Wald test of arm by factor. `brief` leaves the medians out, as a forest plot does.
    """

    _: KW_ONLY
    overall: str = ""
    test: bool = False
    interaction: bool = False
    brief: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        check_subject_level(self.factors)

    @for_each_pair
    def build(self, scope: Scope) -> None:
        scope.exhibit.stub = "Factor and value"
        if self.overall:
            whole = Sample(self, scope, f" in the row '{self.overall}'" if self.strata else "")
            self._line(scope, whole, self.overall, scope.recorder(self.endpoint.name), whole.everyone)
        sample = Sample(replace(self, strata=()), scope, " within subsets" if self.overall and self.strata else "")
        for factor in self.factors:
            heading, name = scope.heading(factor.label), factor.name or factor.label
            scope.in_no_row(len(sample.everyone.at(factor, "")), factor)
            for code, label in sample.everyone.levels(factor).items():
                recorder = self._recorder(scope, name, label)
                self._line(scope.indented(), sample, label, recorder, sample.everyone.at(factor, code))
            if self.interaction:
                heading.cells[scope.column("Interaction\np-value")] = (
                    sample.interaction(self._recorder(scope, name), factor),
                )
        scope.exhibit.note(f"Hazard ratios are {scope.direction}.")

    def _line(self, scope: Scope, sample: Sample, label: str, recorder: Recorder, who: Selection) -> None:
        line, (arm, control) = scope.line(label), scope.two_arms()
        columns = [(recorder.of(group.label), who & group.members) for group in scope.shown]
        sizes = [sample.size(*column) for column in columns]
        if self.brief:
            scope.fill(line, [(events, "/", n) for n, events in sizes], "Events/N")
        else:
            scope.fill(line, [(n,) for n, _ in sizes], "N")
            scope.fill(line, [(events,) for _, events in sizes], "Events")
            scope.fill(line, [self._summary(sample, *column) for column in columns], self._summary_heading(sample))
        line.cells[scope.column(f"Hazard ratio\n({sample.ci})")] = sample.arm_ratio(recorder, who, arm, control)
        if self.test:
            _, p = sample.logrank(recorder.of(versus(arm, control)), who, contrast(arm.members, control.members))
            line.cells[scope.column("Log-rank\np-value")] = (p,)


@dataclass(eq=False)
class PooledFactors(_ByFactors):
    """With the arms pooled: each level's subjects and events, and its hazard ratio against the factor's first level."""

    def build(self, scope: Scope) -> None:
        sample = Sample(self, scope)
        scope.exhibit.stub = "Factor and value"
        for factor in self.factors:
            scope.heading(factor.label)
            levels = {label: sample.everyone.at(factor, code) for code, label in declared_levels(factor).items()}
            terms = [contrast(who, sample.everyone.where(factor.is_known())) for who in levels.values()]
            rows = [None, *sample.hazard_ratios(sample.everyone, terms[1:])]
            for (label, who), row in zip(levels.items(), rows, strict=True):
                recorder = self._recorder(scope, factor.name or factor.label, label)
                cells = [
                    *((it,) for it in sample.size(recorder, who)),
                    ("Reference",) if row is None else recorder.interval("hazard_ratio", row, "ratio"),
                ]
                columns = map(scope.column, ["N", "Events", f"Hazard ratio ({sample.ci})"])
                scope.indented().line(label).cells = dict(zip(columns, cells, strict=True))
