"""Exposure to each drug, from its administrations."""

from __future__ import annotations

from collections.abc import Sequence

from sapkit.plan import WEEK, Extract, Reading, Variable


def drug_exposure(
    name: str,
    *,
    drug: Variable,
    cycle: Variable,
    date: Variable,
    dose: Variable,
    days_after_last: Variable | float,
    planned_per_week: Variable | float,
    last_date: Variable | None = None,
    readings: Sequence[Reading] = (),
) -> Extract:
    """A row for each subject and drug given: EXTRT, CYCLES, FIRSTDT, LASTDT, WEEKS, CUMDOSE, INTENS and RELINT (%).

    The duration runs from the first dose to `days_after_last` past the last, or past its `last_date`. A dose of 0
    was not given. A drug has no duration or intensity if an undated dose could be its first or last, and no cumulative
    dose if one is of unknown size.
    """
    given, per = (~(dose == 0)).called("the dose was given"), [drug]
    last_date = date if last_date is None else last_date
    first, last = date.where(given).min(per=per), last_date.where(given).max(per=per)
    could_be_first = date.is_missing() & ~(cycle > cycle.where(given & date.is_known()).min(per=per))
    could_be_last = last_date.is_missing() & ~(cycle < cycle.where(given & last_date.is_known()).max(per=per))
    ends_are_dated = (~(given & (could_be_first | could_be_last)).any(per=per)).as_step(
        "no dose without a date could, by its {cycle}, be the drug's first or last", cycle=cycle
    )
    first, last = first.named("FIRSTDT", "First dose"), last.named("LASTDT", "Last dose")
    weeks = ((last - first + days_after_last) / WEEK).where(ends_are_dated).named("WEEKS", "Duration in weeks")
    total = dose.total(per=per).named("CUMDOSE", "Cumulative dose")
    columns = [
        drug.named("EXTRT", "Drug", readings=readings),
        cycle.where(given).count_distinct(per=per).named("CYCLES", "Number of cycles"),
        first,
        last,
        weeks,
        total,
        (total / weeks).named("INTENS", "Dose intensity"),
        (100 * total / weeks / planned_per_week).named("RELINT", "Relative dose intensity"),
    ]
    return Extract(name, "Exposure to each drug", columns, where=given, one_for_each=per)
