"""Section 7.5.2: doses that were reduced, omitted, delayed or interrupted."""

from sap_co26 import readings
from sap_co26.exposure.doses import DRUG, DRUG_WAS_GIVEN, INFUSED, PLANNED_DOSE, TREMELIMUMAB_CYCLES, of_own_drug
from sap_co26.inputs import DRUGS, DURVALUMAB, EOT, EX, TREMELIMUMAB
from sapkit.derive import matching
from sapkit.plan import Variable, case, first_known, uncut

_DRUG, _CYCLE = EX["EXTRT"], EX["VISITNUM"]

# A drug's rows in one cycle are one dose. So are those of one day, if they lack a cycle.
EACH_DOSE = [_DRUG, _CYCLE, EX["EXSTDTC"].where(_CYCLE.is_missing())]
CYCLE_DOSE = EX["EXDOSE"].total(per=EACH_DOSE)
DUE = (_DRUG == DURVALUMAB) | ~(_CYCLE > TREMELIMUMAB_CYCLES)


def _ticked(answer: str, reason: str) -> Variable:
    """A reason stands for a Yes that was left blank."""
    return (DUE | INFUSED) & ((EX[answer] == "Y") | (EX[answer].is_missing() & EX[reason].is_known()))


def reason_in_cycle(column: str) -> Variable:
    """A reason on one of a dose's rows serves those that have none."""
    return first_known(EX[column], EX[column].max(per=EACH_DOSE)).named(column)


REDUCED = (DUE & (CYCLE_DOSE > 0) & (CYCLE_DOSE < PLANNED_DOSE)).named(
    "REDUCED", readings=[readings.MODIFICATIONS], section="7.5.2"
)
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
_LACKS_A_ROW = of_own_drug(_DRUG, lambda drug: GIVEN_WITHOUT[drug].any())
_DEVIATES = REDUCED | OMITTED | DELAYED | INTERRUPTED | _TOO_MUCH | _LACKS_A_ROW
_UNANSWERED = INFUSED & (
    EX["EXDOSE"].is_missing() | (EX["DELAY"].count(per=EACH_DOSE) == 0) | (EX["INTERR"].count(per=EACH_DOSE) == 0)
)
_COMPLIES = ~_DEVIATES.any(per=[_DRUG])
AS_PLANNED = _COMPLIES.yes_no().where(~(_COMPLIES & _UNANSWERED.any(per=[_DRUG]))).named("ASPLAN")

# For each patient and drug
OMITTED_WITH_NO_ROW = of_own_drug(DRUG, lambda drug: GIVEN_WITHOUT[drug].any())
EVER_OMITTED = matching(OMITTED, (DRUG, _DRUG)) | OMITTED_WITH_NO_ROW
_COMPLIED = matching(AS_PLANNED == "Y", (DRUG, _DRUG)) & DRUG_WAS_GIVEN
_DID_NOT_COMPLY = matching(AS_PLANNED == "N", (DRUG, _DRUG)) | (INFUSED.any() & ~DRUG_WAS_GIVEN)
COMPLIANCE = case({"Yes": _COMPLIED, "No": _DID_NOT_COMPLY}).named(
    "ASPLAN", readings=[readings.MODIFICATIONS], section="7.5.2"
)
