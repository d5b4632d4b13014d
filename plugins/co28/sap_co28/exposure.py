"""Section 7.4: neoadjuvant chemotherapy."""

from typing import TYPE_CHECKING

from sap_co28 import readings
from sap_co28.inputs import CAPOX, DRUGS, EX, FOLFOX
from sapkit.derive import drug_exposure
from sapkit.plan import CUTOFF, WEEK, Category, Dataset, Derivation, Extract, Number, Variable, case, first_known, uncut

if TYPE_CHECKING:
    import pandas as pd

GIVEN = (~(EX["EXDOSE"] == 0)).called("a dose was received", section="6")  # one of unknown size too
HAD_CHEMOTHERAPY = GIVEN.any()
FIRST_DOSE = EX["EXSTDTC"].where(GIVEN).min().named("TRTSDT", "Date of first dose", section="7.4.1")
LAST_DOSE = EX["EXSTDTC"].where(GIVEN).max().called("the start of the last dose")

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

_ONLY_REGIMEN = EX["REGIMEN"].max().where(EX["REGIMEN"].count_distinct() == 1).called("the patient's only regimen")
_DOSE_REGIMEN = first_known(EX["REGIMEN"], _ONLY_REGIMEN).called("the dose's regimen")  # ADAE has a REGIMEN of its own
REGIMEN = _DOSE_REGIMEN.named("REGIMEN", section="7.4.1")
RECEIVED = {it: (GIVEN & (_DOSE_REGIMEN == it)).any().called(f"the patient had {it}") for it in (FOLFOX, CAPOX)}


def drug_in_regimen(table: Dataset) -> Variable:
    own = REGIMEN if table is EX else table["REGIMEN"]
    return case({label: (own == regimen) & (table["EXTRT"] == drug) for (regimen, drug), label in _LABELS.items()})


def regimen_on(day: Variable) -> Variable:
    """The regimen of the last dose by that day; before the first dose, the first regimen."""
    dosed = EX["EXSTDTC"].where(GIVEN).called("the date of the dose")
    since = FIRST_DOSE
    regimen = found = _DOSE_REGIMEN.where(dosed == since).max().called("the first regimen")
    for change in range(1, 6):  # six cycles leave room for five changes
        of_the_other = ((dosed > since) & (_DOSE_REGIMEN != regimen)).called(
            f"the dose makes or follows change {change}"
        )
        since = dosed.where(of_the_other).min().called(f"the date of change {change}")
        regimen = _DOSE_REGIMEN.where(of_the_other).max().called(f"the regimen after change {change}")
        found = first_known(regimen.where(day >= since), found).called(f"the regimen up to change {change}")
    return found.where(day.is_known())


DRUG = drug_in_regimen(EX).called("the drug", section="7.4.3")
PLANNED_PER_WEEK = DRUG.lookup({_LABELS[key]: dose for key, dose in PLANNED.items()}).called(
    "the planned weekly dose", section="7.4.3"
)
CYCLE_DAYS = REGIMEN.lookup({FOLFOX: 14, CAPOX: 21}).called("the days in a cycle", section="7.4.1")
_NONE = Variable.constant(0)
_CYCLE = [REGIMEN, EX["VISITNUM"]]
_HAS_ONE_BSA = EX["BSA"].count_distinct(per=_CYCLE).called("the number of BSAs in the cycle") == 1
BSA = first_known(EX["BSA"], EX["BSA"].max(per=_CYCLE).where(_HAS_ONE_BSA)).called(
    "the BSA in the cycle", section="7.4.3"
)
DOSE = first_known(_NONE.where(~GIVEN), EX["EXDOSE"] / BSA).called("the dose in mg/m²", section="7.4.3")

