"""Dates and allocation factors that several analyses share."""

from sap_altair import inputs
from sap_altair.background import GALAXY
from sap_altair.inputs import DD, DM, ENRL, EX, SURV, TX
from sapkit.plan import CUTOFF, Variable, case, earliest, first_known

ENROLLMENT = ENRL["ENRLDTC"].named("ENRLDT")
DEATH = DM["DTHDTC"].named("DTHDT")
DEAD = ~DEATH.is_blank() | DD.exists()
# A later survey undoes a loss to follow-up.
LOST = ((SURV["LOST"] == "Y") & ~(SURV["SURVDTC"] < SURV["SURVDTC"].max())).any()
# The day by which a post-treatment had surely begun.
POST_TREATMENT = TX["TXSTDTC"].latest_possible().where(TX["TXSTDTC"].latest_possible() > ENROLLMENT).min()

_COURSE, _START, _DOSE, _DOSES = (EX[name] for name in ("VISITNUM", "EXSTDTC", "EXDOSE", "NDOSES"))
_ANY_SIGN = (_DOSE > 0) | (_DOSES > 0) | ~_START.is_blank() | ~EX["EXENDTC"].is_blank() | (EX["COMPLETE"] == "Y")
# A dose of unknown size or date was still taken.
TAKEN = _ANY_SIGN & ~(_DOSE == 0) & ~(_DOSES == 0)
RUNS_PAST_CUTOFF = TAKEN & EX["EXENDTC"].is_blank() & (CUTOFF - _START).between(0, 13)
_END = first_known(EX["EXENDTC"], CUTOFF.where(RUNS_PAST_CUTOFF))


def first_day(rows: Variable) -> Variable:
    """The first day of dosing on these rows of EX. It is unknown if an undated row could be earlier."""
    day = _START.where(rows).min()
    is_later = (_COURSE > _COURSE.where(rows & (_START == day)).min()) | (_START.earliest_possible() >= day)
    return day.where(~(rows & _START.is_missing() & ~is_later).any())


def _last_day(rows: Variable) -> Variable:
    day = _END.where(rows).max()
    is_earlier = (_COURSE < _COURSE.where(rows & (_END == day)).max()) | (EX["EXENDTC"].latest_possible() <= day)
    return day.where(~(rows & _END.is_missing() & ~is_earlier).any())


FIRST_DOSE = first_day(TAKEN).named("TRTSDT", "Date of first dose")
LAST_DOSE = _last_day(TAKEN).named("TRTEDT", "Date of last dose")
# Bounds that hold where those two are unknown: dosing had begun by the first, and went on until the second.
DOSED_BY = first_known(
    FIRST_DOSE, earliest(_START.latest_possible(), EX["EXENDTC"].latest_possible()).where(TAKEN).min()
)
DOSED_UNTIL = first_known(_END, EX["EXENDTC"].earliest_possible(), _START.earliest_possible()).where(TAKEN).max()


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
# 7: the blinded review sees the strata themselves, since one with few events decides the stratification.
STRATUM = case({
    f"{stage}, {status}": (STAGE == stage) & (CTDNA_STATUS == code)
    for stage in inputs.STAGES
    for code, status in inputs.CTDNA_STATUS.items()
}).named("STRATUM", "Disease stage by ctDNA at 1 month after resection (corrected)")  # fmt: skip

# 10.3.1
GALAXY_FACTORS = [
    GALAXY["MRD"],
    *(GALAXY[name].only("N", "Y") for name in ("PRECHEMO", "ADJCHEMO", "PRERADIO", "PRESURG")),
]

ALL = [ENROLLMENT, FIRST_DOSE, LAST_DOSE, DEATH, DM["SITEID"], DM["COUNTRY"], SEX, DM["AGE"], AGE_70, SIDE]
ALL += [ENRL["LOCATION"], LOCATION, *GALAXY_FACTORS]
