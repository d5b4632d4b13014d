"""The trial's facts and conventions."""

from sap_co28 import readings, record_dates
from sap_co28.derivations import ENROLLMENT
from sap_co28.disposition import IS_DEAD
from sap_co28.inputs import DM, DS
from sapkit.data import sdtm
from sapkit.plan import MIDPOINT, Trial

TRIAL = Trial(
    "co28",
    "CCTG CO.28 (NEO): neoadjuvant chemotherapy, excision and observation for early rectal cancer",
    subjects=DM,
    death=DM["DTHDTC"],
    partial_dates=MIDPOINT,  # 7.1
    primary="T30",
    readings=readings.ALL,
    disposition=sdtm.follow_up(DM, DS) | {"Died": IS_DEAD},
    entry=ENROLLMENT,
    record_dates=record_dates.RECORD_DATES,
)
