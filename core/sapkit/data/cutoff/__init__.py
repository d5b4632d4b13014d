"""An export as it stood on an earlier day. docs/cutoffs.md states the rules."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sapkit.data.attaching import attach_all
from sapkit.data.checks.checked_table import CheckedTable
from sapkit.data.cutoff.computed import counts_of_days
from sapkit.data.cutoff.table import TableCut
from sapkit.errors import UsageError
from sapkit.evaluate.study import Study
from sapkit.plan import Input
from sapkit.plan.node import Node
from sapkit.plan.plan import Plan


def with_dating_inputs(plan: Plan, inputs: Sequence[Input]) -> Sequence[Input]:
    """These inputs, and those that say when their records were made."""
    trial = plan.trial
    if trial.entry is None:
        raise UsageError(
            f"{trial.id} does not say when a subject entered, which a cut-off needs. Give its Trial an entry."
        )
    dating: list[Node] = [it for dated, own in trial.datings.items() if trial.table_of(dated) in inputs for it in own]
    dating += [it.date for it in counts_of_days(plan) if it.table in inputs]
    needed = plan.inputs_of([*inputs, trial.entry, *dating])
    return inputs if set(needed) == set(inputs) else with_dating_inputs(plan, needed)


def cut(study: Study, tables: dict[Input, CheckedTable]) -> Study:
    """`study` has no rows yet, and its settings give the day."""
    trial, settings = study.plan.trial, study.settings
    assert trial.entry is not None and settings.as_of is not None
    if study.study_days:
        raise UsageError("This export has study days and no calendar dates, so it cannot be cut at a date.")
    if settings.cutoff and settings.as_of > settings.cutoff:
        raise UsageError(f"The database was locked on {settings.cutoff}, says study.toml; a cut-off cannot be later.")
    whole = replace(study, settings=replace(settings, as_of=None), inputs={}, queries=set(), refusals=set())
    whole, used = attach_all(whole, tables, {})
    whole.settings = settings
    entered = ~(whole[trial.entry].data > settings.cutoff_day)
    if not entered.any():
        raise UsageError(f"Nobody had entered the trial by {settings.as_of}.")

    study = replace(study, subjects=whole.subjects[entered], whole=whole)
    counts = counts_of_days(study.plan)
    cuts = [TableCut(whole, checked, used[table], entered, counts) for table, checked in tables.items()]
    for it in cuts:
        study.queries.update(it.queries)
        study.caveats |= it.caveats
    # A blind run counts no records, since some forms are those of one arm.
    later = "all" if study.blind else sum(it.later for it in cuts)
    undated = ", ".join(f"{it.table.name} {it.undated}" for it in cuts if it.undated) or "there are none"
    study.notices = [
        f"An analysis as of the cut-off. Left out: the {trial.noun} who entered later (n={(~entered).sum()}), and "
        f"{later} later records of the others. Records with no date were kept, and may hold later facts"
        f"{f': {undated}' * (not study.blind)}. An output that uses what could not be cut says so."
    ]
    return attach_all(study, tables, {it.table: it.kept for it in cuts})[0]
