"""The trial's facts and conventions, and what a cut-off or a blind run must know of its forms."""

from sap_co28 import derivations, inputs, readings
from sap_co28.inputs import AE, DD, DM, DS, EX, MOD
from sap_co28.surgery_forms import COMPL, LESION, PATH, PRE, SURG
from sapkit.data import sdtm
from sapkit.derive import date_of_event, matching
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
    record_dates={
        DD: DM["DTHDTC"],
        AE: date_of_event(AE, DM["DTHDTC"]),
        MOD: matching(EX["EXSTDTC"].min(per=[EX["VISITNUM"]]), (MOD["VISITNUM"], EX["VISITNUM"])),
        LESION: PRE["PREDTC"],
        SURG["DEST"]: SURG["DISDTC"],
        **{it: matching(SURG["SURGDTC"], (it["OPNUM"], SURG["OPNUM"])) for it in (COMPL, PATH)},
    },
)
