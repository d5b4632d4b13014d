"""For a cut-off: the day of each record that has no full date of its own."""

from sap_force.adverse_events import forms
from sap_force.derivations import RANDOMIZATION
from sap_force.exposure.cycles import CYCLE_DAY, DOSE_DAY
from sap_force.exposure.doses import CYCLE, DOSED, INTERVAL
from sap_force.inputs import BL, DM, DS, EX, PLAN, QS, TRAIN
from sapkit.derive import matching
from sapkit.plan import CUTOFF, WEEK, Input, Variable, earliest, first_known, latest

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

RECORD_DATES: dict[Input | Variable, Variable] = {
    BL: RANDOMIZATION,
    PLAN: RANDOMIZATION,
    EX: _DAY_OF_DOSE.where(EX["EXSTDTC"].is_missing()),
    QS: _DAY_OF_FORM.where(QS["QSDTC"].is_missing()),
    TRAIN: _END_OF_TRAINING,
    DS: _DAY_OF_END.where(DS["DSSTDTC"].is_blank()),
}
