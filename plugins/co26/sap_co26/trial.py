"""The trial's facts and conventions, and what a cut-off or a blind run must know of its forms."""

from sap_co26 import derivations, endpoints, inputs, populations, readings
from sap_co26.inputs import AE, BOR, BY_FORM, DD, DM, DS, DV, EOT, EOTAE, EX, RS
from sapkit.data import sdtm
from sapkit.derive import date_of_event, matching
from sapkit.plan import MIDPOINT, Blinding, Trial, first_known

TRIAL = Trial(
    "co26",
    "CCTG CO.26: durvalumab and tremelimumab in refractory advanced colorectal cancer",
    subjects=inputs.DM,
    arm=inputs.DM["ARM"],
    control=inputs.BSC,
    actual_arm=populations.ARM_RECEIVED,
    strata=derivations.STRATA,
    corrected_strata=[derivations.ECOG, derivations.TUMOUR_SITE],
    death=inputs.DM["DTHDTC"],
    partial_dates=MIDPOINT,  # 7.2
    alpha=0.10,  # 7.1
    primary="T33",
    readings=readings.ALL,
    disposition=sdtm.follow_up(DM, DS),
    entry=derivations.RANDOMIZATION,
    record_dates={
        DD: DM["DTHDTC"],
        AE: date_of_event(AE, DM["DTHDTC"]),
        EOTAE: matching(EOT["EOTDTC"], (EOTAE["EXTRT"], EOT["EXTRT"])),
        BOR: RS["RSDTC"].where(RS["RSSTRESC"] == first_known(BOR["EOTBOR"], BOR["VERBOR"])).min(),
    },
    # The trial is open-label, and each arm has reports of its own.
    blinding=Blinding(
        reveals=[
            EX,
            EOT,
            EOTAE,
            AE["RELDURVA"],
            AE["RELTREME"],
            *(it["FORM"] for it in BY_FORM),
        ],
        hints=[DD, DV],
        cleared=[populations.WAS_TREATED, endpoints.BEST_RESPONSE, derivations.LAST_BASELINE_SCAN],
    ),
)
