"""Queries on adverse events."""

from sap_co28.adverse_events import CHANGED_REGIMEN, ONSET_REGIMEN
from sap_co28.derivations import DEATH, START
from sap_co28.exposure import FIRST_DOSE, RECEIVED
from sap_co28.inputs import AE, CAPOX, FOLFOX, OFF
from sap_co28.surgery_forms import RADIO, SURG
from sap_co28.time_points import ON_TREATMENT
from sapkit.derive import adverse_event_checks, is_related
from sapkit.plan import query, query_missing

_ACUTE, _ONSET = AE["FORM"].is_in(*ON_TREATMENT), AE["AESTDTC"]
_OF_ONE_REGIMEN = {"RELLV": FOLFOX, "RELFU": FOLFOX, "RELCAPE": CAPOX}
_EXPOSED = {
    **{name: (RECEIVED[regimen], f"{regimen} in EX") for name, regimen in _OF_ONE_REGIMEN.items()},
    "RELSURG": (SURG.exists(), "operation in SURG"),
    "RELRT": (RADIO.exists(), "radiotherapy in RADIO"),
}

ALL = [
    *adverse_event_checks(AE, DEATH),
    *(
        query(AE[name], f"has no {what}, so is not in that repeat of Table 34", _ACUTE & is_related(AE[name]) & ~had)
        for name, (had, what) in _EXPOSED.items()
    ),
    query_missing(
        _ONSET,
        "this event of a patient who had both regimens is in neither table of events related to oxaliplatin",
        _ACUTE & CHANGED_REGIMEN & is_related(AE["RELOXALI"]),
    ),
    *(
        query(
            AE[name],
            f"names a drug of {regimen}, though by EX the event began on the other regimen; it was used",
            _ACUTE & is_related(AE[name]) & CHANGED_REGIMEN & (ONSET_REGIMEN != regimen),
        )
        for name, regimen in _OF_ONE_REGIMEN.items()
    ),
    query(
        _ONSET,
        "is after the first dose (EX), but counts as a baseline symptom, by its form",
        (AE["FORM"] == "BASELINE") & (_ONSET.earliest_possible() > START) & FIRST_DOSE.is_known(),
    ),
    query(
        OFF["REASON"],
        "has no event in AE that led to discontinuation, so Table 42 names none",
        (OFF["REASON"] == "TOXICITY") & ~(AE["AEDISC"] == "Y").any(),
    ),
    query(
        AE["AEDISC"],
        "is Yes, but OFF says that treatment was completed; the patient counts in Table 42",
        (AE["AEDISC"] == "Y") & (OFF["REASON"] == "COMPLETED"),
    ),
]
