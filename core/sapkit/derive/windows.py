"""Which record stands for the baseline, or for a visit. Each function gives a variable on the records."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise

from sapkit.errors import PlanError
from sapkit.plan import Variable, case, latest


def visit_windows(days: Variable, windows: Mapping[str, tuple[float, float]]) -> Variable:
    """The visit whose window holds `days`; both ends count. Missing outside every window."""
    spans = sorted(windows.values())
    if any(first > last for first, last in spans) or any(a[1] >= b[0] for a, b in pairwise(spans)):
        raise PlanError(f"Each window must run forwards and overlap no other; got {dict(windows)}.")
    return case({visit: days.between(*span) for visit, span in windows.items()}).named("AVISIT", "Time point")


def is_latest(date: Variable, *, per: Sequence[Variable] = ()) -> Variable:
    """Whether no record of the subject, with the same `per`, is later. Narrow the candidates with `date.where`."""
    return date == date.max(per=per)


def is_nearest(days: Variable, target: Variable | float, *, per: Sequence[Variable] = ()) -> Variable:
    """Whether the record is the nearest to `target`. Of two equally near, the earlier is."""
    distance = latest(days - target, target - days)
    nearest = days.where(distance == distance.min(per=per))
    return nearest == nearest.min(per=per)


def is_baseline(date: Variable, reference: Variable, *, per: Sequence[Variable] = ()) -> Variable:
    """Whether the record is the last on or before the `reference` date."""
    return is_latest(date.where(date <= reference), per=per)
