"""Dates, operations and pathology that several analyses share."""

from functools import cache

from sap_co28 import readings
from sap_co28.inputs import BL, DD, DM, DS, EX, OFF, REL
from sap_co28.surgery_forms import LOCAL_EXCISION, NOSURG, PATH, POOR_GRADES, POSITIVE, PRE, STAGES, SURG
from sapkit.data import sdtm
from sapkit.derive import matching
from sapkit.plan import CUTOFF, WEEK, Input, Variable, case, first_known

ENROLLMENT, DEATH = BL["ENRLDTC"].named("ENRLDT"), DM["DTHDTC"].named("DTHDT")
DEATH_REPORTS = {
    "DD": DD.exists(),
    "OFF": OFF["REASON"] == "DEATH",
    "NOSURG": NOSURG["REASON"] == "Death",
    "SURG": (SURG["DEST"] == "Died").any(),
}
IS_DEAD = DEATH.is_known() | case(DEATH_REPORTS).is_known()
HAS_LEFT = IS_DEAD | sdtm.has_left(DM, DS)

GIVEN = ~(EX["EXDOSE"] == 0)  # a dose of unknown size was given too
HAD_CHEMOTHERAPY = GIVEN.any()
FIRST_DOSE = EX["EXSTDTC"].where(GIVEN).min().named("TRTSDT", "Date of first dose")
LAST_DOSE = EX["EXSTDTC"].where(GIVEN).max()
START = first_known(FIRST_DOSE, ENROLLMENT)  # 7.1

# Operations go by their dates, or by their numbers if one is undated.
_DAY = (SURG["SURGDTC"] - ENROLLMENT).where(~SURG["SURGDTC"].is_missing().any())
_ORDER = 100 * first_known(_DAY, 0) + SURG["OPNUM"]


def first_of(operations: Variable) -> Variable:
    """Whether a row of SURG is the earliest of these."""
    return _ORDER == _ORDER.where(operations).min()


def date_of_first(operations: Variable) -> Variable:
    return SURG["SURGDTC"].where(first_of(operations)).max()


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
IS_LOCAL, IS_TME = SURG["PROC"].is_in(*LOCAL_EXCISION), SURG["PROC"] == "TME"
IS_EXCISION = IS_LOCAL | IS_TME
FIRST_EXCISION = date_of_first(IS_EXCISION).named("FEXCDT", "First excision")

# Disease that is reported up to the first excision is progression: no operation for it is salvage.
IS_SALVAGE = SURG["SURGDTC"] >= REL["RELDTC"].where(REL["RELDTC"] > FIRST_EXCISION).min()
HAD_TME = (IS_TME & ~IS_SALVAGE).any().named("TMEFL", "TME, other than salvage")
HAD_SALVAGE_TME = (IS_TME & IS_SALVAGE).any()

DECIDED_AGAINST_SURGERY = NOSURG.exists() | PRE["PLAN"].is_in("REFUSAL", "NONE")
PENDING = (~SURG.exists() & ~DECIDED_AGAINST_SURGERY & ~HAS_LEFT & (LAST_DOSE + 26 * WEEK > CUTOFF)).named(
    "PENDFL", "Still awaiting surgery at the cut-off", readings=[readings.PENDING]
)
_TME_ADVISED = SURG["SURGDTC"].where(IS_LOCAL & (SURG["NEXT"] == "YES")).max()
AWAITING_TME = (_TME_ADVISED == SURG["SURGDTC"].max()) & ~IS_TME.any() & (_TME_ADVISED + 26 * WEEK > CUTOFF)
_NO_SURGERY_TO_COME = DECIDED_AGAINST_SURGERY | (LAST_DOSE + 26 * WEEK <= CUTOFF)
OFF_STUDY = (
    HAS_LEFT | (SURG.exists() & ~AWAITING_TME) | (~SURG.exists() & OFF.exists() & _NO_SURGERY_TO_COME)
)  # Table 1

# 7.7.1: the worst specimen of the local excisions before any relapse decides.
OF_LOCAL_EXCISION = is_specimen_of(IS_LOCAL & ~IS_SALVAGE)
OF_FIRST_LOCAL_EXCISION = OF_LOCAL_EXCISION & is_specimen_of(first_of(IS_LOCAL))
STAGE = PATH["PT"].recode(STAGES)
CLOSE_MARGIN = (
    (PATH["DEEP"] == POSITIVE) | (PATH["MUCOSAL"] == POSITIVE) | (PATH["DEEPMM"] < 1) | (PATH["MUCOSALMM"] < 1)
)
POOR_FEATURES = {
    "Poorly differentiated histology": PATH["GRADE"].is_in(*POOR_GRADES),
    "Lymphovascular invasion": (PATH["LYMPH"] == "Y") | (PATH["VASC"] == "Y"),
    "Positive margin within 1 mm": CLOSE_MARGIN,
}
_GRADE, _INVASION, _MARGIN = POOR_FEATURES.values()
POOR_T1 = (STAGE == "T1") & (_GRADE | _INVASION | _MARGIN)
DEPOSITS_ONLY = (PATH["DEPOSITS"] == "Y") & ~(PATH["NPOS"] > 0)  # N1c
NODE_POSITIVE = (PATH["NPOS"] > 0) | DEPOSITS_ONLY
ADVERSE = POOR_T1 | STAGE.is_in("T2", "T3", "T4") | NODE_POSITIVE
FAVOURABLE = STAGE.is_in("T0", "Tis", "T1") & ~ADVERSE
DOWNSTAGED = ((OF_FIRST_LOCAL_EXCISION & FAVOURABLE).any() & ~(OF_LOCAL_EXCISION & ADVERSE).any()).named(
    "DOWNFL", "ypT0 or good ypT1, N0", readings=[readings.PRESERVATION]
)

# 7.7.2
_CLEAR = in_specimen(PATH.records) & ~in_specimen(CLOSE_MARGIN) & ~SURG["RESECT"].is_in("R1", "R2")
COMPLETE_EXCISION = date_of_first(IS_EXCISION & ~IS_SALVAGE & _CLEAR).named(
    "EXCISDT", "Complete excision", readings=[readings.ORIGIN]
)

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
    FIRST_EXCISION,
]
