"""The trial's facts and conventions."""

from sap_co28 import cutoff, derivations, inputs, readings
from sap_co28.inputs import DM, DS
from sapkit.data import sdtm
from sapkit.plan import MIDPOINT, Trial

TRIAL = Trial(
    "co28",
    "CCTG CO.28 (NEO): neoadjuvant chemotherapy, excision and observation for early rectal cancer",
    subjects=inputs.DM,
    death=inputs.DM["DTHDTC"],
    partial_dates=MIDPOINT,  # 7.1
    primary="T30",
    readings=readings.ALL,
    disposition=sdtm.follow_up(DM, DS) | {"Died": derivations.IS_DEAD},
    entry=derivations.ENROLLMENT,
    record_dates=cutoff.RECORD_DATES,
)
