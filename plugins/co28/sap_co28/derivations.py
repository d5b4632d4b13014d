"""Dates, operations and pathology that several analyses share."""

from sap_co28 import readings
from sap_co28.inputs import BL, DM, EX, REL
from sap_co28.surgery_forms import LOCAL_EXCISION, NOSURG, PATH, POOR_GRADES, POSITIVE, SURG
from sapkit.derive import matching
from sapkit.plan import CUTOFF, WEEK, Variable, first_known

ENROLLMENT, DEATH = BL["ENRLDTC"].named("ENRLDT"), DM["DTHDTC"].named("DTHDT")
GIVEN = EX["EXDOSE"] > 0
HAD_CHEMOTHERAPY = GIVEN.any()
FIRST_DOSE = EX["EXSTDTC"].where(GIVEN).min().named("TRTSDT", "Date of first dose")
START = first_known(FIRST_DOSE, ENROLLMENT)  # 7.1

FIRST_OPERATION = SURG["SURGDTC"].min()
IS_LOCAL = SURG["PROC"].is_in(*LOCAL_EXCISION)
_AFTER_RELAPSE = SURG["SURGDTC"] >= REL["RELDTC"].min()
HAD_TME = ((SURG["PROC"] == "TME") & ~_AFTER_RELAPSE).any().named("TMEFL", "TME, other than salvage")
HAD_SALVAGE_TME = ((SURG["PROC"] == "TME") & _AFTER_RELAPSE).any()
PENDING = (
    ~SURG.exists() & ~NOSURG.exists() & DEATH.is_missing() & (EX["EXSTDTC"].where(GIVEN).max() + 26 * WEEK > CUTOFF)
).named("PENDFL", "Still awaiting surgery at the cut-off", readings=[readings.PENDING])

# 7.7.1: on the specimen of the first local excision
OF_LOCAL_EXCISION = PATH["OPNUM"] == SURG["OPNUM"].where(IS_LOCAL).min()
CLOSE_MARGIN = (
    (PATH["DEEP"] == POSITIVE) | (PATH["MUCOSAL"] == POSITIVE) | (PATH["DEEPMM"] < 1) | (PATH["MUCOSALMM"] < 1)
)
POOR_FEATURES = {
    "Poorly differentiated histology": PATH["GRADE"].is_in(*POOR_GRADES),
    "Lymphovascular invasion": (PATH["LYMPH"] == "Y") | (PATH["VASC"] == "Y"),
    "Positive margin within 1 mm": CLOSE_MARGIN,
}
_GRADE, _INVASION, _MARGIN = POOR_FEATURES.values()
POOR_T1 = (PATH["PT"] == "T1") & (_GRADE | _INVASION | _MARGIN)
DOWNSTAGED = (
    (OF_LOCAL_EXCISION & PATH["PT"].is_in("T0", "T1") & ~POOR_T1 & ~(PATH["NPOS"] > 0))
    .any()
    .named("DOWNFL", "ypT0 or good ypT1, N0", readings=[readings.PRESERVATION])
)

# 7.7.2
_CLEAR = matching(~CLOSE_MARGIN, (SURG["OPNUM"], PATH["OPNUM"])) & ~SURG["RESECT"].is_in("R1", "R2")
COMPLETE_EXCISION = (
    SURG["SURGDTC"].where(_CLEAR).min().named("EXCISDT", "Complete excision", readings=[readings.ORIGIN])
)


def of_operation(number: int, variable: Variable) -> Variable:
    """A column of SURG or PATH on one operation, as one value for each patient."""
    table = SURG if variable.table is SURG else PATH
    return variable.where(table["OPNUM"] == number).max().named(variable.name, variable.label)


ALL = [
    ENROLLMENT,
    FIRST_DOSE,
    DEATH,
    DM["SITEID"],
    DM["SEX"],
    DM["AGE"],
    PENDING,
    DOWNSTAGED,
    HAD_TME,
    COMPLETE_EXCISION,
]
