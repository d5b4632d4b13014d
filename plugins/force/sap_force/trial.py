"""The trial's facts and conventions, and what a cut-off or a blind run must know of its forms."""

from sap_force import inputs, participants, readings
from sap_force.inputs import DM, DS, TRAIN
from sapkit.data import sdtm
from sapkit.plan import NOT_IMPUTED, Blinding, Trial

TRIAL = Trial(
    "force",
    "FORCE: Focus on Reducing Dose-Limiting Toxicities in Colon Cancer with Resistance Exercise",
    subjects=inputs.DM,
    arm=inputs.DM["ARM"],
    control=inputs.UC,
    strata=participants.COVARIATES,
    death=inputs.DM["DTHDTC"],
    partial_dates=NOT_IMPUTED,
    primary="T2.2-rdi",
    noun="participants",
    readings=readings.ALL,
    disposition=sdtm.follow_up(DM, DS) | {"Died": participants.DIED},
    entry=participants.RANDOMIZATION,
    blinding=Blinding(reveals=[TRAIN]),
)
