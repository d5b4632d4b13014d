"""The trial's facts and conventions, and what a cut-off or a blind run must know of its forms."""

from sap_co21 import derivations, disposition, exposure, inputs, laboratory, quality_of_life, readings, record_dates
from sap_co21.activity import fitness
from sap_co21.inputs import ACT, AE, FIT, INTV, SESS, SESSRS, TPAQ
from sapkit.plan import MIDPOINT, Blinding, Trial

TRIAL = Trial(
    "co21",
    "CCTG CO.21 (CHALLENGE): a physical activity program after adjuvant chemotherapy for colon cancer",
    subjects=inputs.DM,
    arm=inputs.DM["ARM"],
    control=inputs.GHE,
    actual_arm=exposure.ARM_RECEIVED,
    strata=derivations.STRATA,
    corrected_strata=[inputs.BL["ECOG"], inputs.BL["STAGE"], fitness.BMI_GROUP],
    death=inputs.DM["DTHDTC"],
    partial_dates=MIDPOINT,  # 7.1
    primary="T17",
    noun="participants",
    readings=readings.ALL,
    disposition={
        "Withdrew": disposition.WITHDREW,
        "Lost to follow-up": disposition.WAS_LOST,
        "Died": disposition.DEATH.is_known(),
    },
    entry=disposition.RANDOMIZATION,
    record_dates=record_dates.ALL,
    blinding=Blinding(
        reveals=[SESS, SESSRS, AE["RELPA"]],
        hints=[INTV, TPAQ, ACT, FIT],
        cleared=[
            exposure.WAS_TREATED,
            disposition.OFF_INTERVENTION,
            quality_of_life.BASELINE_END,
            laboratory.BASELINE_END,
        ],
    ),
)
