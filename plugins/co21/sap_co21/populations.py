"""Sections 6 and 7.8.2."""

from sap_co21.exposure import WAS_TREATED
from sap_co21.inputs import QS
from sapkit.plan import Population, case

RANDOMIZED = Population("ITT", "All randomized participants", rule="Everyone in DM, as randomized.", section="6")
TREATED = Population(
    "SAF",
    "All treated participants",
    WAS_TREATED,
    rule="The education materials or a session of the program; in the arm as treated.",
    section="6",
    as_treated=True,
    why_not=case({"Neither the education materials nor a session": ~WAS_TREATED}),
)
REPORTED_OUTCOMES = Population(
    "PRO",
    "Treated participants who completed at least one questionnaire",
    WAS_TREATED & QS["QSSTRESN"].is_known().any(),
    rule="Treated, with an answer on any questionnaire; in the arm as treated.",
    section="7.8.2",
    why_not=case({"Not treated": ~WAS_TREATED}, "No answer on any questionnaire"),
    as_treated=True,
)

ALL = [RANDOMIZED, TREATED, REPORTED_OUTCOMES]
