"""Rows that set the observed log-rank test beside its group sequential boundary."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from datetime import date
from functools import partial
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from sapkit import stats
from sapkit.errors import NotEstimable, PlanError
from sapkit.exhibit.results import Digits, Recorder
from sapkit.outputs.model_data import contrast, stratified_by, tested, versus
from sapkit.outputs.scope import Scope, for_each_pair
from sapkit.outputs.survival.sample import Sample, SurvivalBlock

_SPENDING = {"obf": "O'Brien-Fleming", "pocock": "Pocock"}
# The column of `stats.boundaries`, with its heading, digits and scale.
_COLUMNS: Mapping[str, tuple[str, Digits, float]] = {
    "fraction": ("Information\n(%)", 1, 100),
    "spent": ("Alpha spent\nso far", "nominal p", 1),
    "z": ("z", 3, 1),
    "nominal_p": ("P-value", "nominal p", 1),
}


@dataclass(eq=False)
class InterimBoundary(SurvivalBlock):
    """The efficacy boundary at the events in these data, beside the log-rank test; and the conditional power.

    `planned` is the final number of events, and `alpha` (by default the trial's, or half of it for one side), `sides`
    and `spending` are as in `stats.boundaries`. `earlier` maps the cut-off date of each look that was held to its
    events; one that is not before this run's cut-off is left out. `later` are the events of interim looks still
    planned. This look is the last, and spends all that is left, if it has the planned events or is on or after the date
    `final`. `hazard_ratio` is the design's. With several arms, `arm` names the one that these numbers of events are
    for.
    """

    planned: int
    _: KW_ONLY
    sides: int = 2
    spending: Literal["obf", "pocock"] = "obf"
    earlier: Mapping[date | str, int] | Sequence[int] = ()
    later: Sequence[int] = ()
    final: date | str | bool = False
    hazard_ratio: float | None = None
    allocation: float = 1
    arm: str = ""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.sides not in (1, 2) or self.spending not in _SPENDING or not self.planned > 0:
            raise PlanError(
                'InterimBoundary needs planned events above 0, sides 1 or 2, and spending "obf" or "pocock".'
            )
        self._held: Sequence[tuple[date | None, int]] = (
            sorted((_day(day), it) for day, it in self.earlier.items())
            if isinstance(self.earlier, Mapping)
            else [(None, it) for it in self.earlier]
        )
        if any(before >= after for before, after in pairwise([0, *(it for _, it in self._held)])):
            raise PlanError("The events of the earlier looks must rise from one to the next.")
        self._final = self.final if isinstance(self.final, bool) else _day(self.final)

    def build(self, scope: Scope) -> None:
        if self.arm:
            (code,) = scope.trial.arm.check_levels([self.arm])
            scope = replace(scope, groups=[it for it in scope.groups if it.code in (code, scope.trial.control)])
        if self._held and len(scope.comparisons()) > 1:
            raise PlanError(
                "Each comparison had its own events at the earlier looks. Give a block for each, with arm=."
            )
        for_each_pair(InterimBoundary._of_pair)(self, scope)

    def _looks_before(self, scope: Scope, events: int) -> list[int]:
        today = scope.study.settings.as_of or scope.study.settings.cutoff
        held = [it for day, it in self._held if (it < events if day is None else today is None or day < today)]
        if len(held) < len(self._held):
            scope.exhibit.finding("The looks that were not before this one play no part.")
        if held and held[-1] >= events:
            raise NotEstimable(f"there are no more events than the {held[-1]} of an earlier look")
        if not events:
            raise NotEstimable("no events")
        return held

    def _is_final(self, scope: Scope, events: int) -> bool:
        today = scope.study.settings.as_of or scope.study.settings.cutoff
        if events >= self.planned or self._final is False:
            return events >= self.planned
        if self._final is True and scope.study.whole is not None:
            raise PlanError("final=True would make any cut-off the last look. Give final the date of that look.")
        if today is None and self._final is not True and not scope.study.shells:
            raise PlanError("final is a date, so the run needs one too. Give cutoff in study.toml, or --cutoff.")
        return self._final is True or (today is not None and today >= self._final)

    def _of_pair(self, scope: Scope) -> None:
        sample, (arm, control) = Sample(self, scope), scope.two_arms()
        group = contrast(control.members, arm.members)
        source = sample.calculation(
            "weighted_logrank", sample.everyone, {"group": group}, stratified=True, weights="logrank"
        )
        who = np.zeros_like(sample.event)
        who[source.complete_rows()["subject"]] = True
        scope.left_out(len(sample.everyone.keep(None, ~np.isnan(group))) - who.sum(), "with no stratum")
        events, alpha = int((who & sample.event).sum()), self.alpha or scope.trial.alpha * self.sides / 2
        design = {"planned": self.planned, "alpha": alpha, "sides": self.sides, "spending": self.spending}
        is_final, looks = self._is_final(scope, events), list[int]()
        try:
            looks = [*self._looks_before(scope, events), events]
            rows = stats.boundaries(looks, **design, final=is_final).to_dict("records")  # type: ignore[arg-type]
        except NotEstimable as reason:
            rows = [{"note": str(reason)}]

        def recorder(level: str) -> Recorder:
            return scope.recorder(self.endpoint.name, level).of(versus(arm, control))

        scope.heading(f"{self.endpoint.label}, {versus(arm, control)}")
        scope = replace(scope, indent=scope.indent + 1)
        for number, row in enumerate(rows, 1):
            own = recorder("This look" if number == len(rows) else f"Look {number}")
            size = own.count("events", who & sample.event) if number == len(rows) else own.put("events", row["events"])
            line = scope.line(f"Boundary at {own.level.lower()}" + " (final)" * (is_final and number == len(rows)))
            line.cells[scope.column("Events")] = (size,)
            for name, (heading, digits, scale) in _COLUMNS.items():
                told = {"note": "no alpha is left to spend", **row}
                line.cells[scope.column(heading)] = (own.take(f"boundary_{name}", told, name, digits, scale),)
        better = "lower" if self.sides == 1 else None
        data = sample.data(sample.everyone, group=group)
        test = tested(
            partial(stats.logrank, data, "days", "event", "group", sample.strata, better=better),
            replace(source, options={**source.options, "better": better}),
        )
        self._observed(scope, recorder("Observed"), test, rows[-1])
        if not is_final:
            self._power(scope, recorder("Conditional power"), test, looks, design)
        scope.exhibit.method(
            f"Lan-DeMets spending of the {_SPENDING[self.spending]} type, of a "
            f"{('one', 'two')[self.sides - 1]}-sided alpha "
            f"of {alpha:g} over {self.planned} events. The log-rank test is {stratified_by(sample.factors)}, p-values "
            f"are {('one', 'two')[self.sides - 1]}-sided, and a z above 0 favours the arm.",
            *("boundary", "logrank", "crossed"),
        )

    def _observed(self, scope: Scope, recorder: Recorder, test: Mapping[str, Any], boundary: Mapping[str, Any]) -> None:
        z, line = recorder.take("logrank_z", test, "z", 3, scale=-1), scope.line("Observed log-rank test")
        line.cells = {
            scope.column("z"): (z,),
            scope.column("P-value"): (recorder.take("logrank_p", test, "p", "nominal p"),),
        }
        reach, bound = abs(z.value) if self.sides == 2 else z.value, boundary.get("z", math.nan)
        crossed = recorder.put(
            "crossed", math.nan if math.isnan(reach - bound) else reach >= bound, 0, z.note or boundary.get("note", "")
        )
        word = "Not crossed" if not crossed.value else "Crossed for benefit" if z.value > 0 else "Crossed for harm"
        line.cells[scope.column("Boundary")] = (word,) if crossed.estimable and not crossed.mock else (crossed,)
        scope.exhibit.headline.append(
            (
                f"{self.endpoint.label}, {versus(*scope.two_arms())}: log-rank z ",
                z,
                "; boundary ",
                *scope.exhibit.lines[-2].cells[scope.column("z")],
            )
        )

    def _power(self, scope: Scope, recorder: Recorder, test: Mapping[str, Any], looks: list[int], design: Any) -> None:
        ratios = {"trend": None} | ({"design": self.hazard_ratio} if self.hazard_ratio else {})
        for name, ratio in ratios.items():
            chance = math.nan
            if looks and "z" in test:
                later = [it for it in self.later if looks[-1] < it < self.planned]
                chance = stats.conditional_power(
                    -test["z"], looks, **design, hazard_ratio=ratio, later=later, allocation=self.allocation
                )
            result = recorder.put(
                f"conditional_power_{name}", 100 * chance, 1, test.get("note", "there is no boundary")
            )
            line = scope.line(
                "If the trend goes on" if ratio is None else f"If the hazard ratio is {ratio:g} from now on"
            )
            line.cells[scope.column("Conditional\npower (%)")] = (result,)
        ahead = ", ".join(str(it) for it in [*self.later, self.planned] if not looks or it > looks[-1])
        scope.exhibit.method(
            f"Conditional power is the chance of crossing for benefit later, at {ahead} events.", "conditional"
        )


def _day(given: date | str) -> date:
    try:
        return given if isinstance(given, date) else date.fromisoformat(given)
    except (TypeError, ValueError):
        raise PlanError(f"The date of a look must be like 2024-06-30; got {given!r}.") from None
