"""Section 3."""

from sap_altair import readings
from sap_altair.courses import TAKEN
from sap_altair.inputs import REVIEW
from sapkit.plan import Population, case, first_known

WAS_TREATED = TAKEN.any().called("the subject was treated", section="3")
_NOT_IN_ITT = REVIEW["ITTEXCL"].named("ITTEXCL", readings=[readings.POPULATIONS])
_UNTREATED = case({"No study treatment": ~WAS_TREATED})
_NOT_IN_SP = first_known(_NOT_IN_ITT.where(readings.SAFETY_POPULATION.is_set_to("within-itt")), _UNTREATED).named(
    "SAFEXCL", "Reason for exclusion from SP", section="3"
)
# INELIG decides. Only where it is not given does a reason in words stand for it, and never one that says "eligible".
_NO_REASON = ["Eligible", "Included", "Not excluded", "No exclusion", "No reason", "適格"]
INELIGIBILITY = REVIEW["FASEXCL"].where(~REVIEW["FASEXCL"].is_in(*_NO_REASON)).called("the reason in words")
_INELIGIBLE = first_known(
    INELIGIBILITY.where(~(REVIEW["INELIG"] == "N")), case({"Ineligible": REVIEW["INELIG"] == "Y"})
).called("the ineligibility", section="3")
_NOT_IN_FAS = first_known(_NOT_IN_ITT, _UNTREATED, _INELIGIBLE).named(
    "FASEXCL", "Reason for exclusion from FAS", section="3"
)

REGISTERED = Population("REG", "All registrations", rule="Everyone in DM.", section="8")
ITT = Population(
    "ITT",
    "All enrolled subjects (ITT)",
    _NOT_IN_ITT.is_missing(),
    why_not=_NOT_IN_ITT,
    section="3",
    rule="Registered, and neither a duplicate nor an erroneous enrollment.",
)
FAS = Population(
    "FAS",
    "Full analysis set (FAS)",
    _NOT_IN_FAS.is_missing(),
    why_not=_NOT_IN_FAS,
    section="3",
    rule="In ITT, treated, and not excluded as ineligible.",
)
SP = Population(
    "SAF",
    "Safety analysis population (SP)",
    _NOT_IN_SP.is_missing(),
    why_not=_NOT_IN_SP,
    rule="Enrolled and treated.",
    section="3",
)
EXCLUSIONS = {ITT: _NOT_IN_ITT, FAS: _NOT_IN_FAS, SP: _NOT_IN_SP}

ALL = [REGISTERED, ITT, FAS, SP]
