"""Section 4.4: dates that fall in no window."""

from sap_altair.derivations import ENROLLMENT
from sap_altair.time_points import BASELINE
from sapkit.derive import is_baseline
from sapkit.plan import YEAR, Check, Variable, query


def no_baseline(date: Variable, test: Variable) -> Check:
    too_early = is_baseline(date, BASELINE.last, per=[test]) & (date < BASELINE.first)
    return query(date, "is over 14 days before enrollment, so this test has no baseline", too_early)


def far_from_enrollment(date: Variable) -> Check:
    is_far = (date < ENROLLMENT - YEAR) | (date > ENROLLMENT + 7 * YEAR)
    return query(date, "is over a year before enrollment or 7 years after it, so is at no time point", is_far)
