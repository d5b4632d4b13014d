"""Rules about the table from `sdtm.adverse_events`."""

from __future__ import annotations

from sapkit.plan import Check, Dataset, Variable


def is_related(relation: Variable) -> Variable:
    """Possibly, probably or definitely, on a column from `sdtm.relation`."""
    return relation.is_in("3", "4", "5")


def adverse_event_checks(events: Dataset, death: Variable) -> list[Check]:
    """Queries on the records that would make a table by worst grade mislead."""
    category, grade = events["AEBODSYS"], events["AETOXGR"]
    return [
        Check(
            "is not the only category of this term, so the term is on two rows of a table",
            category.count_distinct(per=[events["AEDECOD"]]) > 1,
            column=category,
        ),
        Check("is missing, so this event cannot count as severe", grade.is_missing(), column=grade),
        Check("is fatal, but the subject has no date of death", (grade == 5) & death.is_missing(), column=grade),
    ]


def date_of_event(events: Dataset, death: Variable) -> Variable:
    """For `Trial.record_dates`: a fatal event was not on record as such before the death."""
    fatal = events["AETOXGR"] == 5
    return death.where(fatal | (events["AEOUT"] == "Fatal") if "AEOUT" in events.variables else fatal)
