"""Section 2.2: the models of dose intensity and of symptoms, each with its explorations."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from sap_force import readings
from sap_force.adverse_events.symptoms import ADFORM, MUSCLE_ACHES, THE_EIGHT, VISIT
from sap_force.derivations import COVARIATES, FURTHER_COVARIATES, SUBGROUPS
from sap_force.endpoints import ANY, ARDI, EACH, GROUPS, LOWEST_ARDI, NUMBER
from sap_force.exposure.dose_intensity import ADRDI
from sap_force.inputs import AGENTS
from sap_force.tables.common import figure, table
from sap_force.training import ADHERENCE_GROUP
from sapkit.outputs import (
    ARMS,
    Block,
    Effect,
    EffectByDose,
    EffectBySubset,
    EffectOverTime,
    EffectWithMore,
    ForestPlot,
    Regression,
)
from sapkit.plan import Choice, Output, Variable

_table = partial(table, section="2.2", columns=ARMS)


def _analyses(
    name: str, title: str, models: Sequence[Regression], *more: Block, lower_is_better: bool = True
) -> list[Output]:
    """The planned models, their three explorations, and the forest plot of the first."""
    adjusted = [EffectWithMore(it, FURTHER_COVARIATES, setting=readings.FURTHER_COVARIATES) for it in models]
    by_subgroup = [EffectBySubset(it, SUBGROUPS) for it in models]
    by_adherence = [EffectByDose(it, ADHERENCE_GROUP) for it in models]
    favours = ("training", "usual care") if lower_is_better else ("usual care", "training")
    forest = ForestPlot(by_subgroup[:1], statistic=models[0].statistic, favours=favours)
    read = [readings.SUBGROUPS]
    return [
        _table(f"T2.2-{name}", title, rows=[*map(Effect, models), *more]),
        _table(f"T2.2-{name}-covariates", f"{title}: with further covariates", rows=adjusted),
        _table(f"T2.2-{name}-subgroups", f"{title}: by gender, frailty and duration", rows=by_subgroup, readings=read),
        figure(f"F2.2-{name}", f"{title}: subgroup effects", section="2.2", plot=forest, readings=read),
        _table(f"T2.2-{name}-adherence", f"{title}: by exercise adherence", rows=by_adherence),
    ]


def _of_agent(code: str, label: str) -> Regression:
    title = f"RDI, {label[0].lower()}{label[1:]}"
    return Regression(title, ADRDI["RDI"], "linear", COVARIATES, where=ADRDI["EXTRT"] == code)


_RDI = [
    Regression("ARDI, all regimens", ARDI, "linear", COVARIATES),
    *(_of_agent(code, label) for code, label in AGENTS.items()),
]


def _is_below(rdi: Variable, limit: int) -> Variable:
    """A dose of unknown size does not matter if the limit is reached without it."""
    lowest = LOWEST_ARDI if rdi is ARDI else ADRDI["RDIMIN"]
    return (rdi < limit).as_number().where(rdi.is_known() | (lowest >= limit))


def _below(limit: int) -> list[Output]:
    models = [replace(it, outcome=_is_below(it.outcome, limit), family="logistic") for it in _RDI]
    return _analyses(f"rdi{limit}", f"Relative dose intensity under {limit}%", models)


_EIGHT = [EACH[code] for code in THE_EIGHT]
_MUSCLE_ACHES = EACH[MUSCLE_ACHES].named("", "Muscle aches (not one of the 8)")
_A = [Regression(it.label, it, "logistic", COVARIATES) for it in [ANY, *_EIGHT, *GROUPS, _MUSCLE_ACHES]]
_B = Regression(NUMBER.label, NUMBER, "poisson", COVARIATES)
_C = Regression(
    ADFORM["NTOX"].label,
    ADFORM["NTOX"],
    "gee",
    COVARIATES,
    time=ADFORM["WEEKS"],
    visit=VISIT,
    distribution="poisson",
    working=Choice(readings.CORRELATION, {name: name for name in readings.CORRELATION.options}),
)

ALL: list[Output] = [
    *_analyses("rdi", "Relative dose intensity (%)", _RDI, lower_is_better=False),
    *_below(85),
    *_below(70),
    *_analyses("a", "A. Symptoms ever moderate or severe", _A),
    *(
        replace(it, readings=[*it.readings, readings.CORRELATION])
        for it in _analyses("b", "B. Number of symptoms ever moderate or severe", [_B])
    ),
    *_analyses("c", "C. Moderate or severe symptoms in each cycle", [_C], EffectOverTime(_C)),
]
