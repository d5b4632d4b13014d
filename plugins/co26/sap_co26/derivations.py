"""Dates and baseline factors that several analyses share."""

from sap_co26 import readings
from sap_co26.inputs import BL, CHEMO, DM, DURVA_TREME, DURVALUMAB, EOT, EX, RAND, TR, TREMELIMUMAB, VS
from sapkit.derive import is_baseline
from sapkit.plan import MONTH, Variable, case, first_known, how_many

RANDOMIZATION = RAND["RANDDTC"].named("RANDDT")
DEATH = DM["DTHDTC"].named("DTHDT")
STRATA = [RAND["ECOG"], RAND["TUMSITE"]]  # 7.6.1: as at randomization

# 7.5
INFUSED = EX["EXDOSE"] > 0
FIRST_DOSE = EX["EXSTDTC"].where(INFUSED).min().named("TRTSDT", "Date of first infusion")
LAST_DOSE = EX["EXSTDTC"].where(INFUSED).max().named("TRTEDT", "Date of last infusion")
_STILL_ON = [
    (INFUSED & (EX["EXTRT"] == drug)).any() & ~(EOT["EXTRT"] == drug).any() for drug in (DURVALUMAB, TREMELIMUMAB)
]
ON_TREATMENT = (_STILL_ON[0] | _STILL_ON[1]).named("ONTRTFL", "Still on a study drug")

# 7.1
START = first_known(FIRST_DOSE.where(DM["ARM"] == DURVA_TREME), RANDOMIZATION).named(
    "BASEDT", "Last day of the baseline period", readings=[readings.BASELINE]
)


def baseline_record(form: Variable, date: Variable, has_result: Variable, *per: Variable) -> Variable:
    return is_baseline(date.where((form == "BASELINE") & has_result), START, per=per)


# 7.4.1
SEX, RACE, AGE = DM["SEX"], DM["RACE"], DM["AGE"]
AGE_GROUP = AGE.cut(65).named("AGEGR1")
RACE_GROUP = case({
    "White": RACE == "WHITE",
    "Black": RACE == "BLACK OR AFRICAN AMERICAN",
    "Other": (RACE != "NOT REPORTED") & (RACE != "UNKNOWN"),
}).named("RACEGR1", "Race")  # fmt: skip
ECOG, TUMOUR_SITE = BL["ECOG"], BL["TUMSITE"]
MONTHS_SINCE_DIAGNOSIS = ((RANDOMIZATION - BL["DIAGDTC"]) / MONTH).named(
    "DIAGMON", "Months from first histological diagnosis to randomization"
)
_BASELINE_BSA = baseline_record(VS["FORM"], VS["VSDTC"], VS["VSSTRESN"].is_known())
BSA = VS["VSSTRESN"].where(_BASELINE_BSA).last(VS["VSDTC"]).named("BSA", "BSA (m²)")

# 7.4.4, Table 39
_CLASSES = {name: ["Y"] for name in ("TS", "VEGF", "TAS102")} | {"EGFR": ["FAILED"]}
_CLASSES |= {name: ["FAILED", "RELAPSED"] for name in ("IRINO", "OXALI")}
_HAD = how_many(*(CHEMO[name].is_in(*codes) for name, codes in _CLASSES.items()))
_UNKNOWN = how_many(*(CHEMO[name].is_missing() for name in _CLASSES))
DRUG_CLASSES = case({"≤ 2": _HAD + _UNKNOWN <= 2, "> 2": _HAD > 2}).named(
    "CLASSGR1", "Number of previous chemo drug classes", readings=[readings.DRUG_CLASSES]
)

# 7.4.5, 7.6.1
AT_BASELINE, TARGET = TR["VISITNUM"] == 0, TR["TRGRPID"] == "TARGET"
_SITE = first_known(TR["TRLOCOTH"].where(TR["TRLOC"] == "Other"), TR["TRLOC"]).where(AT_BASELINE)
ORGAN_SITES = (
    _SITE.count_distinct()
    .where(AT_BASELINE.any())
    .cut(2, right=True)
    .named("ORGANGR1", "Number of organ sites", readings=[readings.ORGAN_SITES])
)
LIVER = case({"Yes": (AT_BASELINE & (TR["TRLOC"] == "Liver")).any(), "No": AT_BASELINE.any()}).named(
    "LIVER", "Presence of liver metastases", readings=[readings.ORGAN_SITES]
)

ALL = [
    *(RANDOMIZATION, FIRST_DOSE, LAST_DOSE, ON_TREATMENT, START, DEATH),
    *(DM["SITEID"], SEX, RACE, RACE_GROUP, AGE, AGE_GROUP, BSA, MONTHS_SINCE_DIAGNOSIS),
    *(BL["KRAS"], BL["NRAS"], BL["BRAF"], BL["MSI"], ORGAN_SITES, LIVER, DRUG_CLASSES),
]
