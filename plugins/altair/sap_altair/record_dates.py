"""When each fact on a form came about, for an analysis as of a cut-off. The reading cut-off states the rules.

All of these are computed from the whole export.
"""

from sap_altair.background import GALAXY, ORGAN, PATH, SCREEN, SURG
from sap_altair.courses import COURSE, COURSE_BEGAN, COURSE_DAYS, DOSED_UNTIL, REENTERED, TAKEN
from sap_altair.derivations import DEATH, ENROLLMENT
from sap_altair.disposition import DATE_OF_COMPLETION
from sap_altair.endpoints import DIAGNOSED
from sap_altair.exposure import REDUCTION
from sap_altair.inputs import AE, CM, DD, DM, EOT, EX, MH, PRIOR, REL, REVIEW
from sapkit.derive import date_of_event
from sapkit.plan import CUTOFF, Input, Variable, earliest, first_known, latest

_START, _DOSES = EX["EXSTDTC"], EX["NDOSES"]


def _if_later(bound: Variable) -> Variable:
    """The first day that an undated record could have. One that is not surely later must still count as undated."""
    return bound.where(bound > CUTOFF)


def _within(days: Variable, low: int, high: int) -> Variable:
    return earliest(latest(days, Variable.constant(low)), Variable.constant(high)).where(days.is_known())


def _dosing_days(day: Variable) -> Variable:
    """2: how many of days 1 to 5 and 8 to 12 have come by this day of a course."""
    return _within(day, 0, 5) + _within(day - 7, 0, 5)


# A row keeps to the days of its course, unless it began on none of them.
_BEGAN_ON = _START - COURSE_BEGAN + 1
_DAY_1 = first_known(COURSE_BEGAN.where(_BEGAN_ON.between(1, 5) | _BEGAN_ON.between(8, 12)), _START)
_TODAY = CUTOFF - _DAY_1 + 1
_LAST_DAY = first_known(EX["EXENDTC"], _DAY_1 + 11)
_LAST_DAY_SO_FAR = first_known((_DAY_1 + 4).where(_TODAY.between(6, 7)), CUTOFF)

# The morning and the evening doses may have a row each.
_A_DAY = 2 / first_known(TAKEN.count(per=[COURSE, _START]).where(TAKEN & ~REENTERED), 1)
_DUE = _A_DAY * (_dosing_days(_TODAY) - _dosing_days(_START - _DAY_1))
# One dose at least was taken on the first day, and one on the last.
_AT_MOST = first_known((_DOSES - 1).where(EX["EXENDTC"].is_known() & (_DOSES > 1)), _DOSES)
_DOSES_SO_FAR = earliest(_AT_MOST, _DUE).where(_DUE.is_known())
_COULD_BE_LATER = TAKEN & (_LAST_DAY > CUTOFF) & ~(_DOSES_SO_FAR < _DUE)


def could_be_later(question: str) -> Variable:
    """The rows whose skipped or missed dose may have come after the cut-off."""
    return (EX[question] == "Y") & _COULD_BE_LATER


_COURSE_DUE = first_known(_START.min(), ENROLLMENT) + COURSE_DAYS * (
    EX["VISITNUM"] - first_known(EX["VISITNUM"].where(_START.is_known()).min(), 1)
)
_TREATMENT_ENDED = first_known(
    latest(DEATH, EOT["EOTDTC"]).where(EOT["REASON"] == "DEATH"),
    EOT["EOTDTC"],
    latest(EOT["EOTDTC"].earliest_possible(), DATE_OF_COMPLETION, DOSED_UNTIL),
)


def _only_later(first: Variable, last: Variable) -> Variable:
    """The day of a change of dosing after the cut-off, for an event that can have led to none before it."""
    before = last.where(first <= CUTOFF).max()
    return first.where(first > CUTOFF).min().where(before.is_missing() | (before < AE["AESTDTC"].earliest_possible()))


_REDUCED_ON = _START.where(REDUCTION > 0).min(per=[REDUCTION])
_SKIPPED = EX["SKIPPED"] == "Y"

RECORD_DATES: dict[Input | Variable, Variable | tuple[Variable, Variable | float | str]] = {
    **dict.fromkeys([REVIEW, SCREEN, GALAXY, ORGAN, PATH, SURG, MH, PRIOR], ENROLLMENT),
    EX: _if_later(_COURSE_DUE.where(_START.is_missing() & ~(EX["EXENDTC"] <= CUTOFF))),
    EX["EXENDTC"]: (_LAST_DAY, _LAST_DAY_SO_FAR),
    _DOSES: (_LAST_DAY, _DOSES_SO_FAR),
    EX["COMPLETE"]: (_LAST_DAY.where(TAKEN).max(per=[COURSE]).where(COURSE.is_known()), "N"),
    **{EX[it]: _LAST_DAY.where(could_be_later(it)) for it in ("SKIPPED", "MISSED")},
    EOT: _if_later(_TREATMENT_ENDED),
    CM["CMCAT"]: CM["CMSTDTC"],
    REL.each["SITE"]: DIAGNOSED,
    DD: DM["DTHDTC"],
    AE: date_of_event(AE, DM["DTHDTC"]),
    AE["AEOUT"]: AE["AEENDTC"],
    AE["AEDISC"]: (_TREATMENT_ENDED, "N"),
    AE["AEREDUCE"]: (_only_later(_REDUCED_ON, _REDUCED_ON), "N"),
    AE["AESKIP"]: (_only_later(_START.where(_SKIPPED), first_known(_LAST_DAY, _START).where(_SKIPPED)), "N"),
}
