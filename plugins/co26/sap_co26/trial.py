"""The trial's facts and conventions, and what a blind run must know of its forms."""

from sap_co26 import derivations, endpoints, inputs, populations, readings
from sap_co26.inputs import AE, BOR, BY_FORM, DD, DM, DS, DV, EOT, EOTAE, EX
from sap_co26.record_dates import RECORD_DATES
from sapkit.data import sdtm
from sapkit.plan import MIDPOINT, Blinding, Trial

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
    record_dates=RECORD_DATES,
    # The trial is open-label, and each arm has reports of its own.
    blinding=Blinding(
        reveals=[EX, EOT, EOTAE, BOR["EOTBOR"], AE["RELDURVA"], AE["RELTREME"], *(it["FORM"] for it in BY_FORM)],
        hints=[DD, DV],
        # Under BLIND, each of these takes a form that is the same in both arms.
        cleared=[
            populations.WAS_TREATED,
            endpoints.BEST_RESPONSE,
            endpoints.WHY_INEVALUABLE,
            derivations.LAST_BASELINE_SCAN,
        ],
    ),
)
