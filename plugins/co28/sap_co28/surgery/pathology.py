"""Sections 7.7.1 and 7.7.2: downstaging and the complete excision, from the specimens."""

from sap_co28 import readings
from sap_co28.surgery.operations import (
    IS_EXCISION,
    IS_LOCAL,
    IS_SALVAGE,
    date_of_first,
    first_of,
    in_specimen,
    is_specimen_of,
)
from sap_co28.surgery_forms import PATH, POOR_GRADES, POSITIVE, STAGES, SURG

OF_LOCAL_EXCISION = is_specimen_of(IS_LOCAL & ~IS_SALVAGE).called(
    "the specimen is of a local excision other than salvage"
)
_OF_FIRST = is_specimen_of(first_of(IS_LOCAL, "local excision"))
OF_FIRST_LOCAL_EXCISION = OF_LOCAL_EXCISION & _OF_FIRST.called("the specimen is of the first local excision")

STAGE = PATH["PT"].recode(STAGES).called("the T stage", section="7.5.6")
CLOSE_MARGIN = (
    (PATH["DEEP"] == POSITIVE) | (PATH["MUCOSAL"] == POSITIVE) | (PATH["DEEPMM"] < 1) | (PATH["MUCOSALMM"] < 1)
).called("a margin is positive within 1 mm", section="7.7.2, Table 30")
POORLY_DIFFERENTIATED = PATH["GRADE"].is_in(*POOR_GRADES)
INVASION = ((PATH["LYMPH"] == "Y") | (PATH["VASC"] == "Y")).called("there is lymphovascular invasion")
POOR_FEATURES = {
    "Poorly differentiated histology": POORLY_DIFFERENTIATED,
    "Lymphovascular invasion": INVASION,
    "Positive margin within 1 mm": CLOSE_MARGIN,
}
_HAS_POOR_FEATURE = (POORLY_DIFFERENTIATED | INVASION | CLOSE_MARGIN).called(
    "there is a poor prognostic feature", section="7.7.1, Table 30"
)
POOR_T1 = (STAGE == "T1") & _HAS_POOR_FEATURE
DEPOSITS_ONLY = (PATH["DEPOSITS"] == "Y") & ~(PATH["NPOS"] > 0)  # N1c
NODE_POSITIVE = ((PATH["NPOS"] > 0) | (PATH["DEPOSITS"] == "Y")).called("the specimen is N+", section="7.7.1")
ADVERSE = (POOR_T1 | STAGE.is_in("T2", "T3", "T4") | NODE_POSITIVE).called(
    "the specimen calls for TME", section="7.7.1"
)
FAVOURABLE = (STAGE.is_in("T0", "Tis", "T1") & ~ADVERSE).called("the specimen is ypT0/T1good N0", section="7.7.1")

# The worst specimen of the local excisions before any relapse decides.
DOWNSTAGED = ((OF_FIRST_LOCAL_EXCISION & FAVOURABLE).any() & ~(OF_LOCAL_EXCISION & ADVERSE).any()).named(
    "DOWNFL", "ypT0 or good ypT1, N0", readings=[readings.PRESERVATION], section="7.7.1"
)

_INVOLVED = in_specimen(CLOSE_MARGIN).called("its specimen has a positive margin")
_CLEAR = in_specimen(PATH.records) & ~_INVOLVED & ~SURG["RESECT"].is_in("R1", "R2")
_IS_COMPLETE = (IS_EXCISION & ~IS_SALVAGE & _CLEAR).called("it is a complete excision", section="7.7.2")
COMPLETE_EXCISION = date_of_first(_IS_COMPLETE, "complete excision").named(
    "EXCISDT", "Complete excision", readings=[readings.ORIGIN], section="7.7.2"
)
