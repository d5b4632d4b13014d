"""Section 7.5.5: the order and kind of a patient's operations."""

from functools import cache

from sap_co28.inputs import BL, REL
from sap_co28.surgery_forms import LOCAL_EXCISION, PATH, SURG
from sapkit.derive import matching
from sapkit.plan import Input, Variable, first_known

# Operations go by their dates, or by their numbers if one is undated. OPNUM is under 100, so it only breaks a tie.
_ALL_DATED = ~SURG["SURGDTC"].is_missing().any()
_DAY = (SURG["SURGDTC"] - BL["ENRLDTC"]).where(_ALL_DATED).called("the day of the operation, if all are dated")
_ORDER = (100 * first_known(_DAY, 0) + SURG["OPNUM"]).called("the order by date and number")


def first_of(operations: Variable, kind: str = "such operation") -> Variable:
    """Whether a row of SURG is the earliest of these."""
    earliest = _ORDER.where(operations).min().called(f"that of the first {kind}")
    return (_ORDER == earliest).called(f"it is the first {kind}")


def date_of_first(operations: Variable, kind: str = "such operation") -> Variable:
    return SURG["SURGDTC"].where(first_of(operations, kind)).max()


@cache
def operation_number(place: int) -> Variable:
    """The OPNUM of the patient's first, second or later operation; place 0 is the baseline biopsy."""
    remaining = SURG.records
    for _ in range(place - 1):
        remaining &= ~first_of(remaining)
    return SURG["OPNUM"].where(first_of(remaining)).max() if place else Variable.constant(0)


def is_after_second(table: Input) -> Variable:
    """Whether a row of SURG or PATH belongs to a third or later operation."""
    later = SURG.records & (SURG["OPNUM"] != operation_number(1)) & (SURG["OPNUM"] != operation_number(2))
    return later if table is SURG else is_specimen_of(later)


def of_operation(number: int, variable: Variable) -> Variable:
    """A column of SURG or PATH on one operation, as one value for each patient; missing if its reports differ."""
    table = SURG if variable.table is SURG else PATH
    own = variable.where(table["OPNUM"] == operation_number(number))
    return own.max().where(own.count_distinct() == 1).named(variable.name, variable.label)


def in_specimen(finding: Variable) -> Variable:
    """For each operation, whether a row of its pathology has this finding."""
    return matching(finding, (SURG["OPNUM"], PATH["OPNUM"]))


def is_specimen_of(operations: Variable) -> Variable:
    """For each row of PATH, whether it comes from one of these operations."""
    return matching(operations, (PATH["OPNUM"], SURG["OPNUM"]))


FIRST_OPERATION = SURG["SURGDTC"].min()
IS_LOCAL = SURG["PROC"].is_in(*LOCAL_EXCISION)
IS_TME = SURG["PROC"] == "TME"
IS_EXCISION = SURG["PROC"].is_in(*LOCAL_EXCISION, "TME")
FIRST_EXCISION = date_of_first(IS_EXCISION, "excision").named("FEXCDT", "First excision", section="7.5.5")

# Disease that is reported up to the first excision is progression: no operation for it is salvage.
_RELAPSE = REL["RELDTC"].where(REL["RELDTC"] > FIRST_EXCISION).min().called("the first relapse after an excision")
IS_SALVAGE = (SURG["SURGDTC"] >= _RELAPSE).called("the operation is salvage")
HAD_TME = (IS_TME & ~IS_SALVAGE).any().named("TMEFL", "TME, other than salvage", section="7.7.1")
HAD_SALVAGE_TME = (IS_TME & IS_SALVAGE).any()
