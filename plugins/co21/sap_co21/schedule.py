"""Sections 7.1, 7.5.3 and 7.5.4: when an assessment is due, and which of several stands for its time point."""

from sap_co21.derivations import RANDOMIZATION, START, months
from sap_co21.inputs import TIME_POINTS
from sapkit.plan import MONTH, Variable, first_known, latest

_UNDATED = 100_000  # days: further than any dated assessment


def due(month: Variable) -> Variable:
    return RANDOMIZATION + MONTH * months(month)


def scheduled(month: Variable) -> Variable:
    """The month, if it is one of the plan's time points."""
    return month.only(*TIME_POINTS)


def too_late(month: Variable, date: Variable, baseline_end: Variable = START) -> Variable:
    return (month == "0") & (date > baseline_end)


def distance(month: Variable, date: Variable) -> Variable:
    """Least for the last assessment of the baseline, and later for the nearest, or the earlier of two."""
    days = date - due(month)
    return first_known((START - date).where(month == "0"), latest(days + 0.01, 0 - days), _UNDATED).named("", "date")
