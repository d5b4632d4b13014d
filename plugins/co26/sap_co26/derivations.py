"""The dates of entry and death, and the baseline variables and factors."""

from sap_co26 import readings
from sap_co26.disposition import ON_TREATMENT
from sap_co26.exposure.doses import FIRST_DOSE, LAST_DOSE
from sap_co26.inputs import BL, CHEMO, DM, DURVA_TREME, RADIO, RAND, TR, VS
from sap_co26.lesions import AT_BASELINE, BASELINE_SITE, EACH_LESION, TARGET
from sapkit.derive import is_baseline
from sapkit.plan import BLIND, MONTH, Variable, case, first_known, how_many

RANDOMIZATION = RAND["RANDDTC"].named("RANDDT", section="7.1")
DEATH = DM["DTHDTC"].named("DTHDT", section="7.6.1")
STRATA = [RAND["ECOG"], RAND["TUMSITE"]]  # 7.6.1: as at randomization

# 7.1
START = first_known(FIRST_DOSE.where(DM["ARM"] == DURVA_TREME), RANDOMIZATION).named(
    "BASEDT", "Last day of the baseline period", readings=[readings.BASELINE], section="7.1"
)


def baseline_record(form: Variable, date: Variable, has_result: Variable, *per: Variable) -> Variable:
    evaluated = ((form == "BASELINE") & has_result).called("it is a result on the baseline forms", section="7.1")
    return is_baseline(
        date.where(evaluated).called("date of the baseline result"), START, per=per, or_undated=evaluated
    )


# 7.4.1
SEX, RACE, AGE = DM["SEX"], DM["RACE"], DM["AGE"]
AGE_GROUP = AGE.cut(65).named("AGEGR1", section="7.4.1")
_OTHER_RACE = (RACE != "NOT REPORTED") & (RACE != "UNKNOWN")
RACE_GROUP = case({"White": RACE == "WHITE", "Black": RACE == "BLACK OR AFRICAN AMERICAN", "Other": _OTHER_RACE}).named(
    "RACEGR1", "Race", section="7.6.2"
)
ECOG, TUMOUR_SITE = BL["ECOG"], BL["TUMSITE"]
MONTHS_SINCE_DIAGNOSIS = ((RANDOMIZATION - BL["DIAGDTC"]) / MONTH).named(
    "DIAGMON", "Months from first histological diagnosis to randomization", section="7.4.1"
)
_IS_BASELINE_BSA = baseline_record(VS["FORM"], VS["VSDTC"], VS["VSSTRESN"].is_known())
BASELINE_BSA = VS["VSSTRESN"].where(_IS_BASELINE_BSA.called("it is the baseline evaluation", section="7.1"))
BSA = BASELINE_BSA.max().named("BSA", "BSA (m²)", section="7.4.1")

# 7.4.3
RADIOTHERAPY_DOSE = RADIO["DOSE"].total().named("RTDOSE", "Total dose of radiotherapy (cGy)", section="7.4.3")

# 7.4.4, Table 39
_HAD_CLASS = {
    "TS": ["Y"],
    "VEGF": ["Y"],
    "TAS102": ["Y"],
    "EGFR": ["FAILED", "YES"],
    "IRINO": ["FAILED", "RELAPSED", "YES"],
    "OXALI": ["FAILED", "RELAPSED", "YES"],
}
_CLASSES = how_many(*(CHEMO[name].is_in(*codes) for name, codes in _HAD_CLASS.items())).called(
    "classes received", section="7.4.4"
)
_UNANSWERED = how_many(*(CHEMO[name].is_missing() for name in _HAD_CLASS)).called("classes unanswered")
DRUG_CLASSES = case({"≤ 2": _CLASSES + _UNANSWERED <= 2, "> 2": _CLASSES > 2}).named(
    "CLASSGR1", "Number of previous chemo drug classes", readings=[readings.DRUG_CLASSES], section="Table 39"
)

# 7.4.5
# Under dummy arms it is the day of randomization, and so tells nothing of a first dose.
LAST_BASELINE_SCAN = first_known(RANDOMIZATION.where(BLIND), START)
_MEASURED = TR["TRDTC"].where(TR["TRSTRESN"].is_known())
_IN_TIME = is_baseline(_MEASURED, LAST_BASELINE_SCAN, per=EACH_LESION)
_SIZE_COUNTS = _IN_TIME | ~_IN_TIME.any(per=EACH_LESION) | TR["TRLNKID"].is_missing()
BASELINE_SIZE = TR["TRSTRESN"].where(AT_BASELINE & TARGET & _SIZE_COUNTS)

# 7.6.1
_HAS_LESION = AT_BASELINE.any().called("the patient has a baseline lesion")
_SITES = BASELINE_SITE.count_distinct().called("number of known organ sites")
_UNSITED = (AT_BASELINE & BASELINE_SITE.is_missing()).count().called("number of baseline lesions of unknown site")
ORGAN_SITES = case({"≤ 2": _HAS_LESION & (_SITES + _UNSITED <= 2), "> 2": _SITES > 2}).named(
    "ORGANGR1", "Number of organ sites", readings=[readings.ORGAN_SITES], section="7.6.1"
)
LIVER = case({"Yes": (BASELINE_SITE == "Liver").any(), "No": _HAS_LESION & (_UNSITED == 0)}).named(
    "LIVER", "Presence of liver metastases", readings=[readings.ORGAN_SITES], section="7.6.1"
)

ALL = [
    *(RANDOMIZATION, FIRST_DOSE, LAST_DOSE, ON_TREATMENT, START, DEATH),
    *(DM["SITEID"], SEX, RACE, RACE_GROUP, AGE, AGE_GROUP, BSA, MONTHS_SINCE_DIAGNOSIS),
    *(BL["KRAS"], BL["NRAS"], BL["BRAF"], BL["MSI"], ORGAN_SITES, LIVER, DRUG_CLASSES),
]
