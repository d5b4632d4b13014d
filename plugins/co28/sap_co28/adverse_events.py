"""Sections 7.3.3 and 7.8.1: baseline symptoms and adverse events."""

from sap_co28.exposure import RECEIVED, regimen_on
from sap_co28.inputs import AE, CAPOX, CAUSES, FOLFOX
from sapkit.derive import is_related
from sapkit.plan import Extract, case, first_known

CHANGED_REGIMEN = (RECEIVED[FOLFOX] & RECEIVED[CAPOX]).called("the patient had both regimens")
_SOLE_REGIMEN = case(RECEIVED).called("the regimen received").where(~CHANGED_REGIMEN)
ONSET_REGIMEN = first_known(
    _SOLE_REGIMEN, regimen_on(AE["AESTDTC"]).called("the regimen of the last dose by the onset")
)

# CTCAE puts the blood counts among its investigations, and not among the blood disorders.
_BLOOD_TERMS = (
    *("anemia", "anaemia", "neutropenia", "thrombocytopenia", "leukopenia", "lymphopenia", "pancytopenia"),
    *("neutrophil", "platelet", "white blood cell", "lymphocyte", "hemoglobin decreased", "haemoglobin decreased"),
)
_HEMATOLOGIC = AE["AEBODSYS"].contains("blood", "hematolog", "haematolog") | AE["AEDECOD"].contains(*_BLOOD_TERMS)

ADAE = Extract(
    "ADAE",
    "Adverse events and baseline symptoms",
    where=AE.records,
    variables=[
        *(AE[name] for name in ("AEBODSYS", "AEDECOD", "FORM", "AETOXGR", "AEDISC")),
        *(is_related(AE[name]).named(name, f"Related to {cause}", section="7.8.1") for name, cause in CAUSES.items()),
        ONSET_REGIMEN.called("the regimen at onset")
        .where(AE["FORM"] != "BASELINE")
        .named("REGIMEN", "Regimen at onset", section="7.8.1"),
        _HEMATOLOGIC.named("HEMFL", "Hematologic", section="Tables 32-35"),
    ],
)
