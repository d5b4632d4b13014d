"""Section 7.6.1: adverse events that lie outside the period of their form, or lack a relation."""

from sap_co21.disposition import DEATH, RANDOMIZATION
from sap_co21.endpoints import CONFIRMED
from sap_co21.exposure import ARM_RECEIVED
from sap_co21.inputs import AE, PA_GHE
from sap_co21.time_points import INTERVENTION, START, YEARS_4_AND_5, before_recurrence, of_form
from sapkit.derive import adverse_event_checks
from sapkit.plan import YEAR, query, query_missing

_ONSET, _TABULATED = AE["AESTDTC"].earliest_possible(), before_recurrence(AE["FORM"])
ALL = [
    *adverse_event_checks(AE, DEATH),
    query_missing(AE["RELFIT"], "this event does not count as related", _TABULATED),
    query_missing(AE["RELPA"], "this event does not count as related", _TABULATED & (ARM_RECEIVED == PA_GHE)),
    query(
        AE["AESTDTC"],
        "is after the start of the intervention in INTV; its form makes it a baseline symptom",
        (AE["FORM"] == "1") & (_ONSET > START),
    ),
    query(
        AE["AESTDTC"],
        "is after a recurrence or new primary in REC; the event was counted by its form",
        _TABULATED & (_ONSET > CONFIRMED),
    ),
    query(
        AE["AESTDTC"],
        "is over 6 months after the period of its form; the event was counted by its form",
        _ONSET > RANDOMIZATION + YEAR * of_form(AE["FORM"]).lookup({INTERVENTION: 3.5, YEARS_4_AND_5: 5.5}),
    ),
]
