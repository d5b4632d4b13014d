"""Section 7.4: neoadjuvant chemotherapy."""

from functools import partial

from sap_co28 import readings
from sap_co28.inputs import CAPOX, DRUGS, EX, FOLFOX
from sapkit.derive import drug_exposure
from sapkit.plan import Dataset, Extract, Variable, case, first_known

# In mg/m² a week.
PLANNED = {
    (FOLFOX, "OXALIPLATIN"): 42.5,
    (FOLFOX, "LEUCOVORIN"): 200,
    (FOLFOX, "BOLUS 5-FU"): 200,
    (FOLFOX, "INFUSED 5-FU"): 1200,
    (CAPOX, "OXALIPLATIN"): 43.3,
    (CAPOX, "CAPECITABINE"): 9333.3,
}
_LABELS = {(regimen, drug): f"{regimen}: {DRUGS[drug].lower()}" for regimen, drug in PLANNED}


def drug_in_regimen(table: Dataset) -> Variable:
    return case(
        {label: (table["REGIMEN"] == regimen) & (table["EXTRT"] == drug) for (regimen, drug), label in _LABELS.items()}
    )


DRUG = drug_in_regimen(EX)
PLANNED_PER_WEEK = DRUG.lookup({_LABELS[key]: dose for key, dose in PLANNED.items()})
CYCLE_DAYS = EX["REGIMEN"].lookup({FOLFOX: 14, CAPOX: 21})
DOSE = first_known(EX["EXDOSE"].where(EX["EXDOSE"] == 0), EX["EXDOSE"] / EX["BSA"])  # mg/m²
_TO_LAST_DOSE = readings.DURATION.is_set_to("last-dose")
_exposure = partial(
    drug_exposure, cycle=EX["VISITNUM"], date=EX["EXSTDTC"], dose=DOSE, days_after_last=CYCLE_DAYS,
    last_date=first_known(EX["EXENDTC"].where(_TO_LAST_DOSE), EX["EXSTDTC"].where(~_TO_LAST_DOSE)),
)  # fmt: skip
ADEX = _exposure("ADEX", drug=DRUG, planned_per_week=PLANNED_PER_WEEK)
_BY_REGIMEN = _exposure("ADREG", drug=EX["REGIMEN"], planned_per_week=1)
ADREG = Extract(
    "ADREG", "Cycles and duration of each regimen", [_BY_REGIMEN[name] for name in ("EXTRT", "CYCLES", "WEEKS")],
    where=_BY_REGIMEN.records,
)  # fmt: skip
