"""Section 7.5: exposure to durvalumab and tremelimumab."""

from collections.abc import Callable
from typing import Any

from sap_co26 import readings
from sap_co26.inputs import DM, DRUGS, DURVALUMAB, EOT, EX, TREMELIMUMAB
from sap_co26.treatment import INFUSED, TREMELIMUMAB_CYCLES, is_still_on
from sapkit.derive import drug_exposure, matching
from sapkit.plan import Category, Derivation, Extract, Variable, case, first_known, uncut

CYCLE_WEEKS = 4
PLANNED_DOSE = EX["EXTRT"].lookup({DURVALUMAB: 1500, TREMELIMUMAB: 75})  # mg
_DRUG, _CYCLE = EX["EXTRT"], EX["VISITNUM"]

# 7.5.1, 7.5.3
CYCLES = _CYCLE.where(INFUSED).count_distinct().where(INFUSED.any()).named("CYCLES", "Number of cycles")
ADEX = drug_exposure(
    "ADEX",
    drug=_DRUG,
    cycle=_CYCLE,
    date=EX["EXSTDTC"],
    dose=EX["EXDOSE"],
    days_after_last=7 * CYCLE_WEEKS,
    planned_per_week=PLANNED_DOSE / CYCLE_WEEKS,
    readings=[readings.MODIFICATIONS],
)

# 7.5.2: a drug's rows in one cycle are one dose. So are those of one day, if they lack a cycle.
EACH_DOSE = [_DRUG, _CYCLE, EX["EXSTDTC"].where(_CYCLE.is_missing())]
CYCLE_DOSE = EX["EXDOSE"].total(per=EACH_DOSE)
DUE = (_DRUG == DURVALUMAB) | ~(_CYCLE > TREMELIMUMAB_CYCLES)


def _of_each(drug: Variable, condition: Callable[[str], Variable]) -> Variable:
    """The condition for the record's own drug."""
    return ((drug == DURVALUMAB) & condition(DURVALUMAB)) | ((drug == TREMELIMUMAB) & condition(TREMELIMUMAB))


def _ticked(answer: str, reason: str) -> Variable:
    """A reason stands for a Yes that was left blank."""
    return (DUE | INFUSED) & ((EX[answer] == "Y") | (EX[answer].is_missing() & EX[reason].is_known()))


def reason_in_cycle(column: str) -> Variable:
    """A reason on one of a dose's rows serves those that have none."""
    return first_known(EX[column], EX[column].max(per=EACH_DOSE)).named(column)


REDUCED = (DUE & (CYCLE_DOSE > 0) & (CYCLE_DOSE < PLANNED_DOSE)).named("REDUCED", readings=[readings.MODIFICATIONS])
OMITTED = DUE & (CYCLE_DOSE == 0)
DELAYED, INTERRUPTED = _ticked("DELAY", "DELAYRS"), _ticked("INTERR", "INTERRRS")


def _given_without(drug: str) -> Variable:
    """On the other drug's infusions: this drug was due in that cycle and had not been stopped, yet has no row."""
    stopped = EOT["EXTRT"] == drug
    going_on = ~stopped.any() | (EX["EXSTDTC"] < EOT["EOTDTC"].where(stopped).max())
    due = _CYCLE <= TREMELIMUMAB_CYCLES if drug == TREMELIMUMAB else _CYCLE.is_known()
    has_row = (_DRUG == drug).any(per=[_CYCLE]) | ((_DRUG == drug) & _CYCLE.is_missing()).any()
    lacking = INFUSED & due & going_on & ~has_row
    return lacking & (_CYCLE <= uncut(_CYCLE.where(lacking).max()))  # a cut-off may fall between a cycle's two drugs


GIVEN_WITHOUT = {drug: _given_without(drug) for drug in DRUGS}
_TOO_MUCH = (EX["EXDOSE"].sum(per=EACH_DOSE) > PLANNED_DOSE) | (INFUSED & ~DUE)
_LACKS_A_ROW = _of_each(_DRUG, lambda drug: GIVEN_WITHOUT[drug].any())
_DEVIATES = REDUCED | OMITTED | DELAYED | INTERRUPTED | _TOO_MUCH | _LACKS_A_ROW
_UNANSWERED = INFUSED & (
    EX["EXDOSE"].is_missing() | (EX["DELAY"].count(per=EACH_DOSE) == 0) | (EX["INTERR"].count(per=EACH_DOSE) == 0)
)
_COMPLIES = ~_DEVIATES.any(per=[_DRUG])
AS_PLANNED = _COMPLIES.yes_no().where(~(_COMPLIES & _UNANSWERED.any(per=[_DRUG]))).named("ASPLAN")


def _each_drug(patients: Any) -> Any:
    return patients.to_frame().assign(EXTRT=[list(DRUGS)] * len(patients)).explode("EXTRT")


# Tables 26, 27 and 31 must also count a patient under a drug that has no row in EX.
PATIENT_DRUGS = Derivation(
    "DRUGS", "Each patient with each drug", [Category("EXTRT", "Drug", DRUGS)], _each_drug, needs=[DM["SITEID"]]
)
DRUG = PATIENT_DRUGS["EXTRT"]


_GIVEN = matching(INFUSED, (DRUG, _DRUG))
OMITTED_WITH_NO_ROW = _of_each(DRUG, lambda drug: GIVEN_WITHOUT[drug].any())
EVER_OMITTED = matching(OMITTED, (DRUG, _DRUG)) | OMITTED_WITH_NO_ROW
COMPLIANCE = case({
    "Yes": matching(AS_PLANNED == "Y", (DRUG, _DRUG)) & _GIVEN,
    "No": matching(AS_PLANNED == "N", (DRUG, _DRUG)) | (INFUSED.any() & ~_GIVEN),
}).named("ASPLAN", readings=[readings.MODIFICATIONS])  # fmt: skip

# 7.5.4
_OFF = (~_of_each(DRUG, is_still_on)).yes_no().named("OFF", readings=[readings.END_OF_TREATMENT])
ENDINGS = Extract(
    "ENDINGS", "The end of each drug", [DRUG, _OFF, matching(EOT["REASON"], (DRUG, EOT["EXTRT"]))],
    where=_GIVEN | matching(EOT.records, (DRUG, EOT["EXTRT"])),
)  # fmt: skip
