"""A date against the month on its form."""

from sap_co21.derivations import months
from sap_co21.schedule import due
from sapkit.plan import Check, Variable, query_far_from


def far_from_month(date: Variable, month: Variable) -> list[Check]:
    """The limit is half the time between visits: they are 6 months apart for 3 years, and then a year."""
    yearly = months(month) > 36
    return [query_far_from(date, due(month), 92, where=~yearly), query_far_from(date, due(month), 183, where=yearly)]
