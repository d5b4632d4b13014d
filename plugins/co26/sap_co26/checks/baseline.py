"""Section 7.4: the baseline forms."""

from sap_co26 import derivations as base
from sap_co26.derivations import RANDOMIZATION, START
from sap_co26.inputs import BL, CHEMO, DM, EG, LB, RADIO, UNSUIT, UNSUITABLE, VS
from sapkit.plan import Check, Variable, query, query_missing, query_unlikely, uncut

_ECG = base.baseline_record(EG["FORM"], EG["EGDTC"], EG["EGSTRESC"].is_known())


def _date_of_result(form: Variable, date: Variable, if_missing: str = "") -> list[Check]:
    at_baseline = form == "BASELINE"
    return [
        query(
            date,
            "is on the baseline form but after the start of therapy, so this result is in no table",
            at_baseline & (date > uncut(START)),
        ),
        query_missing(date, f"this result is the baseline only if no dated one is{if_missing}", at_baseline),
        query(
            date,
            "is more than 12 weeks before the start of therapy; it can still be the baseline",
            at_baseline & (date < START - 84),
        ),
    ]


ALL = [
    *(
        query_missing(DM[name], "the patient is left out of its subsets and of the multivariate models")
        for name in ("SEX", "AGE")
    ),
    query(
        BL["INELIG"],
        "is a reason for ineligibility, but ELIGIBLE is not N, so it is not in Table 5",
        BL["INELIG"].is_known() & ~(BL["ELIGIBLE"] == "N"),
    ),
    query(
        BL["ECOG"],
        "is above 1, yet the patient is recorded as eligible; both were used",
        BL["ECOG"].is_in("2", "3", "4") & (BL["ELIGIBLE"] == "Y"),
    ),
    query(
        BL["DIAGDTC"],
        "is after randomization; the negative time since diagnosis was used",
        BL["DIAGDTC"] > RANDOMIZATION,
    ),
    query(
        BL["DIAGDTC"],
        "is under 3 months or over 30 years before randomization; it was used",
        base.MONTHS_SINCE_DIAGNOSIS.between(0, 3) | (base.MONTHS_SINCE_DIAGNOSIS > 360),
    ),
    query(
        VS["VSSTRESN"],
        "differs from another baseline BSA of the same day; the higher was used",
        base.BASELINE_BSA < base.BSA,
    ),
    query_unlikely(base.RADIOTHERAPY_DOSE, None, 20_000, column=RADIO["DOSE"], where=RADIO.records),
    query_missing(RADIO["SETTING"], "this course counts as prior radiotherapy of unknown type"),
    *(
        query(
            UNSUIT["REGIMEN"],
            "is not unsuitable according to CHEMO, so this reason is not in Table 11",
            (UNSUIT["REGIMEN"] == regimen) & ~(CHEMO[regimen] == "UNSUITABLE"),
        )
        for regimen in UNSUITABLE
    ),
    *(
        query(
            CHEMO[f"{regimen}RS"],
            f"is a reason of failure, but {regimen} is not FAILED, so it is not in Table 11",
            CHEMO[f"{regimen}RS"].is_known() & ~(CHEMO[regimen] == "FAILED"),
        )
        for regimen in UNSUITABLE
    ),
    *_date_of_result(LB["FORM"], LB["LBDTC"], if_missing=", and is not in Tables 15 and 16"),
    *_date_of_result(EG["FORM"], EG["EGDTC"]),
    *_date_of_result(VS["FORM"], VS["VSDTC"]),
    query(
        EG["EGSTRESC"],
        "is normal, but another baseline ECG of that day is abnormal; the abnormal one was used",
        _ECG & (EG["EGSTRESC"] == "NORMAL") & (_ECG & (EG["EGSTRESC"] == "ABNORMAL")).any(),
    ),
]
