"""Section 2.2: adherence to the resistance training."""

from sap_force import readings
from sap_force.inputs import DM, RT, TRAIN

_COMPLETED = (100 * TRAIN["DONE"] / TRAIN["PLANNED"]).where(DM["ARM"] == RT)
ADHERENCE = _COMPLETED.named("ADHERE", "Sessions completed (%)", section="2.2")
ADHERENCE_GROUP = ADHERENCE.cut(70, labels=["Under 70% of sessions", "70% of sessions or more"]).named(
    "ADHGRP", "Exercise adherence", readings=[readings.ADHERENCE, readings.CUT_OFF], section="2.2"
)
