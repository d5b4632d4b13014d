"""The footnotes that say why an output's N is not the number randomized."""

from __future__ import annotations

from sapkit.exhibit.exhibit import Exhibit
from sapkit.outputs.selection import Selection
from sapkit.plan import Trial
from sapkit.plan.declarations import declared_levels


def entered(trial: Trial) -> str:
    return "randomized" if len(declared_levels(trial.arm)) > 1 else "accrued"


def explain_denominators(exhibit: Exhibit, base: Selection) -> None:
    """`base` is whom the output is of."""
    study, population = base.study, exhibit.population
    trial = study.plan.trial
    if study.shells or study.withholds(population):
        return
    everyone = Selection.everyone(study).keep(None, study[trial.arm].known)
    inside = everyone.where(population.where)
    if outside := everyone.keep(None, ~inside.subjects):
        verb, why = "is" if len(outside) == 1 else "are", _reasons(exhibit, outside)
        exhibit.note(
            f"Of the {len(everyone)} {trial.noun} {entered(trial)}, {len(outside)} {verb} not in this population{why}."
        )
    arms = declared_levels(trial.arm)
    for planned, received in ((it, other) for it in arms for other in arms if it != other):
        if moved := len(inside.at(trial.arm, planned).at(trial.arm_of(population.as_treated), received)):
            verb = "is" if moved == 1 else "are"
            exhibit.note(
                f"Arms are as treated: {moved} randomized to {arms[planned]} {verb} counted in {arms[received]}."
            )
    if not exhibit.output.subset and len(base) < len(inside):
        exhibit.note(f"It applies to {len(base)} of the {len(inside)} in this population.")


def _reasons(exhibit: Exhibit, outside: Selection) -> str:
    why_not = exhibit.population.why_not
    if why_not is None or outside.study.withholds(why_not):
        return f". The rule for it is: {rule.rstrip('.')}" if (rule := exhibit.population.rule) else ""
    counts = {label: len(outside.at(why_not, code)) for code, label in outside.levels(why_not).items()}
    return "".join(f"{'; ' if n else ': '}{it} ({counts[it]})" for n, it in enumerate(filter(counts.get, counts)))
