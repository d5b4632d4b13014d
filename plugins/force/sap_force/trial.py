"""The trial's facts and conventions, and what a cut-off or a blind run must know of its forms."""

from sap_force import forms, inputs, participants, readings
from sap_force.cycles import CYCLE, CYCLE_DAY, DOSE_DAY, DOSED, INTERVAL
from sap_force.inputs import BL, DM, DS, EX, PLAN, QS, TRAIN
from sap_force.participants import RANDOMIZATION
from sapkit.data import sdtm
from sapkit.derive import matching
from sapkit.plan import CUTOFF, NOT_IMPUTED, WEEK, Blinding, Trial, earliest, first_known, latest

# A cycle with no date is earlier than the cut-off if a later cycle is, and later if it was not yet due.
_DUE = matching(CYCLE_DAY, (CYCLE - 1, CYCLE)) + INTERVAL
_DAY_OF_DOSE = first_known(
    DOSE_DAY, CUTOFF.where(CYCLE < CYCLE.where(CYCLE_DAY <= CUTOFF).max()), _DUE.where(_DUE > CUTOFF)
)
_DAY_OF_FORM = first_known(forms.DAY, forms.DAY_1.where(~(forms.DAY_1 > QS["QSDTC"].latest_possible())))
# Training goes on for 2 weeks after the last cycle, and the study with it.
_AFTER_CHEMOTHERAPY = latest(DOSE_DAY.where(DOSED).max(), RANDOMIZATION).where(EX.exists()) + 2 * WEEK
_END_OF_TRAINING = earliest(_AFTER_CHEMOTHERAPY, DS["DSSTDTC"].min(), DM["DTHDTC"])
_DAY_OF_END = first_known(
    DM["DTHDTC"].where(DS["DSDECOD"] == "DEATH"),
    _AFTER_CHEMOTHERAPY.where((DS["DSDECOD"] == "COMPLETED") & (_AFTER_CHEMOTHERAPY > CUTOFF)),
)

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
    entry=RANDOMIZATION,
    record_dates={
        BL: RANDOMIZATION,
        PLAN: RANDOMIZATION,
        EX: _DAY_OF_DOSE.where(EX["EXSTDTC"].is_missing()),
        QS: _DAY_OF_FORM.where(QS["QSDTC"].is_missing()),
        TRAIN: _END_OF_TRAINING,
        DS: _DAY_OF_END.where(DS["DSSTDTC"].is_blank()),
    },
    blinding=Blinding(reveals=[TRAIN]),
)
