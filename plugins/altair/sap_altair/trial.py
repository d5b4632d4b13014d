"""The trial's facts and conventions, and what a cut-off or a blind run must know of its forms."""

from sap_altair import derivations, disposition, inputs, populations, readings
from sap_altair.inputs import AE, CM, DD, DM, EOT, EX, LB
from sapkit.derive import date_of_event
from sapkit.plan import NOT_IMPUTED, Blinding, Trial

TRIAL = Trial(
    "altair",
    "ALTAIR (EPOC1905): FTD/TPI against placebo for ctDNA positivity after resection of colorectal cancer",
    subjects=inputs.DM,
    arm=inputs.DM["ARM"],
    control=inputs.PLACEBO,
    strata=derivations.STRATA_AT_REGISTRATION,
    corrected_strata=derivations.STRATA,
    death=inputs.DM["DTHDTC"],
    partial_dates=NOT_IMPUTED,  # 4.1
    primary="T10.1",
    noun="subjects",
    readings=readings.ALL,
    disposition={
        "Completed treatment": disposition.COMPLETED,
        "Discontinued treatment": disposition.DISCONTINUED & populations.WAS_TREATED,
        "Never treated": ~populations.WAS_TREATED,
        "Died": ~DM["DTHDTC"].is_blank(),
    },
    entry=derivations.ENROLLMENT,
    record_dates={DD: DM["DTHDTC"], AE: date_of_event(AE, DM["DTHDTC"]), AE["AEOUT"]: AE["AEENDTC"]},
    # The trial is double-blind, but a subject's blood counts and dose changes tell the drug from the placebo.
    blinding=Blinding(hints=[EX, EOT, AE, LB, CM, DD], cleared=[populations.WAS_TREATED]),
)
