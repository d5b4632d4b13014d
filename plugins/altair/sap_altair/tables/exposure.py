"""Sections 9.2 and 9.3: the treatment received."""

from sap_altair import exposure
from sap_altair.courses import COURSE, TAKEN, is_unanswered
from sap_altair.inputs import CM, EX
from sap_altair.populations import ITT, WAS_TREATED
from sap_altair.tables.common import in_all_three, item
from sapkit.outputs import Block, Count, Counts, Summary, Table
from sapkit.plan import Output, Variable

_COURSES = exposure.COURSES.cut(*range(1, 8), labels=[*"0123456", "7 or more"]).rare("7 or more")
_UNKNOWN_DOSE = TAKEN & exposure.REDUCTION.is_missing()


def _ever(holds: Variable, unknown: Variable, label: str) -> Variable:
    """Yes if it holds on any record. No needs every record to be known."""
    return holds.any().yes_no().where(holds.any() | ~unknown.any()).named("", label)


def _in_any_course(question: str) -> Block:
    return item(_ever(EX[question] == "Y", is_unanswered(question), EX[question].label), WAS_TREATED)


def _reduction(milligrams: int) -> Block:
    reduced = exposure.REDUCTION >= milligrams
    first = COURSE.where(reduced).min()
    course = first.where(~(_UNKNOWN_DOSE & (COURSE < first)).any())
    summary = Summary(course.named(f"FIRST{milligrams}", "First dose reduction course"), "median (range)")
    label = f"Dose reduced by {milligrams} mg/day or more"
    return Counts(_ever(reduced, _UNKNOWN_DOSE, label), label, where=WAS_TREATED, rows={"Y": [summary]})


_COMPLIANCE = [
    Counts(_COURSES),
    item(_ever(CM["CMCAT"] == "Drug", CM["CMCAT"].is_missing(), "Concomitant drugs")),
    item(_ever(CM["CMCAT"] == "Therapy", CM["CMCAT"].is_missing(), "Concomitant therapies")),
]
_SUMMARY = [
    Count("Untreated; in the denominators, but in no count below", ~WAS_TREATED),
    _in_any_course("SKIPPED"),
    item(_ever(exposure.REDUCTION > 0, _UNKNOWN_DOSE, "Dose reduced"), WAS_TREATED),
    *map(_reduction, (10, 20, 30)),
    *map(_in_any_course, ("DELAYED", "MISSED")),
    item(exposure.DAYS),
    *(item(variable, digits=1) for variable in [exposure.CUMULATIVE_DOSE, *exposure.INTENSITIES]),
]

ALL: list[Output] = [
    *in_all_three(Table("T9.2", "Treatment compliance", section="9.2", population=ITT, rows=_COMPLIANCE)),
    *in_all_three(Table("T9.3", "Treatment summary", section="9.3", population=ITT, rows=_SUMMARY)),
]
