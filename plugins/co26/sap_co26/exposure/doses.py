"""Sections 7.5.1 and 7.5.3: when each drug was given, and how much."""

from collections.abc import Callable
from typing import Any

from sap_co26 import readings
from sap_co26.inputs import DM, DRUGS, DURVALUMAB, EX, TREMELIMUMAB
from sapkit.derive import drug_exposure, matching
from sapkit.plan import Category, Derivation, Variable

CYCLE_WEEKS = 4
CYCLE_DAYS = 7 * CYCLE_WEEKS
TREMELIMUMAB_CYCLES = 4
PLANNED_DOSE = EX["EXTRT"].lookup({DURVALUMAB: 1500, TREMELIMUMAB: 75}).called("planned dose in mg", section="7.5.1")

INFUSED = ~(EX["EXDOSE"] == 0)  # a dose of unknown size was given


def was_infused(drug: str) -> Variable:
    return (INFUSED & (EX["EXTRT"] == drug)).any().called(f"{drug.lower()} was infused", section="7.5.1")


_CYCLE, _INFUSED_ON = EX["VISITNUM"], EX["EXSTDTC"].where(INFUSED)
_FIRST_DATED_CYCLE = _CYCLE.where(_INFUSED_ON.is_known()).min().called("first cycle with a dated infusion")
_COULD_BE_FIRST = INFUSED & EX["EXSTDTC"].is_missing() & ~(_CYCLE >= _FIRST_DATED_CYCLE)
_FIRST_IS_DATED = (~_COULD_BE_FIRST.any()).called("no undated infusion could be the first")
FIRST_DOSE = _INFUSED_ON.min().where(_FIRST_IS_DATED).named("TRTSDT", "Date of first infusion", section="7.5.1")
LAST_DOSE = _INFUSED_ON.max().named("TRTEDT", "Date of last infusion", section="7.5.1")

CYCLES = (
    _CYCLE.where(INFUSED).count_distinct().where(INFUSED.any()).named("CYCLES", "Number of cycles", section="7.5.1")
)
ADEX = drug_exposure(
    "ADEX",
    drug=EX["EXTRT"],
    cycle=_CYCLE,
    date=EX["EXSTDTC"],
    dose=EX["EXDOSE"],
    days_after_last=CYCLE_DAYS,
    planned_per_week=(PLANNED_DOSE / CYCLE_WEEKS).called("planned weekly dose", section="7.5.3"),
    readings=[readings.MODIFICATIONS],
)


def _each_drug(patients: Any) -> Any:
    """Every patient has one row for durvalumab and one for tremelimumab, whether or not it was given."""
    return patients.to_frame().assign(EXTRT=[list(DRUGS)] * len(patients)).explode("EXTRT")


# Tables 26, 27 and 31 must also count a patient under a drug that has no row in EX.
PATIENT_DRUGS = Derivation(
    "DRUGS", "Each patient with each drug", [Category("EXTRT", "Drug", DRUGS)], _each_drug, needs=[DM["SITEID"]]
)
DRUG = PATIENT_DRUGS["EXTRT"]
DRUG_WAS_GIVEN = matching(INFUSED, (DRUG, EX["EXTRT"])).called("this drug was infused")


def of_own_drug(drug: Variable, condition: Callable[[str], Variable]) -> Variable:
    """The condition for the record's own drug."""
    return ((drug == DURVALUMAB) & condition(DURVALUMAB)) | ((drug == TREMELIMUMAB) & condition(TREMELIMUMAB))
