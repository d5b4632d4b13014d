"""Queries on the Eligibility Worksheet and Baseline Report."""

from sap_co28.derivations import ENROLLMENT, START
from sap_co28.inputs import BL, DM, ELIGIBLE_STAGES, EXAM, LB, SMOKE
from sap_co28.surgery_forms import PRE
from sapkit.plan import YEAR, first_known, how_many, query, query_missing

_ELIGIBLE = BL["ELIGIBLE"] == "Y"
_STILL_ELIGIBLE = "though ELIGIBLE is Yes; the patient counts as eligible"
_BODY_MASS_INDEX = 10_000 * BL["WEIGHT"] / (BL["HEIGHT"] * BL["HEIGHT"])
_BSA_RATIO_SQUARED = BL["BSA"] * BL["BSA"] / (BL["HEIGHT"] * BL["WEIGHT"] / 3600)  # to Mosteller's formula
_WEIGHT_RATIO = PRE["WEIGHT"] / BL["WEIGHT"]
# BL also holds the enrollment of a patient whose Baseline Report has not come in.
_REPORT_BEGUN = how_many(*(BL[name].is_known() for name in ("HEIGHT", "WEIGHT", "BSA", "INVASION", "TUMHT"))) > 0
_TOO_LATE = "is after the first dose (EX), or after enrollment if there was none, so this is no baseline"

ALL = [
    query(
        BL["CT"],
        f"is outside cT1 to cT3b, {_STILL_ELIGIBLE}",
        _ELIGIBLE & BL["CT"].is_known() & ~BL["CT"].is_in(*ELIGIBLE_STAGES, "T3"),
    ),
    query(BL["ECOG"], f"is over 1, {_STILL_ELIGIBLE}", _ELIGIBLE & BL["ECOG"].is_in("2", "3", "4")),
    query(BL["INELIG"], f"gives a reason, {_STILL_ELIGIBLE}", _ELIGIBLE & BL["INELIG"].is_known()),
    query_missing(BL["DIAGDTC"], "the patient has no time from diagnosis in Table 5", _REPORT_BEGUN),
    query(BL["DIAGDTC"], "is after enrollment; it was used, as a negative time", BL["DIAGDTC"] > ENROLLMENT),
    query(BL["DIAGDTC"], "is over a year before enrollment; it was used", BL["DIAGDTC"] < ENROLLMENT - YEAR),
    query(
        BL["WEIGHT"],
        "gives a body mass index under 14 or over 60 with HEIGHT; both were used",
        (_BODY_MASS_INDEX < 14) | (_BODY_MASS_INDEX > 60),
    ),
    query(
        BL["BSA"],
        "is over 25% from the BSA that HEIGHT and WEIGHT give; it was used",
        (_BSA_RATIO_SQUARED < 0.75**2) | (_BSA_RATIO_SQUARED > 1.25**2),
    ),
    query(
        PRE["WEIGHT"],
        "is over 30% from the weight in BL; both were used",
        (_WEIGHT_RATIO < 0.7) | (_WEIGHT_RATIO > 1.3),
    ),
    query(LB["LBDTC"], _TOO_LATE, (LB["FORM"] == "BASELINE") & (LB["LBDTC"] > START)),
    query(EXAM["EXAMDTC"], _TOO_LATE, (EXAM["FORM"] == "BASELINE") & (EXAM["EXAMDTC"] > START)),
    query(
        SMOKE["CURRENT"], "contradicts EVER, so is not in Table 14", (SMOKE["CURRENT"] == "Y") & ~(SMOKE["EVER"] == "Y")
    ),
    query(SMOKE["STARTAGE"], "is over the age in DM; it was used", SMOKE["STARTAGE"] > DM["AGE"]),
    query(
        SMOKE["YEARS"],
        "is more than the years from STARTAGE to the age in DM; it was used",
        SMOKE["YEARS"] > DM["AGE"] - first_known(SMOKE["STARTAGE"], 0) + 1,
    ),
    query_missing(
        SMOKE["QUITDTC"],
        "this former smoker has no time from quitting in Table 14",
        (SMOKE["EVER"] == "Y") & (SMOKE["CURRENT"] == "N"),
    ),
    query(SMOKE["QUITDTC"], "is after enrollment; it was used, as a negative time", SMOKE["QUITDTC"] > ENROLLMENT),
]
