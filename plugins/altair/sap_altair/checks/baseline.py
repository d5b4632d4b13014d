"""Section 9.1: the background forms."""

from sap_altair.background import GALAXY, PATH, SCREEN, SURG
from sap_altair.derivations import CTDNA_STATUS
from sap_altair.inputs import DM, ENRL
from sap_altair.laboratory.organ_function import CLEARANCE
from sapkit.plan import query, query_missing, query_unlikely

_HEIGHT, _WEIGHT = SCREEN["HEIGHT"], SCREEN["WEIGHT"]
_BODY_MASS = (10_000 * _WEIGHT / (_HEIGHT * _HEIGHT)).named("BMI", "Body mass index (kg/m²)")
_AREA_SQUARED = _HEIGHT * _WEIGHT / 3600  # by Mosteller's formula
_MISFIT = ENRL["BSA"] * ENRL["BSA"] / _AREA_SQUARED
_BACKGROUND = [
    # 10.1 allows the reverse: a positive sample that was drawn outside its window counts as unmeasured.
    query(
        GALAXY["MRD"],
        "in GALAXY is at odds with the positive allocation factor in ENRL, which sets the stratum",
        (GALAXY["MRD"] != "MRD-positive") & (CTDNA_STATUS == "POSITIVE"),
        primary=True,
    ),
    query_unlikely(_BODY_MASS, 12, 50, column=_WEIGHT),
    query(
        ENRL["BSA"],
        "in ENRL is over 20% from what the height and weight in SCREEN give; it was used",
        (_MISFIT < 0.8**2) | (_MISFIT > 1.2**2),
    ),
    query_unlikely(CLEARANCE, 15, 250, column=_WEIGHT, where=SCREEN["CCR"].is_missing()),
    *(
        query(
            SCREEN[f"{virus}N"],
            f"is given though {virus} was not detected, so it is in no summary",
            SCREEN[f"{virus}N"].is_known() & (SCREEN[virus] == "Not detected"),
        )
        for virus in ("HBVDNA", "HCVRNA")
    ),
    *(
        query(
            depth,
            "belongs to one of several primary lesions; the deepest was tabulated",
            (table.records.count() > 1) & table.records,
        )
        for table, depth in [(PATH, PATH.each["JT"]), (SURG, SURG.each["UT"])]
    ),
    query(
        PATH.each["NPOS"],
        "in PATH is more than the nodes dissected in SURG; both were used",
        PATH.each["NPOS"] > SURG.each["NODES"].sum(),
    ),
]

_NO_SUBGROUP = "the subject is in none of this item's subgroups"
_SUBGROUPS = [
    *(query_missing(DM[name], _NO_SUBGROUP) for name in ("AGE", "SEX", "COUNTRY", "SITEID")),
    *(
        query_missing(GALAXY[name], _NO_SUBGROUP, GALAXY.exists())
        for name in ("MRD", "PRECHEMO", "ADJCHEMO", "PRERADIO", "PRESURG")
    ),
]

ALL = [*_BACKGROUND, *_SUBGROUPS]
