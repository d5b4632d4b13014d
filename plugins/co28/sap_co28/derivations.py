"""The dates of entry and death, and the columns of adsl.csv."""

from sap_co28.disposition import PENDING
from sap_co28.exposure import FIRST_DOSE
from sap_co28.inputs import BL, DM
from sap_co28.surgery.operations import FIRST_EXCISION, HAD_TME
from sap_co28.surgery.pathology import COMPLETE_EXCISION, DOWNSTAGED
from sapkit.plan import first_known

ENROLLMENT = BL["ENRLDTC"].named("ENRLDT", section="7.2.1")
DEATH = DM["DTHDTC"].named("DTHDT", section="7.2.1")
START = first_known(FIRST_DOSE, ENROLLMENT).called("the last day for a baseline", section="7.1")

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
