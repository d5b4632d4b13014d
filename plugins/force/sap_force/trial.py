"""The trial's facts and conventions."""

from sap_force import readings
from sap_force.derivations import COVARIATES, RANDOMIZATION
from sap_force.disposition import DIED
from sap_force.inputs import DM, DS, TRAIN, UC
from sap_force.record_dates import RECORD_DATES
from sapkit.data import sdtm
from sapkit.plan import NOT_IMPUTED, Blinding, Trial

TRIAL = Trial(
    "force",
    "FORCE: Focus on Reducing Dose-Limiting Toxicities in Colon Cancer with Resistance Exercise",
    subjects=DM,
    arm=DM["ARM"],
    control=UC,
    strata=COVARIATES,
    death=DM["DTHDTC"],
    partial_dates=NOT_IMPUTED,
    primary="T2.2-rdi",
    noun="participants",
    readings=readings.ALL,
    disposition=sdtm.follow_up(DM, DS) | {"Died": DIED},
    entry=RANDOMIZATION,
    record_dates=RECORD_DATES,
    blinding=Blinding(reveals=[TRAIN]),
)
