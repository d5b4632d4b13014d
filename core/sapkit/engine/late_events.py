"""Counts what the primary result takes from after the database lock, which leaves no record out."""

from __future__ import annotations

import numpy as np

from sapkit.derive.time_to_event import EVENT, TimeToEvent
from sapkit.evaluate.study import Study
from sapkit.plan import Input


def late_events(study: Study) -> list[str]:
    lock, stakes, trial = study.settings.cutoff, study.stakes, study.plan.trial
    if lock is None or study.settings.as_of or study.shells:
        return []
    counts = []
    for outcome in stakes.outcomes:
        if not all(it.name in study.inputs for it in study.plan.inputs_of([outcome])) or study.withholds(outcome):
            continue
        if isinstance(outcome, TimeToEvent):
            late = (study[outcome].cause == EVENT) & (study[outcome].end.data > study.settings.cutoff_day)
            counts += [f"{late.sum()} event{'s' * int(late.sum() > 1)} of {outcome.name}"] * int(late.any())
        else:
            late, used = np.zeros(len(study.subjects), bool), set(study.plan.closure([outcome]))
            for table in (it for it in used if isinstance(it, Input)):
                for date in (it for it in table.each.values() if it.kind == "date" and it in used):
                    late[study.subject_of(date.table)[study[date].data > study.settings.cutoff_day]] = True
            counts += [f"records that decide {outcome.name} for {late.sum()} of the {trial.noun}"] * int(late.any())
    told = (
        f"The primary result includes {' and '.join(counts)} dated after {lock}. That is the cutoff in study.toml: the "
        f"day of the database lock, which leaves nothing out. To cut the data there, write as_of = {lock}."
    )
    return [told] * bool(counts)
