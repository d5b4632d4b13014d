"""The trial's facts and conventions, and what a cut-off or a blind run must know of its forms."""

from sap_co21 import activity, derivations, inputs, outcomes, readings, record_dates, safety
from sap_co21.inputs import ACT, AE, FIT, INTV, SESS, SESSRS, TPAQ
from sapkit.plan import MIDPOINT, Blinding, Trial

TRIAL = Trial(
    "co21",
    "CCTG CO.21 (CHALLENGE): a physical activity program after adjuvant chemotherapy for colon cancer",
    subjects=inputs.DM,
    arm=inputs.DM["ARM"],
    control=inputs.GHE,
    actual_arm=derivations.ARM_RECEIVED,
    strata=derivations.STRATA,
    corrected_strata=[inputs.BL["ECOG"], inputs.BL["STAGE"], activity.BMI_GROUP],
    death=inputs.DM["DTHDTC"],
    partial_dates=MIDPOINT,  # 7.1
    primary="T17",
    noun="participants",
    readings=readings.ALL,
    disposition={
        "Withdrew": derivations.WITHDREW,
        "Lost to follow-up": derivations.WAS_LOST,
        "Died": derivations.DEATH.is_known(),
    },
    entry=derivations.RANDOMIZATION,
    record_dates=record_dates.ALL,
    blinding=Blinding(
        reveals=[SESS, SESSRS, AE["RELPA"]],
        hints=[INTV, TPAQ, ACT, FIT],
        cleared=[derivations.WAS_TREATED, derivations.OFF_INTERVENTION, outcomes.BASELINE_END, safety.BASELINE_END],
    ),
)
