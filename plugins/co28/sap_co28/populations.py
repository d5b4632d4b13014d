"""Section 6."""

from sap_co28.exposure import HAD_CHEMOTHERAPY
from sap_co28.inputs import QS
from sap_co28.surgery.operations import IS_EXCISION, IS_LOCAL
from sapkit.plan import Population, case

_UNTREATED = {"No chemotherapy": ~HAD_CHEMOTHERAPY}
ACCRUED = Population("ITT", "All accrued patients", rule="Everyone in DM.", section="6")
TREATED = Population(
    "SAF",
    "All chemotherapy treated patients",
    HAD_CHEMOTHERAPY,
    rule="A dose of FOLFOX or CAPOX.",
    section="6",
    why_not=case(_UNTREATED),
)
EXCISED = Population(
    "EXC",
    "All chemotherapy and excision treated patients",
    HAD_CHEMOTHERAPY & IS_LOCAL.any(),
    rule="Chemotherapy, and TEMS or TAMIS.",
    section="6",
    why_not=case(_UNTREATED, "No local excision"),
)
OPERATED = Population(
    "OPER",
    "All chemotherapy and excision/surgery treated patients",
    HAD_CHEMOTHERAPY & IS_EXCISION.any(),
    rule="Chemotherapy, and TEMS, TAMIS or TME.",
    section="6",
    why_not=case(_UNTREATED, "No local excision or TME"),
)
QOL_EVALUABLE = Population(
    "QOL",
    "All quality of life evaluable patients",
    QS["QSSTRESN"].is_known().any(),
    rule="An answer on any questionnaire.",
    section="6",
)

ALL = [ACCRUED, TREATED, EXCISED, OPERATED, QOL_EVALUABLE]
