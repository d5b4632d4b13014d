"""The plan has no shells. An output's id is the section that asks for it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from sap_force import participants, readings, toxicity
from sap_force.dose_intensity import ADRDI, ARDI, LOWEST_ARDI
from sap_force.inputs import AGENTS, CYCLES, FORM_CYCLES, RAND, RT
from sap_force.participants import COVARIATES, END_OF_STUDY, FURTHER_COVARIATES, ITT, SUBGROUPS
from sap_force.toxicity import ADFORM, ADPRO, GRADE_NAMES
from sapkit.outputs import (
    ARMS,
    Balance,
    Block,
    BoxPlot,
    Count,
    Counts,
    Each,
    Effect,
    EffectByDose,
    EffectBySubset,
    EffectOverTime,
    EffectWithMore,
    Figure,
    ForestPlot,
    Regression,
    StackedBars,
    Summary,
    Table,
)
from sapkit.plan import Choice, Output, Variable

_table, _figure = partial(Table, population=ITT), partial(Figure, population=ITT)
_AGENT = ADRDI["EXTRT"]
_STATISTICS = ("n", "mean (sd)", "median", "quartiles", "range")
_CYCLE = ADPRO["AVISIT"].recode({**{it: it for it in CYCLES}, "13+": FORM_CYCLES[13:]}).rare("13+")
_BAR = [ADPRO["PARAMCD"], _CYCLE]
_GRADE = ADPRO["AVAL"].max(per=_BAR).where(ADPRO.records.first_record(per=_BAR)).cut(1, 2, 3, labels=GRADE_NAMES)
_WORST = toxicity.WORST_GRADE.named("", ADPRO["AVAL"].label).cut(1, 2, 3, labels=GRADE_NAMES)

_DESCRIPTIVE: list[Output] = [
    _table("T2.1", "Disposition", section="2.1", rows=[
        Count("Randomized", show="n"),
        Count(
            "With an ARDI", ARDI.is_known(), [Count("Of 0: no planned agent was given after randomization", ARDI == 0)]
        ),
        Count("With a symptom form", toxicity.ANY.is_known()),
        Counts(END_OF_STUDY, "End of study", where=END_OF_STUDY.is_known()),
        Count("No end of study on record", END_OF_STUDY.is_missing()),
        Summary(participants.ADHERENCE, *_STATISTICS, only=[RT]),
    ], footnotes=[
        "The plan intended 180 participants, 90 in each arm, and expects an ARDI for everyone.",
        "The earliest end of study counts here. The flow diagram also counts a later one, such as a death after "
        "withdrawal.",
    ]),
    _table("T2.1-baseline", "Baseline characteristics", section="2.2", rows=[
        Balance(variable, digits=int(variable.name == "BMI")) for variable in [*COVARIATES, *FURTHER_COVARIATES]
    ]),
    _table("T1.1", "Relative dose intensity", section="1.1", rows=[
        Summary(ARDI, *_STATISTICS, label="ARDI (%), all regimens"),
        Summary(ARDI, *_STATISTICS, label="ARDI (%) by regimen", by=RAND["REGIMEN"]),
        Summary(ADRDI["RDI"], *_STATISTICS, label="RDI (%) by agent", by=ADRDI["EXTRT"]),
    ]),
    _figure(
        "F1.1", "RDI by arm and agent", section="1.1", plot=BoxPlot(ADRDI["RDI"], _AGENT.only(*AGENTS)),
        footnotes=["Any other planned agent is in T1.1 alone."],
    ),
    _table("T1.2", "Worst composite grade of each symptom", section="1.2", rows=[
        Each(ADPRO["PARAMCD"], [Counts(_WORST, "")]),
    ], footnotes=[
        "Those with no symptom form are in no row. A symptom with a skipped answer has the lowest grade that the other "
        "answers allow."
    ]),
    *_figure(
        "F1.2", "Symptom grades by cycle", section="1.2", plot=StackedBars(_GRADE, _CYCLE),
        footnotes=["A participant with several forms in a bar has their highest grade."],
    ).for_each(ADPRO["PARAMCD"]),
]  # fmt: skip


def _analyses(
    name: str, title: str, models: Sequence[Regression], *more: Block, lower_is_better: bool = True
) -> list[Output]:
    """The planned models, their three explorations, and the forest plot of the first."""
    table, by_subgroup = partial(_table, section="2.2", columns=ARMS), [EffectBySubset(it, SUBGROUPS) for it in models]
    favours = ("training", "usual care") if lower_is_better else ("usual care", "training")
    return [
        table(f"T2.2-{name}", title, rows=[*map(Effect, models), *more]),
        table(f"T2.2-{name}-covariates", f"{title}: with further covariates", rows=[
            EffectWithMore(it, FURTHER_COVARIATES, setting=readings.FURTHER_COVARIATES) for it in models
        ]),
        table(
            f"T2.2-{name}-subgroups", f"{title}: by gender, frailty and duration", rows=by_subgroup,
            readings=[readings.SUBGROUPS],
        ),
        _figure(
            f"F2.2-{name}", f"{title}: subgroup effects", section="2.2", readings=[readings.SUBGROUPS],
            plot=ForestPlot(by_subgroup[:1], statistic=models[0].statistic, favours=favours),
        ),
        table(f"T2.2-{name}-adherence", f"{title}: by exercise adherence", rows=[
            EffectByDose(it, participants.ADHERENCE_GROUP) for it in models
        ]),
    ]  # fmt: skip


_RDI = [
    Regression("ARDI, all regimens", ARDI, "linear", COVARIATES),
    *(
        Regression(f"RDI, {label[0].lower()}{label[1:]}", ADRDI["RDI"], "linear", COVARIATES, where=_AGENT == code)
        for code, label in AGENTS.items()
    ),
]


def _is_below(rdi: Variable, limit: int) -> Variable:
    """A dose of unknown size does not matter if the limit is reached without it."""
    lowest = LOWEST_ARDI if rdi is ARDI else ADRDI["RDIMIN"]
    return (rdi < limit).as_number().where(rdi.is_known() | (lowest >= limit))


def _below(limit: int) -> list[Output]:
    models = [replace(it, outcome=_is_below(it.outcome, limit), family="logistic") for it in _RDI]
    return _analyses(f"rdi{limit}", f"Relative dose intensity under {limit}%", models)


_EIGHT = [it for code, it in toxicity.EACH.items() if code != toxicity.MUSCLE_ACHES]
_MUSCLE_ACHES = toxicity.EACH[toxicity.MUSCLE_ACHES].named("", "Muscle aches (not one of the 8)")
_A = [
    Regression(it.label, it, "logistic", COVARIATES) for it in [toxicity.ANY, *_EIGHT, *toxicity.GROUPS, _MUSCLE_ACHES]
]
_B = Regression(toxicity.NUMBER.label, toxicity.NUMBER, "poisson", COVARIATES)
_C = Regression(
    ADFORM["NTOX"].label, ADFORM["NTOX"], "gee", COVARIATES, time=ADFORM["WEEKS"], visit=toxicity.VISIT,
    working=Choice(readings.CORRELATION, {name: name for name in readings.CORRELATION.options}),
)  # fmt: skip

ALL: list[Output] = [
    *_DESCRIPTIVE,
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
