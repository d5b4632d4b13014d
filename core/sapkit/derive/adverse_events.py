"""Rules about the table from `sdtm.adverse_events`."""

from __future__ import annotations

from sapkit.errors import PlanError
from sapkit.plan import Check, Dataset, Variable, query


def is_related(relation: Variable) -> Variable:
    """Possibly, probably or definitely, on a column from `sdtm.relation`."""
    return relation.is_in("3", "4", "5")


def adverse_event_checks(events: Dataset, death: Variable) -> list[Check]:
    """Queries on the records that would make a table by worst grade mislead."""
    grade = events["AETOXGR"]
    undated = "is fatal, but the subject has no date of death; the event was counted, and the subject as alive"
    return [
        query(grade, "is missing, so this event cannot count as severe", grade.is_missing()),
        query(grade, undated, (grade == 5) & death.is_missing(), primary=death.narrowings()[-1]),
    ]


def date_of_event(events: Dataset, death: Variable) -> Variable:
    """For `Trial.record_dates`: a fatal event with no date of onset cannot be placed before the death."""
    fatal = events["AETOXGR"] == 5
    fatal = fatal | (events["AEOUT"] == "Fatal") if "AEOUT" in events.variables else fatal
    return death.where(fatal & events["AESTDTC"].is_blank() if "AESTDTC" in events.variables else fatal)


def treatment_emergent(
    onset: Variable,
    first_dose: Variable,
    last_dose: Variable | None = None,
    days: float = 30,
    *,
    end: Variable | None = None,
    term: Variable | None = None,
    grade: Variable | None = None,
) -> Variable:
    """Whether an event began on or after the first dose and, with a `last_dose`, at most so many `days` after that.

    A partial or blank onset counts if it could be in that time, unless the event's `end` is before the first dose.
    With `term` and `grade`, an event that was present at the first dose counts only if its grade is now higher.
    """
    if (term is None) != (grade is None):
        raise PlanError("To tell whether an event has worsened, give both its term and its grade.")
    is_earlier = onset.latest_possible() < first_dose
    had_ended = Variable.constant(False) if end is None else end.latest_possible() < first_dose
    emergent = first_dose.is_known() & ~is_earlier & ~had_ended
    if last_dose is not None:
        emergent &= ~(onset.earliest_possible() > last_dose + days)
    if term is not None and grade is not None:
        is_present = is_earlier & ~had_ended & term.is_known()
        if end is not None:  # one that had resolved, and came again, is new
            resolved = (
                end.latest_possible().where(is_present & ~(is_present & end.is_blank()).any(per=[term])).max(per=[term])
            )
            is_new = onset.latest_possible() > resolved + 1
        is_no_worse = grade <= grade.where(is_present).max(per=[term])
        emergent &= ~is_no_worse if end is None else ~is_no_worse | is_new
    return emergent.named("TRTEMFL", "Treatment-emergent")
