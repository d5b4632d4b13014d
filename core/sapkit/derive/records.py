"""Rules about records that several plans state alike."""

from __future__ import annotations

import numpy as np

from sapkit.errors import PlanError, Problem
from sapkit.plan import Check, Reading, Variable, how_many, uncut
from sapkit.plan.expression import common_table
from sapkit.plan.study import Study
from sapkit.plan.values import Values, crossed, pick, ranks


def matching(value: Variable, *pairs: tuple[Variable, Variable]) -> Variable:
    """`value`, brought from another dataset's records to those of the same subject on which each pair is equal.

    A pair is a variable on these records and one on the other dataset's. A condition holds if it does on any match.
    Other values are missing if no record matches, or if the matches disagree, which is queried.
    """
    here, there = common_table(own for own, _ in pairs), common_table([value, *(other for _, other in pairs)])
    if here is None or there is None or any(own.kind != other.kind for own, other in pairs):
        raise PlanError(f"To match {value!r}, each pair needs two record-level variables of one kind.")

    def compute(study: Study) -> Values:
        n, values = len(study.subject_of(here)), study.on(there, value)
        keys = [(study.on(here, own), study.on(there, other)) for own, other in pairs]
        subject = np.concatenate([study.subject_of(here), study.subject_of(there)])
        group = crossed(subject, *(np.concatenate([own.data, other.data]) for own, other in keys))
        usable, order = values.known & np.all([other.known for _, other in keys], axis=0), ranks(values.data)
        least, most = (pick(group[n:], len(group), usable, sign * order) for sign in (1, -1))
        disputed = np.append(order, 0)[least] != np.append(order, 0)[most]
        message = f"differs between records that match the same {here.name} record, so none of them was used"
        study.query(there, usable & disputed[group[n:]], message, column=value)
        return values.take(np.where(disputed, -1, least)[group[:n]])

    needs = [value, *(variable for pair in pairs for variable in pair)]
    return Variable(value.kind, here, needs, compute, name=value.name, label=value.label, levels=value.levels)


def taken_before(day: Variable, days: int, *, start: Variable, end: Variable, at_baseline: Variable) -> Variable:
    """Whether a medication was taken in the `days` up to `day`.

    One on the baseline form needs no dates, and a partial start there counts if it could be in time.
    """
    had_started = (at_baseline & ~(start.earliest_possible() > day)) | (start <= day)
    return had_started & ~(end < day - days)


def prior_medication_reading(section: str, days: int) -> Reading:
    """Declares how `taken_before` reads a plan."""
    return Reading(
        "baseline-medication", section, "assumption",
        plan=f"The table counts medication taken within {days} days before randomization.",
        done="A medication counts if it is on the baseline form or had started by randomization, unless its dates put "
        "it wholly outside those days. On that form, a partial start date counts if it could be in time.",
        why="The dates of long-standing medication are often not recorded.",
    )  # fmt: skip


def refuse_undated_death(death: Variable, **reported: Variable) -> Check:
    """A death with no date would count as a survivor. Each keyword gives the condition that a table reports one."""
    message = f"is missing, but {' or '.join(reported)} reports a death; expected its date, if only the year"
    return Check(message, (how_many(*reported.values()) > 0) & uncut(death).is_missing(), column=death, refuse=True)


def is_listed(value: Variable, listed: Variable) -> Variable:
    """Whether the value is among those of `listed`, a column of a table that belongs to no subject.

    An empty list is refused, since it would give a table of zeros.
    """
    listed.expect(value.kind)

    def compute(study: Study) -> Values:
        if not study[listed].known.any() and not study.shells:
            file = "" if listed.table is None else study[listed.table].file
            study.refusals.add(Problem(file, message=f"has no row for: {listed.label}"))
        return Values(np.isin(study[value].data, study[listed].data[study[listed].known]))

    return Variable("condition", value.table, [value, listed], compute)
