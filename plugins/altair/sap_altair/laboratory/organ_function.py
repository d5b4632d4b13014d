"""Section 9.1: liver and renal function at baseline."""

from sap_altair import readings
from sap_altair.background import SCREEN
from sap_altair.inputs import DM, LB
from sap_altair.laboratory.results import AT_BASELINE, baseline_value
from sapkit.plan import Variable, case, first_known


def _times_normal(test: str) -> Variable:
    return (LB["LBSTRESN"] / LB["LBSTNRHI"]).where(AT_BASELINE & (LB["LBTESTCD"] == test)).max()


_BILIRUBIN = _times_normal("BILI").called("baseline bilirubin / ULN")
_AST = _times_normal("AST").called("baseline AST / ULN")
_NCI_CLASSES = {
    "Group A (normal)": (_BILIRUBIN <= 1) & (_AST <= 1),
    "Group B (mild)": (_BILIRUBIN <= 1.5) & ((_BILIRUBIN > 1) | (_AST > 1)),
    "Group C (moderate)": (_BILIRUBIN > 1.5) & (_BILIRUBIN <= 3),
    "Group D (severe)": _BILIRUBIN > 3,
}
LIVER_FUNCTION = case(_NCI_CLASSES).named(
    "LIVER", "Liver function (NCI classification)", readings=[readings.ORGAN_FUNCTION], section="9.1"
)
_COCKCROFT_GAULT = (
    (140 - DM["AGE"]) * SCREEN["WEIGHT"] / (72 * baseline_value("CREAT")) * DM["SEX"].lookup({"M": 1, "F": 0.85})
).called("the Cockcroft-Gault clearance")
CLEARANCE = first_known(SCREEN["CCR"], _COCKCROFT_GAULT).named(
    "CCR", "Ccr (mL/min)", readings=[readings.ORGAN_FUNCTION], section="9.1"
)
RENAL_FUNCTION = CLEARANCE.cut(30, 60, 90).named("RENAL", "Renal function (Ccr, mL/min)", section="9.1")

ALL = [LIVER_FUNCTION, CLEARANCE]
