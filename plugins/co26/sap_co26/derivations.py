"""Dates and baseline factors that several analyses share."""

from sap_co26 import readings
from sap_co26.inputs import BL, CHEMO, DM, DURVA_TREME, FURTHER_SITES, LESION_SITES, RADIO, RAND, TR, VS
from sap_co26.treatment import FIRST_DOSE as FIRST_DOSE
from sap_co26.treatment import INFUSED as INFUSED
from sap_co26.treatment import LAST_DOSE as LAST_DOSE
from sap_co26.treatment import ON_TREATMENT as ON_TREATMENT
from sapkit.derive import is_baseline
from sapkit.plan import BLIND, MONTH, Variable, case, first_known, how_many

RANDOMIZATION = RAND["RANDDTC"].named("RANDDT")
DEATH = DM["DTHDTC"].named("DTHDT")
STRATA = [RAND["ECOG"], RAND["TUMSITE"]]  # 7.6.1: as at randomization

# 7.1
START = first_known(FIRST_DOSE.where(DM["ARM"] == DURVA_TREME), RANDOMIZATION).named(
    "BASEDT", "Last day of the baseline period", readings=[readings.BASELINE]
)


def baseline_record(form: Variable, date: Variable, has_result: Variable, *per: Variable) -> Variable:
    evaluated = (form == "BASELINE") & has_result
    return is_baseline(date.where(evaluated), START, per=per, or_undated=evaluated)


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
BASELINE_BSA = VS["VSSTRESN"].where(baseline_record(VS["FORM"], VS["VSDTC"], VS["VSSTRESN"].is_known()))
BSA = BASELINE_BSA.max().named("BSA", "BSA (m²)")

# 7.4.3
RADIOTHERAPY_DOSE = RADIO["DOSE"].total().named("RTDOSE", "Total dose of radiotherapy (cGy)")

# 7.4.4, Table 39
_CLASSES = {name: ["Y"] for name in ("TS", "VEGF", "TAS102")} | {"EGFR": ["FAILED", "YES"]}
_CLASSES |= {name: ["FAILED", "RELAPSED", "YES"] for name in ("IRINO", "OXALI")}
_HAD = how_many(*(CHEMO[name].is_in(*codes) for name, codes in _CLASSES.items()))
_UNKNOWN = how_many(*(CHEMO[name].is_missing() for name in _CLASSES))
DRUG_CLASSES = case({"≤ 2": _HAD + _UNKNOWN <= 2, "> 2": _HAD > 2}).named(
    "CLASSGR1", "Number of previous chemo drug classes", readings=[readings.DRUG_CLASSES]
)

# 7.4.5
AT_BASELINE, TARGET = TR["VISITNUM"] == 0, TR["TRGRPID"] == "TARGET"
NEW_LESION = (TR["TRGRPID"] == "NEW") & ~AT_BASELINE
REASSESSED = NEW_LESION | (~AT_BASELINE & (TR["TRDTC"].is_known() | TR["TRSTRESN"].is_known()))
LESION_SITE = TR["TRLOC"].recode({site: site for site in LESION_SITES} | {"Other": ["Other", *FURTHER_SITES]})
OTHER_SITE = first_known(TR["TRLOC"].only(*FURTHER_SITES), TR["TRLOCOTH"]).named("TRLOCOTH", "Site, if other")
EACH_LESION = [TR["VISITNUM"], TR["TRGRPID"], TR["TRLNKID"]]
# A lesion that was measured twice counts once. One with no id is a lesion of its own.
BASELINE_LESION = AT_BASELINE.first_record(per=EACH_LESION) | (AT_BASELINE & TR["TRLNKID"].is_missing())
# Under dummy arms it is the day of randomization, and so tells nothing of a first dose.
LAST_BASELINE_SCAN = first_known(RANDOMIZATION.where(BLIND), START)
_MEASURED = TR["TRDTC"].where(TR["TRSTRESN"].is_known())
_IN_TIME = is_baseline(_MEASURED, LAST_BASELINE_SCAN, per=EACH_LESION)
_SIZE_COUNTS = _IN_TIME | ~_IN_TIME.any(per=EACH_LESION) | TR["TRLNKID"].is_missing()
BASELINE_SIZE = TR["TRSTRESN"].where(AT_BASELINE & TARGET & _SIZE_COUNTS)

# 7.6.1
_LISTED = case({site: TR["TRLOCOTH"].is_in(site) for site in [*LESION_SITES, *FURTHER_SITES]})  # in any letter case
_WRITTEN = first_known(_LISTED, TR["TRLOCOTH"]).where(~(TR["TRLOC"] != "Other"))
_SITE = first_known(_WRITTEN, TR["TRLOC"]).where(AT_BASELINE)
_SITES, _UNSITED = _SITE.count_distinct(), (AT_BASELINE & _SITE.is_missing()).count()
ORGAN_SITES = case({"≤ 2": AT_BASELINE.any() & (_SITES + _UNSITED <= 2), "> 2": _SITES > 2}).named(
    "ORGANGR1", "Number of organ sites", readings=[readings.ORGAN_SITES]
)
LIVER = case({"Yes": (_SITE == "Liver").any(), "No": AT_BASELINE.any() & (_UNSITED == 0)}).named(
    "LIVER", "Presence of liver metastases", readings=[readings.ORGAN_SITES]
)

ALL = [
    *(RANDOMIZATION, FIRST_DOSE, LAST_DOSE, ON_TREATMENT, START, DEATH),
    *(DM["SITEID"], SEX, RACE, RACE_GROUP, AGE, AGE_GROUP, BSA, MONTHS_SINCE_DIAGNOSIS),
    *(BL["KRAS"], BL["NRAS"], BL["BRAF"], BL["MSI"], ORGAN_SITES, LIVER, DRUG_CLASSES),
]
