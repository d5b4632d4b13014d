"""Section 7.3: the baseline forms."""

from sap_co21.activity.fitness import BASELINE_BMI
from sap_co21.disposition import RANDOMIZATION
from sap_co21.inputs import BL, DM, ECOG, LTEQ, RAND, SMOKE, STAGES
from sapkit.plan import YEAR, query, query_missing

_HISTORY = {BL["DIAGDTC"]: 3, BL["RESECDTC"]: 3, BL["CHEMODTC"]: 2}  # the most years before randomization
_DIAGNOSIS, _RESECTION = BL["DIAGDTC"].earliest_possible(), BL["RESECDTC"].earliest_possible()
_DISEASE = [
    *(query_missing(date, "Table 7 has no time from it for this participant", BL.exists()) for date in _HISTORY),
    *(
        query(date, "is after randomization in RAND; it was used, and gives a negative time", date > RANDOMIZATION)
        for date in (*_HISTORY, SMOKE["QUITDTC"])
    ),
    *(
        query(date, f"is over {most} years before randomization; it was used", date < RANDOMIZATION - most * YEAR)
        for date, most in _HISTORY.items()
    ),
    query(
        BL["DIAGDTC"],
        "is over 90 days after the resection; it was used",
        _DIAGNOSIS > BL["RESECDTC"].latest_possible() + 90,
    ),
    query(BL["CHEMODTC"], "is before the resection; it was used", BL["CHEMODTC"].latest_possible() < _RESECTION),
    query(
        BL["NPOS"],
        "contradicts NODES; both are in Table 7 as recorded",
        ((BL["NODES"] == "Positive") & (BL["NPOS"] == 0)) | ((BL["NODES"] == "Negative") & (BL["NPOS"] > 0)),
    ),
    query(
        BL["STAGE"],
        "is not a stage with positive nodes; it was used",
        BL["STAGE"].is_in("I", "II LOW", "II") & ((BL["NODES"] == "Positive") | (BL["NPOS"] > 0)),
    ),
    *(
        query(
            BL[name],
            "is outside the protocol, so the participant is in none of its subgroups in Tables 18 and 21",
            BL[name].is_known() & ~BL[name].is_in(*allowed),
        )
        for name, allowed in {"ECOG": ECOG, "STAGE": [*STAGES]}.items()
    ),
]

_FITNESS = [
    query(
        RAND["BMI"],
        "is far from the baseline BMI in FIT; the stratum was used as recorded",
        ((RAND["BMI"] == "LOW") & (BASELINE_BMI > 30)) | ((RAND["BMI"] == "HIGH") & (BASELINE_BMI < 25)),
    ),
    *(
        query_missing(LTEQ[name], "there is no total of moderate to vigorous exercise")
        for name in ("MODERATE", "VIGOROUS")
    ),
]

_SMOKING = [
    query_missing(
        SMOKE["QUITDTC"],
        "Table 14 has no time or age of quitting for this former smoker",
        (SMOKE["EVER"] == "Y") & (SMOKE["CURRENT"] == "N"),
    ),
    query(
        SMOKE["EVER"],
        "is not Y, so the smoking recorded on this form is not in Table 14",
        ~(SMOKE["EVER"] == "Y")
        & ((SMOKE["CURRENT"] == "Y") | (SMOKE["CURCIGS"] > 0) | (SMOKE["YEARS"] > 0) | (SMOKE["AVGCIGS"] > 0)),
    ),
    query(SMOKE["STARTAGE"], "is more than the age in DM; it was used", SMOKE["STARTAGE"] > DM["AGE"]),
    query(SMOKE["YEARS"], "is too long for the age in DM; it was used", SMOKE["YEARS"] > DM["AGE"] - 5),
    query(
        SMOKE["QUITDTC"],
        "is before the age of 5, by the age in DM; it was used",
        (RANDOMIZATION - SMOKE["QUITDTC"]) / YEAR > DM["AGE"] - 5,
    ),
    query(SMOKE["AVGCIGS"], "gives over 200 pack years; it was used", SMOKE["YEARS"] * SMOKE["AVGCIGS"] / 20 > 200),
]

ALL = [*_DISEASE, *_FITNESS, *_SMOKING]
