"""Sections 3 and 8.1: the populations, and the end of treatment."""

from dataclasses import replace

from sap_altair.courses import DOSED_UNTIL, LAST_DOSE, PLANNED_COURSES
from sap_altair.derivations import ENROLLMENT
from sap_altair.disposition import COMPLETED, DISCONTINUED, ON_TREATMENT
from sap_altair.exposure import COURSES, ONGOING
from sap_altair.inputs import EOT, REVIEW
from sap_altair.populations import FAS, INELIGIBILITY, WAS_TREATED
from sapkit.plan import WEEK, query, uncut

_CODED = REVIEW["INELIG"]
_POPULATIONS = [
    query(
        REVIEW["ITTEXCL"],
        "excludes a treated subject; the reading safety-population decides whether the SP has them",
        REVIEW["ITTEXCL"].is_known() & WAS_TREATED,
    ),
    query(
        REVIEW["FASEXCL"],
        "is a reason in words alone; the subject was excluded from the FAS. Confirm it in INELIG",
        INELIGIBILITY.is_known() & _CODED.is_missing(),
    ),
    query(
        REVIEW["FASEXCL"],
        "gives a reason, but INELIG is No, so it excludes nobody",
        INELIGIBILITY.is_known() & (_CODED == "N"),
    ),
    query(
        REVIEW["FASEXCL"],
        "was read as no reason for exclusion",
        REVIEW["FASEXCL"].is_known() & INELIGIBILITY.is_missing(),
    ),
    query(
        EOT["REASON"],
        "in EOT has no decision on eligibility in REVIEW, so the subject stays in the FAS",
        (EOT["REASON"] == "INELIGIBLE") & FAS.where & _CODED.is_missing(),
        primary=True,
    ),
]

_NO_FORM = "has doses in EX but no row in EOT, so the subject counts as"
_HAS_FORM = uncut(EOT.exists())
_ENDINGS = [
    query(ENROLLMENT, f"{_NO_FORM} having completed treatment, as all 6 courses were", ~_HAS_FORM & COMPLETED),
    query(ENROLLMENT, f"{_NO_FORM} discontinued, with no reason, and not converted", ~_HAS_FORM & DISCONTINUED),
    query(
        ENROLLMENT,
        "died by the cut-off, but EOT ends treatment after it, so that form's reason was not used",
        _HAS_FORM & ~EOT.exists() & (COMPLETED | DISCONTINUED),
    ),
    query(ENROLLMENT, f"{_NO_FORM} still on treatment, and not converted", ON_TREATMENT & ~ONGOING),
    query(
        ENROLLMENT,
        "is on treatment at the cut-off, so has not converted, and has no completion rate or pattern 2 intensity",
        ONGOING,
    ),
    query(
        EOT["REASON"],
        "in EOT has fewer than 6 courses in EX; both were used",
        (EOT["REASON"] == "COMPLETED") & COURSES.between(1, PLANNED_COURSES - 1),
    ),
    query(EOT["EOTDTC"], "in EOT is before the last dose in EX; both were used", EOT["EOTDTC"] < DOSED_UNTIL),
    query(
        EOT["EOTDTC"],
        "in EOT is over 12 weeks after the last dose in EX; both were used",
        EOT["EOTDTC"] > LAST_DOSE + 12 * WEEK,
    ),
]

ALL = [*_POPULATIONS, *(replace(it, primary=False) for it in _ENDINGS)]
