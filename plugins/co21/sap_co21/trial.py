"""The trial's facts and conventions, and what a cut-off or a blind run must know of its forms."""

from sap_co21 import activity, derivations, inputs, readings
from sap_co21.inputs import ACT, AE, CM, DD, DM, FIT, INTV, REC, RECSITE, SESS, SESSRS, SV, TPAQ
from sapkit.derive import date_of_event, matching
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
    record_dates={
        DD: DM["DTHDTC"],
        AE: date_of_event(AE, DM["DTHDTC"]),
        INTV["OFFREAS"]: INTV["OFFDTC"],
        CM: matching(SV["SVSTDTC"].min(per=[SV["MONTH"]]), (CM["MONTH"], SV["MONTH"])),
        ACT: matching(TPAQ["TPAQDTC"].max(per=[TPAQ["MONTH"]]), (ACT["MONTH"], TPAQ["MONTH"])),
        RECSITE: matching(REC["DEFDTC"].min(per=[REC["KIND"]]), (RECSITE["KIND"], REC["KIND"])),
    },
    blinding=Blinding(
        reveals=[SESS, SESSRS, INTV["OFFREAS"], INTV["OFFDTC"], AE["RELPA"]],
        hints=[TPAQ, ACT, FIT],
        cleared=[derivations.WAS_TREATED],
    ),
)
