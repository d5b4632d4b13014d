"""Rules about the table from `sdtm.adverse_events`."""

from __future__ import annotations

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
