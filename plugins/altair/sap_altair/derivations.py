"""Dates and allocation factors that several analyses share."""

from sap_altair.background import GALAXY
from sap_altair.inputs import DM, ENRL, EX
from sapkit.plan import Variable, first_known

ENROLLMENT = ENRL["ENRLDTC"].named("ENRLDT")
DEATH = DM["DTHDTC"].named("DTHDT")
TAKEN = (EX["NDOSES"] > 0) & (EX["EXDOSE"] > 0)
FIRST_DOSE = EX["EXSTDTC"].where(TAKEN).min().named("TRTSDT", "Date of first dose")
LAST_DOSE = EX["EXENDTC"].where(TAKEN).max().named("TRTEDT", "Date of last dose")


def _corrected(name: str, label: str) -> Variable:
    return first_known(ENRL[f"{name}C"], ENRL[name]).named(f"{name}C", f"{label} (corrected)")


def age_group(limit: int) -> Variable:
    labels = [f"Less than {limit} years", f"{limit} years or more"]
    return DM["AGE"].cut(limit, labels=labels).named(f"AGE{limit}", f"Age at consent, split at {limit}")


STAGE = _corrected("STAGE", "Disease stage")
LOCATION = _corrected("LOCATION", "Primary location of lesion")
CTDNA_STATUS = _corrected("CTDNA", "ctDNA at 1 month after resection")
SIDE = LOCATION.recode({"Right colon": "Right colon", "Left colon (including rectum)": ["Left colon", "Rectum"]}).named(
    "SIDE", "Primary location of lesion (2 categories)"
)
SEX = DM["SEX"].only("M", "F").named("SEX", "Sex")
AGE_70 = age_group(70)

# 10.1
ALLOCATION_FACTORS = [AGE_70, STAGE, SIDE, CTDNA_STATUS]
STRATA, STRATA_AT_REGISTRATION = [STAGE, CTDNA_STATUS], [ENRL["STAGE"], ENRL["CTDNA"]]

# 10.3.1
GALAXY_FACTORS = [
    GALAXY["MRD"],
    *(GALAXY[name].only("N", "Y") for name in ("PRECHEMO", "ADJCHEMO", "PRERADIO", "PRESURG")),
]

ALL = [ENROLLMENT, FIRST_DOSE, LAST_DOSE, DEATH, DM["SITEID"], DM["COUNTRY"], SEX, DM["AGE"], AGE_70, SIDE]
ALL += [ENRL["LOCATION"], LOCATION, *GALAXY_FACTORS]
