"""Section 7.4: neoadjuvant chemotherapy."""

from typing import TYPE_CHECKING

from sap_co28 import readings
from sap_co28.derivations import FIRST_DOSE, GIVEN
from sap_co28.inputs import CAPOX, DRUGS, EX, FOLFOX
from sapkit.derive import drug_exposure
from sapkit.plan import Category, Dataset, Derivation, Extract, Number, Variable, case, first_known

if TYPE_CHECKING:
    import pandas as pd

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

_ONLY_REGIMEN = EX["REGIMEN"].max().where(EX["REGIMEN"].count_distinct() == 1)
REGIMEN = first_known(EX["REGIMEN"], _ONLY_REGIMEN).named("REGIMEN")
RECEIVED = {regimen: (GIVEN & (REGIMEN == regimen)).any() for regimen in (FOLFOX, CAPOX)}


def drug_in_regimen(table: Dataset) -> Variable:
    own = REGIMEN if table is EX else table["REGIMEN"]
    return case({label: (own == regimen) & (table["EXTRT"] == drug) for (regimen, drug), label in _LABELS.items()})


def regimen_on(day: Variable) -> Variable:
    """The regimen of the last dose by that day; before the first dose, the first regimen."""
    dosed, since = EX["EXSTDTC"].where(GIVEN), FIRST_DOSE
    regimen = found = REGIMEN.where(dosed == since).max()
    for _ in range(5):  # six cycles leave room for five changes
        of_the_other = (dosed > since) & (REGIMEN != regimen)
        since, regimen = dosed.where(of_the_other).min(), REGIMEN.where(of_the_other).max()
        found = first_known(regimen.where(day >= since), found)
    return found.where(day.is_known())


DRUG = drug_in_regimen(EX)
PLANNED_PER_WEEK = DRUG.lookup({_LABELS[key]: dose for key, dose in PLANNED.items()})
CYCLE_DAYS = REGIMEN.lookup({FOLFOX: 14, CAPOX: 21})
_NONE = Variable.constant(0)
DOSE = first_known(_NONE.where(~GIVEN), EX["EXDOSE"] / EX["BSA"])  # mg/m²

TO_LAST_DOSE = readings.DURATION.is_set_to("last-dose")
# A blank last day matters only in the last cycle, and only for a drug that is given over several days.
NEEDS_LAST_DAY = EX["EXTRT"].is_in("CAPECITABINE", "INFUSED 5-FU") & (
    EX["VISITNUM"] == EX["VISITNUM"].where(GIVEN).max(per=[DRUG])
)
_LAST_DAY = first_known(EX["EXENDTC"], EX["EXSTDTC"].where(~NEEDS_LAST_DAY))


def _exposure(name: str, unit: Variable, planned_per_week: Variable | float) -> Extract:
    day_one = EX["EXSTDTC"].where(GIVEN).min(per=[unit, EX["VISITNUM"]])  # a cycle's dose may be in several rows
    return drug_exposure(
        name, drug=unit, cycle=EX["VISITNUM"], date=first_known(EX["EXSTDTC"], day_one),
        dose=first_known(_NONE.where(unit.is_missing()), DOSE), days_after_last=CYCLE_DAYS,
        planned_per_week=planned_per_week,
        last_date=first_known(_LAST_DAY.where(TO_LAST_DOSE), day_one.where(~TO_LAST_DOSE)),
    )  # fmt: skip


ADEX = _exposure("ADEX", DRUG, PLANNED_PER_WEEK)
_BY_REGIMEN = _exposure("ADREG", REGIMEN, 1)
ADREG = Extract(
    "ADREG", "Cycles and duration of each regimen", [_BY_REGIMEN[name] for name in ("EXTRT", "CYCLES", "WEEKS")],
    where=_BY_REGIMEN.records,
)  # fmt: skip

_AMOUNTS = ["CUMDOSE", "INTENS", "RELINT"]


def _with_drugs_never_given(regimens: "pd.DataFrame", given: "pd.DataFrame") -> "pd.DataFrame":
    drugs = {own: [label for (regimen, _), label in _LABELS.items() if regimen == own] for own in RECEIVED}
    due = regimens[["USUBJID"]].assign(EXTRT=regimens["EXTRT"].map(drugs)).explode("EXTRT")
    doses = due.astype(object).merge(given.astype({"USUBJID": object, "EXTRT": object}), how="left")
    doses.loc[doses["CYCLES"].isna(), _AMOUNTS] = 0
    return doses


ADDOSE = Derivation(
    "ADDOSE", "Dose of each drug of the regimens received; 0 if it was never given",
    [Category("EXTRT", "Drug", list(_LABELS.values())), *(Number(name, ADEX[name].label) for name in _AMOUNTS)],
    _with_drugs_never_given, needs=[ADREG, ADEX], readings=[readings.NEVER_GIVEN],
)  # fmt: skip