# Two drugs are given over several days. The protocol's days stand in for a blank or unlikely last day.
_COURSE_DAYS = (
    EX["EXTRT"]
    .lookup({"CAPECITABINE": 14, "INFUSED 5-FU": 2})
    .called("the protocol's days of a course", section="7.4.1")
)
COURSE_START = first_known(EX["EXSTDTC"], EX["EXSTDTC"].min(per=_CYCLE)).called("the start of the course")
_LIKELY_END = EX["EXENDTC"].where(EX["EXENDTC"].between(COURSE_START, COURSE_START + 4 * WEEK))
_END = first_known(_LIKELY_END, COURSE_START + (_COURSE_DAYS - 1)).called("the recorded or planned end")
COURSE_END = _END.where(GIVEN & _COURSE_DAYS.is_known()).called("the end of the course")
_LAST_END = COURSE_END.max(per=[DRUG, EX["VISITNUM"]]).called("the drug's last day in the cycle")
_STRADDLES = ((COURSE_START.earliest_possible() <= CUTOFF) & (_LAST_END > CUTOFF)).called(
    "the course spans the cut-off"
)
_DRUG_AT_CUTOFF = uncut(DRUG.where(_STRADDLES).max()).called("the drug in mid-course")
_CYCLE_AT_CUTOFF = uncut(EX["VISITNUM"].where(_STRADDLES).min()).called("the cycle in mid-course")
IN_MID_COURSE = ((DRUG == _DRUG_AT_CUTOFF) & (EX["VISITNUM"] >= _CYCLE_AT_CUTOFF)).named(
    "MIDFL", "Still being given at the cut-off", readings=[readings.CUT_OFF]
)

TO_LAST_DOSE = readings.DURATION.is_set_to("last-dose")
# A blank last day matters only in the last cycle, and only for a drug that is given over several days.
_LAST_CYCLE = EX["VISITNUM"].where(GIVEN).max(per=[DRUG]).called("the drug's last cycle")
NEEDS_LAST_DAY = (_COURSE_DAYS.is_known() & (EX["VISITNUM"] == _LAST_CYCLE)).called(
    "it is the drug's last course of several days"
)
_LAST_DAY = first_known(EX["EXENDTC"], EX["EXSTDTC"].where(~NEEDS_LAST_DAY)).called(
    "the last day of administration", section="7.4.3"
)


def _exposure(name: str, unit: Variable, planned_per_week: Variable | float, cycle_days: Variable) -> Extract:
    # A cycle's dose may be in several rows.
    day_one = EX["EXSTDTC"].where(GIVEN).min(per=[unit, EX["VISITNUM"]]).called("day 1 of the cycle")
    last_date = first_known(_LAST_DAY.where(TO_LAST_DOSE), day_one.where(~TO_LAST_DOSE))
    return drug_exposure(
        name,
        drug=unit,
        cycle=EX["VISITNUM"],
        date=first_known(EX["EXSTDTC"], day_one),
        dose=first_known(_NONE.where(unit.is_missing()), DOSE).called("the dose that counts"),
        days_after_last=cycle_days,
        planned_per_week=planned_per_week,
        last_date=last_date.called("the last date of the treatment", section="7.4.1"),
    )


# Part of a cycle's dose over the whole of its length would read as a reduction.
_DAYS_ADDED = CYCLE_DAYS.where(~IN_MID_COURSE.any(per=[DRUG])).called("the days added", section="7.4.3")
ADEX = _exposure("ADEX", DRUG, PLANNED_PER_WEEK, _DAYS_ADDED)
_BY_REGIMEN = _exposure("EXREG", REGIMEN, 1, CYCLE_DAYS)
ADREG = Extract(
    "ADREG",
    "Cycles and duration of each regimen",
    [_BY_REGIMEN[name].named(name, section="7.4.1") for name in ("EXTRT", "CYCLES", "WEEKS")],
    where=_BY_REGIMEN.records,
)

_AMOUNTS = ["CUMDOSE", "INTENS", "RELINT"]


def _with_drugs_never_given(regimens: "pd.DataFrame", given: "pd.DataFrame") -> "pd.DataFrame":
    """A row for each drug of each regimen that the patient has in ADREG. Its amounts are those of ADEX, or 0 if ADEX
    has no row for the drug.
    """
    drugs = {own: [label for (regimen, _), label in _LABELS.items() if regimen == own] for own in RECEIVED}
    due = regimens[["USUBJID"]].assign(EXTRT=regimens["EXTRT"].map(drugs)).explode("EXTRT")
    doses = due.astype(object).merge(given.astype({"USUBJID": object, "EXTRT": object}), how="left")
    doses.loc[doses["CYCLES"].isna(), _AMOUNTS] = 0
    return doses


ADDOSE = Derivation(
    "ADDOSE",
    "Dose of each drug of the regimens received; 0 if it was never given",
    [Category("EXTRT", "Drug", list(_LABELS.values())), *(Number(name, ADEX[name].label) for name in _AMOUNTS)],
    _with_drugs_never_given,
    needs=[ADREG, ADEX],
    readings=[readings.NEVER_GIVEN],
)
