"""The trial's facts and conventions, and what a cut-off or a blind run must know of its forms."""

from sap_altair import derivations, disposition, inputs, populations, readings, record_dates
from sap_altair.inputs import AE, CM, DD, DM, EOT, EX, LB, QS, VS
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
    record_dates=record_dates.RECORD_DATES,
    # The trial is double-blind, but a subject's blood counts and dose changes tell the drug from the placebo.
    # The days of the vital signs show each delayed course, and the questionnaires ask about side effects.
    blinding=Blinding(hints=[EX, EOT, AE, LB, VS, QS, CM, DD], cleared=[populations.WAS_TREATED]),
)
