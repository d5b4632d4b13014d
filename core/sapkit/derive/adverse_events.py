"""Rules about the table from `sdtm.adverse_events`."""

from __future__ import annotations

from sapkit.plan import Check, Dataset, Variable, query


def is_related(relation: Variable) -> Variable:
    """Possibly, probably or definitely, on a column from `sdtm.relation`."""
    return relation.is_in("3", "4", "5")


def adverse_event_checks(events: Dataset, death: Variable) -> list[Check]:
    """Queries on the records that would make a table by worst grade mislead."""
    grade, first = events["AETOXGR"], next(iter(death.needs()), None)
    undated = "is fatal, but the subject has no date of death; the event was counted, and the subject as alive"
    # A plugin names its date of death, and the endpoints may use that or the column under it.
    column = first if isinstance(first, Variable) else death
    return [
        query(grade, "is missing, so this event cannot count as severe", grade.is_missing()),
        query(grade, undated, (grade == 5) & death.is_missing(), primary=column),
    ]


def date_of_event(events: Dataset, death: Variable) -> Variable:
    """For `Trial.record_dates`: a fatal event was not on record as such before the death."""
    fatal = events["AETOXGR"] == 5
    return death.where(fatal | (events["AEOUT"] == "Fatal") if "AEOUT" in events.variables else fatal)
