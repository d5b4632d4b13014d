"""Sections 7.1, 7.5.3, 7.5.4 and 7.8: a date against the month on its form."""

from sap_co21.activity.fitness import TOO_LATE_TEST
from sap_co21.activity.tpaq import TOO_LATE_TPAQ
from sap_co21.columns import months
from sap_co21.inputs import FIT, QSDONE, TPAQ
from sap_co21.time_points import due, scheduled
from sapkit.plan import Check, Variable, query, query_far_from


def far_from_month(date: Variable, month: Variable) -> list[Check]:
    """The limit is half the time between visits: they are 6 months apart for 3 years, and then a year."""
    yearly = months(month) > 36
    return [query_far_from(date, due(month), 92, where=~yearly), query_far_from(date, due(month), 183, where=yearly)]


_NO_BASELINE = "is after the start of the intervention in INTV, so is no baseline"
ALL = [
    *far_from_month(TPAQ["TPAQDTC"], TPAQ["MONTH"]),
    *far_from_month(FIT["FITDTC"], FIT["MONTH"]),
    *far_from_month(QSDONE["QSDTC"], QSDONE["MONTH"]),
    *(
        query(month, "is none of the plan's time points, so this was not used", scheduled(month).is_missing())
        for month in (TPAQ["MONTH"], FIT["MONTH"])
    ),
    query(TPAQ["TPAQDTC"], _NO_BASELINE, TOO_LATE_TPAQ),
    query(FIT["FITDTC"], _NO_BASELINE, TOO_LATE_TEST),
]
