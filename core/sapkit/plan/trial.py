"""The trial's own facts and conventions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field

from sapkit.errors import PlanError
from sapkit.plan.datasets import Input
from sapkit.plan.declarations import Endpoint, Reading, check_alphas, declared_levels
from sapkit.plan.variable import Variable


@dataclass(frozen=True)
class PartialDates:
    """What stands in for a missing `day`, and for a missing `month_and_day`; None leaves such a date missing.

    A date that is left missing refuses the run if it is required, or if it could decide an endpoint.
    """

    day: int | None
    month_and_day: tuple[int, int] | None


# The 15th for a missing day, and 1 July for a missing month.
MIDPOINT = PartialDates(day=15, month_and_day=(7, 1))
# A partial date stays missing.
NOT_IMPUTED = PartialDates(day=None, month_and_day=None)


@dataclass(frozen=True, eq=False)
class Blinding:
    """What, besides the arm itself, would betray it in a blind run.

    Whatever is made from a table or column in `reveals` is withheld. For a table in `hints`, or one with a column in
    `reveals`, only summaries of that table alone are shown. A variable or endpoint in `cleared` betrays nothing,
    whatever it is made from.
    """

    reveals: Sequence[Input | Variable] = ()
    hints: Sequence[Input] = ()
    cleared: Sequence[Variable | Endpoint] = ()


@dataclass(eq=False)
class Trial:
    """`id` must equal the entry point's name, and the `subjects` input says who is in the trial.

    `arm` is a category whose levels are the table columns, in order; a single-arm trial has none. Ratios compare
    each arm with `control`. `actual_arm` is the arm received. `strata` are the factors as randomized, and
    `corrected_strata` the same as later corrected. Partial dates are refused unless `partial_dates` gives a rule;
    an imputed date is never put after `death`, an input column. `primary` is the output with the primary result.
    `noun` is what the plan calls its subjects. `disposition` gives the flow diagram's follow-up lines.

    `--cutoff` needs the date of `entry`, and dates the tables and columns in `record_dates` by those variables too.
    A column that is dated later becomes missing, unless it has a pair: its date, and the value that it had until then.
    `--blind` needs a `blinding`.
    """

    id: str
    title: str
    _: KW_ONLY
    subjects: Input
    arm: Variable = field(default_factory=lambda: Variable.constant("All patients"))
    control: str = ""
    actual_arm: Variable | None = None
    strata: Sequence[Variable] = ()
    corrected_strata: Sequence[Variable] = ()
    death: Variable | None = None
    partial_dates: PartialDates | None = None
    alpha: float = 0.05
    primary: str = ""
    noun: str = "patients"
    readings: Sequence[Reading] = ()
    disposition: Mapping[str, Variable] = field(default_factory=dict)
    entry: Variable | None = None
    record_dates: Mapping[Input | Variable, Variable | tuple[Variable, Variable | float | str]] = field(
        default_factory=dict
    )
    blinding: Blinding | None = None

    def __post_init__(self) -> None:
        arms = declared_levels(self.arm)
        if len(arms) > 1 and not self.control:
            raise PlanError(f"{self.id} has several arms, so it must name its control: one of {', '.join(arms)}.")
        if self.control:
            (self.control,) = self.arm.check_levels([self.control])
        if self.actual_arm is not None and set(declared_levels(self.actual_arm)) != set(arms):
            raise PlanError(f"The actual arm of {self.id} must have the same levels as its arm.")
        if self.corrected_strata and len(self.corrected_strata) != len(self.strata):
            raise PlanError(f"{self.id} needs one corrected factor for each stratification factor.")
        check_alphas(self.id, self.alpha)
        for variable in [self.arm, self.actual_arm, self.death, self.entry, *self.strata, *self.corrected_strata]:
            if variable is not None and variable.table is not None:
                raise PlanError(f"{variable!r} must have one value for each subject.")

        self.datings: dict[Input | Variable, list[Variable]] = {}
        for dated, given in self.record_dates.items():
            date, *before = map(Variable.constant, given if isinstance(given, tuple) else [given])
            if before and not isinstance(dated, Variable):
                raise PlanError(f"Only a column can have an earlier value; give {dated!r} a date alone.")
            if any(it.table not in (None, self.table_of(dated)) for it in [date.expect("date"), *before]):
                raise PlanError(f"The date of {dated!r} must lie on its own records, or be one for each subject.")
            self.datings[dated] = [date, *(it.expect(dated.kind) for it in before if isinstance(dated, Variable))]

    @staticmethod
    def table_of(dated: Input | Variable) -> Input:
        table = dated if isinstance(dated, Input) else next(iter(dated.needs()), None)
        if not isinstance(table, Input):
            raise PlanError(f"{dated!r} is neither an input table nor one of its columns.")
        return table

    def arm_of(self, as_treated: bool) -> Variable:
        return self.actual_arm if as_treated and self.actual_arm is not None else self.arm
