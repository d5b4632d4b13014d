"""Rules about records that several plans state alike."""

from __future__ import annotations

from sapkit.errors import PlanError
from sapkit.plan import Check, Reading, Variable, how_many, uncut
from sapkit.plan.expression import common_table
from sapkit.plan.operations import IsListed, Matching


def matching(value: Variable, *pairs: tuple[Variable, Variable]) -> Variable:
    """`value`, brought from another dataset's records to those of the same subject on which each pair is equal.

    A pair is a variable on these records and one on the other dataset's. A condition holds if it does on any match.
    Other values are missing if no record matches, or if the matches disagree, which is queried.
    """
    here, there = common_table(own for own, _ in pairs), common_table([value, *(other for _, other in pairs)])
    if here is None or there is None or any(own.kind != other.kind for own, other in pairs):
        raise PlanError(f"To match {value!r}, each pair needs two record-level variables of one kind.")

    return Variable.of(
        Matching(value, pairs), value.kind, here, name=value.name, label=value.label, levels=value.levels
    )


def taken_before(day: Variable, days: int, *, start: Variable, end: Variable, at_baseline: Variable) -> Variable:
    """Whether a medication was taken in the `days` up to `day`.

    One on the baseline form needs no dates, and a partial start there counts if it could be in time.
    """
    had_started = (at_baseline & ~(start.earliest_possible() > day)) | (start <= day)
    phrase = (
        "the medication was taken in the {days} days up to {day}: {end} is not known to be before them, and either "
        "{start} is on or before that day, or {at_baseline} and it could have been"
    )
    taken = had_started & ~(end < day - days)
    return taken.as_step(phrase, days=days, day=day, start=start, end=end, at_baseline=at_baseline)


def prior_medication_reading(section: str, days: int) -> Reading:
    """Declares how `taken_before` reads a plan."""
    return Reading(
        "baseline-medication",
        section,
        "assumption",
        plan=f"The table counts medication taken within {days} days before randomization.",
        done="A medication counts if it is on the baseline form or had started by randomization, unless its dates put "
        "it wholly outside those days. On that form, a partial start date counts if it could be in time.",
        brief="A medication counts if it is on the baseline form or had begun by randomization, unless its dates "
        f"put it wholly outside the {days} days before.",
        why="The dates of long-standing medication are often not recorded.",
    )


def refuse_undated_death(death: Variable, **reported: Variable) -> Check:
    """A death with no date would count as a survivor. Each keyword gives the condition that a table reports one."""
    message = f"is missing, but {' or '.join(reported)} reports a death; expected its date, if only the year"
    return Check(message, (how_many(*reported.values()) > 0) & uncut(death).is_missing(), column=death, refuse=True)


def is_listed(value: Variable, listed: Variable) -> Variable:
    """Whether the value is among those of `listed`, a column of a table that belongs to no subject.

    An empty list is refused, since it would give a table of zeros.
    """
    listed.expect(value.kind)

    return Variable.of(IsListed(value, listed), "condition", value.table)
