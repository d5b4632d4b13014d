"""Whose chemotherapy had not ended by a cut-off. Cycles that may yet be given are not missed."""

from sap_force.derivations import RANDOMIZATION
from sap_force.disposition import DIED, END_OF_STUDY
from sap_force.exposure.cycles import DOSE_DAY
from sap_force.exposure.doses import CYCLE, DOSED
from sap_force.inputs import EX, PLAN
from sapkit.plan import CUTOFF, WEEK, first_known, uncut

_CYCLES_TO_GO = first_known(CYCLE.max(), 0) < PLAN["CYCLES"].max()
_RECENTLY_TREATED = first_known(EX["EXSTDTC"].max(), RANDOMIZATION) + 8 * WEEK > CUTOFF
_MAY_GO_ON = (_CYCLES_TO_GO & _RECENTLY_TREATED & END_OF_STUDY.is_missing()).called("more cycles may yet be given")

_DOSES = (~(EX["EXDOSE"] == 0)).count().called("the number of doses")
_WENT_ON = (uncut(_DOSES) > _DOSES).called("a dose followed the cut-off")

# A cycle has one total, which does not say how much had been taken by a day within it.
_DAYS_AFTER_DAY_1 = EX["EXTRT"].lookup({"CAPECITABINE": 13, "INFUSED 5-FU": 2}).called("the days that a dose runs on")
_RUNNING = DOSED & (DOSE_DAY <= CUTOFF) & (CUTOFF - DOSE_DAY < _DAYS_AFTER_DAY_1)
_IN_MID_DOSE = _RUNNING.called("the dose was running at the cut-off").any()

UNFINISHED = (_MAY_GO_ON | ((_WENT_ON | _IN_MID_DOSE) & ~DIED)).called("chemotherapy was unfinished at the cut-off")
