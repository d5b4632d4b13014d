"""Section 9.1: what the background table derives from tests and from the lesions."""

from sap_altair import readings
from sap_altair.background import PATH, SCREEN, SURG
from sap_altair.inputs import DM, LB
from sap_altair.laboratory import ADLB, AT_BASELINE, LABELS, TEST
from sap_altair.vital_signs import ADVS
from sapkit.plan import Input, Variable, case, first_known


def baseline_value(test: str) -> Variable:
    return ADLB["AVAL"].where((TEST == LABELS[test]) & (ADLB["ABLFL"] == "Y")).max().named(test, LABELS[test])


def _times_normal(test: str) -> Variable:
    return (LB["LBSTRESN"] / LB["LBSTNRHI"]).where(AT_BASELINE & (LB["LBTESTCD"] == test)).max()


_BILIRUBIN, _AST = _times_normal("BILI"), _times_normal("AST")
LIVER_FUNCTION = case({
    "Group A (normal)": (_BILIRUBIN <= 1) & (_AST <= 1),
    "Group B (mild)": (_BILIRUBIN <= 1.5) & ((_BILIRUBIN > 1) | (_AST > 1)),
    "Group C (moderate)": (_BILIRUBIN > 1.5) & (_BILIRUBIN <= 3),
    "Group D (severe)": _BILIRUBIN > 3,
}).named("LIVER", "Liver function (NCI classification)", readings=[readings.ORGAN_FUNCTION])  # fmt: skip
_COCKCROFT_GAULT = (
    (140 - DM["AGE"]) * SCREEN["WEIGHT"] / (72 * baseline_value("CREAT")) * DM["SEX"].lookup({"M": 1, "F": 0.85})
)
CLEARANCE = first_known(SCREEN["CCR"], _COCKCROFT_GAULT).named(
    "CCR", "Ccr (mL/min)", readings=[readings.ORGAN_FUNCTION]
)
RENAL_FUNCTION = CLEARANCE.cut(30, 60, 90).named("RENAL", "Renal function (Ccr, mL/min)")
ECOG = (
    ADVS["AVAL"]
    .where((ADVS["PARAMCD"] == "ECOG") & (ADVS["AVISIT"] == "Baseline"))
    .max()
    .cut(1, 2, labels=["0", "1", "2 or more"])
    .named("ECOG", "ECOG PS")
)


def _main_lesion(table: Input, depth: str) -> dict[str, Variable]:
    """Each finding of the deepest lesion. The other columns break a tie, so the order of the rows never does."""
    chosen = table.records
    for column in (table.each[name] for name in [depth, *table.variables]):
        highest = column.where(chosen).max()
        chosen = chosen & ((column == highest) | highest.is_missing())
    return {
        name: table.each[name].where(chosen).max().named(name, readings=[readings.LESIONS]) for name in table.variables
    }


PATHOLOGY, SURGERY = _main_lesion(PATH, "JT"), _main_lesion(SURG, "UT")
