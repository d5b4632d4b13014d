"""Section 7.4: neoadjuvant chemotherapy."""

from typing import TYPE_CHECKING

from sap_co28 import readings
from sap_co28.derivations import FIRST_DOSE, GIVEN
from sap_co28.inputs import CAPOX, DRUGS, EX, FOLFOX
from sapkit.derive import drug_exposure
from sapkit.plan import CUTOFF, WEEK, Category, Dataset, Derivation, Extract, Number, Variable, case, first_known, uncut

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
_CYCLE = [REGIMEN, EX["VISITNUM"]]
BSA = first_known(EX["BSA"], EX["BSA"].max(per=_CYCLE).where(EX["BSA"].count_distinct(per=_CYCLE) == 1))
DOSE = first_known(_NONE.where(~GIVEN), EX["EXDOSE"] / BSA)  # mg/m²

# 7.4.1: two drugs are given over several days. The protocol's days stand in for a blank or unlikely last day.
_COURSE_DAYS = EX["EXTRT"].lookup({"CAPECITABINE": 14, "INFUSED 5-FU": 2})
COURSE_START = first_known(EX["EXSTDTC"], EX["EXSTDTC"].min(per=_CYCLE))
_LIKELY_END = EX["EXENDTC"].where(EX["EXENDTC"].between(COURSE_START, COURSE_START + 4 * WEEK))
COURSE_END = first_known(_LIKELY_END, COURSE_START + (_COURSE_DAYS - 1)).where(GIVEN & _COURSE_DAYS.is_known())
_STRADDLES = (COURSE_START.earliest_possible() <= CUTOFF) & (COURSE_END.max(per=[DRUG, EX["VISITNUM"]]) > CUTOFF)
IN_MID_COURSE = (
    (DRUG == uncut(DRUG.where(_STRADDLES).max())) & (EX["VISITNUM"] >= uncut(EX["VISITNUM"].where(_STRADDLES).min()))
).named("MIDFL", "Still being given at the cut-off", readings=[readings.CUT_OFF])

TO_LAST_DOSE = readings.DURATION.is_set_to("last-dose")
# A blank last day matters only in the last cycle, and only for a drug that is given over several days.
NEEDS_LAST_DAY = _COURSE_DAYS.is_known() & (EX["VISITNUM"] == EX["VISITNUM"].where(GIVEN).max(per=[DRUG]))
_LAST_DAY = first_known(EX["EXENDTC"], EX["EXSTDTC"].where(~NEEDS_LAST_DAY))


def _exposure(name: str, unit: Variable, planned_per_week: Variable | float, cycle_days: Variable) -> Extract:
    day_one = EX["EXSTDTC"].where(GIVEN).min(per=[unit, EX["VISITNUM"]])  # a cycle's dose may be in several rows
    return drug_exposure(
        name, drug=unit, cycle=EX["VISITNUM"], date=first_known(EX["EXSTDTC"], day_one),
        dose=first_known(_NONE.where(unit.is_missing()), DOSE), days_after_last=cycle_days,
        planned_per_week=planned_per_week,
        last_date=first_known(_LAST_DAY.where(TO_LAST_DOSE), day_one.where(~TO_LAST_DOSE)),
    )  # fmt: skip


# Part of a cycle's dose over the whole of its length would read as a reduction.
ADEX = _exposure("ADEX", DRUG, PLANNED_PER_WEEK, CYCLE_DAYS.where(~IN_MID_COURSE.any(per=[DRUG])))
_BY_REGIMEN = _exposure("ADREG", REGIMEN, 1, CYCLE_DAYS)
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
