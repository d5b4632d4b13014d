"""The dates of enrollment and death, the allocation factors and the background items."""

from sap_altair import inputs, readings
from sap_altair.background import GALAXY, PATH, SURG
from sap_altair.courses import FIRST_DOSE, LAST_DOSE
from sap_altair.inputs import DM, ENRL
from sapkit.plan import Input, Variable, case, first_known

ENROLLMENT = ENRL["ENRLDTC"].named("ENRLDT", section="4.2 (3)")
DEATH = DM["DTHDTC"].named("DTHDT", section="4.2 (5)")


def _corrected(name: str, label: str) -> Variable:
    return first_known(ENRL[f"{name}C"], ENRL[name]).named(f"{name}C", f"{label} (corrected)", section="10.1")


def age_group(limit: int) -> Variable:
    labels = [f"Less than {limit} years", f"{limit} years or more"]
    return DM["AGE"].cut(limit, labels=labels).named(f"AGE{limit}", f"Age at consent, split at {limit}", section="9.1")


STAGE = _corrected("STAGE", "Disease stage")
LOCATION = _corrected("LOCATION", "Primary location of lesion")
CTDNA_STATUS = _corrected("CTDNA", "ctDNA at 1 month after resection")
SIDE = LOCATION.recode({"Right colon": "Right colon", "Left colon (including rectum)": ["Left colon", "Rectum"]}).named(
    "SIDE", "Primary location of lesion (2 categories)", section="9.1"
)
SEX = DM["SEX"].only("M", "F").named("SEX", "Sex", section="9.1")
AGE_70 = age_group(70)

# 10.1
ALLOCATION_FACTORS = [AGE_70, STAGE, SIDE, CTDNA_STATUS]
STRATA, STRATA_AT_REGISTRATION = [STAGE, CTDNA_STATUS], [ENRL["STAGE"], ENRL["CTDNA"]]
# 7: the blinded review sees the strata themselves, since one with few events decides the stratification.
_STRATA = {
    f"{stage}, {status}": (STAGE == stage) & (CTDNA_STATUS == code)
    for stage in inputs.STAGES
    for code, status in inputs.CTDNA_STATUS.items()
}
STRATUM = case(_STRATA).named("STRATUM", "Disease stage by ctDNA at 1 month after resection (corrected)", section="7")

# 10.3.1
GALAXY_FACTORS = [
    GALAXY["MRD"],
    *(GALAXY[name].only("N", "Y") for name in ("PRECHEMO", "ADJCHEMO", "PRERADIO", "PRESURG")),
]


def _main_lesion(table: Input, depth: str) -> dict[str, Variable]:
    """Each finding of the deepest lesion. The other columns break a tie, so the order of the rows never does."""
    chosen = table.records
    for column in (table.each[name] for name in [depth, *table.variables]):
        highest = column.where(chosen).max()
        chosen = chosen & ((column == highest) | highest.is_missing())
    return {
        name: table.each[name].where(chosen).max().named(name, readings=[readings.LESIONS]) for name in table.variables
    }


PATHOLOGY, SURGERY = _main_lesion(PATH, "JT"), _main_lesion(SURG, "UT")

ALL = [ENROLLMENT, FIRST_DOSE, LAST_DOSE, DEATH, DM["SITEID"], DM["COUNTRY"], SEX, DM["AGE"], AGE_70, SIDE]
ALL += [ENRL["LOCATION"], LOCATION, *GALAXY_FACTORS]
