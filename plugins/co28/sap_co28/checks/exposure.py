"""Queries on the doses, their modifications and the end of chemotherapy."""

from sap_co28 import exposure
from sap_co28.derivations import ENROLLMENT
from sap_co28.disposition import HAS_LEFT
from sap_co28.exposure import DRUG, FIRST_DOSE, GIVEN, HAD_CHEMOTHERAPY, IN_MID_COURSE, RECEIVED, REGIMEN
from sap_co28.inputs import BL, DRUGS, EX, MOD, OFF
from sap_co28.surgery.operations import FIRST_OPERATION
from sap_co28.surgery_forms import PRE, SURG
from sapkit.derive import matching
from sapkit.plan import WEEK, Variable, earliest, query, query_missing, uncut

_CYCLE, _DAY, _MODIFIED_DRUG = EX["VISITNUM"], EX["EXSTDTC"], exposure.drug_in_regimen(MOD)
_SHARE = exposure.DOSE.total(per=[DRUG, _CYCLE]) / (exposure.PLANNED_PER_WEEK * exposure.CYCLE_DAYS / WEEK)
_BSA_RATIO = EX["BSA"] / BL["BSA"]
_DAY_ONE = _DAY.where(GIVEN).min(per=[REGIMEN, _CYCLE])
_SINCE_LAST_CYCLE = _DAY_ONE - matching(_DAY_ONE, (REGIMEN, REGIMEN), (_CYCLE - 1, _CYCLE))
_DAYS_GIVEN = exposure.CYCLE_DAYS.where(GIVEN.first_record(per=[REGIMEN, _CYCLE])).sum()


def _modified_by_then(modifications: Variable) -> Variable:
    return matching(MOD["VISITNUM"].where(modifications).min(per=[_MODIFIED_DRUG]), (DRUG, _MODIFIED_DRUG)) <= _CYCLE


_OMITTED = matching(MOD["TYPE"] == "Omitted", (DRUG, _MODIFIED_DRUG), (_CYCLE, MOD["VISITNUM"]))
_DOSES = [
    query(
        EX["EXTRT"],
        "is not a drug of this regimen, so is in no table of doses; its cycle was counted",
        REGIMEN.is_known() & DRUG.is_missing(),
    ),
    query_missing(EX["REGIMEN"], "it was taken from the patient's other doses", REGIMEN.is_known()),
    query_missing(EX["REGIMEN"], "this dose is in no table of exposure", REGIMEN.is_missing()),
    query_missing(EX["EXDOSE"], "this drug counts as given, but has no cumulative dose or intensity"),
    query_missing(EX["BSA"], "it was taken from the cycle's other drugs", GIVEN & exposure.BSA.is_known()),
    query_missing(EX["BSA"], "this drug has no cumulative dose or intensity", GIVEN & exposure.BSA.is_missing()),
    query(EX["EXTRT"], "was still being given at the cut-off, so has no intensity yet", IN_MID_COURSE, primary=False),
    query(EX["BSA"], "is over 20% from the BSA in BL; it was used", (_BSA_RATIO < 0.8) | (_BSA_RATIO > 1.2)),
    query(
        EX["EXDOSE"],
        "makes the cycle's total in mg over 125% of the planned dose; it was used",
        GIVEN & (_SHARE > 1.25),
    ),
    query(
        EX["EXDOSE"],
        "leaves the cycle under 80% of the planned dose, with no modification yet in MOD; it was used",
        GIVEN & (_SHARE < 0.8) & ~IN_MID_COURSE & ~_modified_by_then(MOD.records),
    ),
    query(
        EX["EXDOSE"],
        "is 0, but MOD has no omission or discontinuation, so Table 18 counts none",
        (_SHARE == 0) & ~_OMITTED & ~_modified_by_then(MOD["TYPE"] == "Discontinued"),
    ),
    query(EX["EXDOSE"], "is a dose that MOD calls omitted; it was used, and so was MOD", GIVEN & _OMITTED),
    query(
        EX["EXTRT"],
        "is given more than once in this cycle; the rows were added up as one dose",
        GIVEN & (GIVEN.count(per=[DRUG, _CYCLE]) > 1) & DRUG.is_known(),
    ),
    *(
        query(
            EX["REGIMEN"],
            message.format(DRUGS[drug].lower()),
            (GIVEN & (REGIMEN == regimen)).first_record(per=[REGIMEN]) & ~listed & when,
        )
        for regimen, drug in exposure.PLANNED
        for listed in [((REGIMEN == regimen) & (EX["EXTRT"] == drug)).any()]
        for message, when in {
            "has no row for {}, which counts as never given": ~uncut(listed),
            "had not included {} by the cut-off, so its dose and intensity are 0": uncut(listed),
        }.items()
    ),
]

_CYCLES = [
    query_missing(
        _DAY, "this drug has no duration or intensity, unless dated cycles lie on both sides of this one", GIVEN
    ),
    query_missing(
        EX["EXENDTC"],
        "this drug and its regimen have no duration or intensity",
        GIVEN & exposure.TO_LAST_DOSE & exposure.NEEDS_LAST_DAY,
    ),
    query(
        EX["EXENDTC"],
        "is before EXSTDTC or over 4 weeks after it; it was used",
        exposure.TO_LAST_DOSE & ((EX["EXENDTC"] < _DAY) | (EX["EXENDTC"] > _DAY + 4 * WEEK)),
    ),
    query(
        EX["EXENDTC"],
        "is before EXSTDTC or over 4 weeks after it; the cycle was counted, with its dose",
        ~exposure.TO_LAST_DOSE & ((EX["EXENDTC"] < _DAY) | (EX["EXENDTC"] > _DAY + 4 * WEEK)),
        primary=False,
    ),
    query(_DAY, "is before enrollment (BL); it was used", _DAY < ENROLLMENT),
    query(
        _DAY,
        "is a first dose over 8 weeks after enrollment (BL); it was used",
        (_DAY == FIRST_DOSE) & (_DAY > ENROLLMENT + 8 * WEEK),
    ),
    query(_DAY, "is over 3 weeks after day 1 of its cycle; it was used", GIVEN & (_DAY > _DAY_ONE + 3 * WEEK)),
    query(
        _DAY,
        "begins a cycle over a week early or over 6 weeks late; it was used",
        (_SINCE_LAST_CYCLE < exposure.CYCLE_DAYS - WEEK) | (_SINCE_LAST_CYCLE > exposure.CYCLE_DAYS + 6 * WEEK),
    ),
    query(
        _DAY,
        "is after the end of chemotherapy (OFF) or the first operation (SURG); it and any later doses count",
        (GIVEN & (_DAY > earliest(OFF["OFFDTC"], FIRST_OPERATION))).first_record(per=[REGIMEN]),
    ),
    query(
        _CYCLE,
        "follows a cycle with no row for this drug, which counts as not given",
        (_CYCLE > _CYCLE.min(per=[DRUG])) & DRUG.is_known() & ~matching(EX.records, (DRUG, DRUG), (_CYCLE - 1, _CYCLE)),
    ),
    query(
        _CYCLE,
        "is the patient's first cycle on record; the earlier ones count as not given",
        (_CYCLE == _CYCLE.min()) & (_CYCLE > 1),
    ),
]

# The protocol's course is 84 days of cycles; a change of regimen can make it 77 or 91.
_COURSE = [
    query(MOD["EXTRT"], "is not a drug of this regimen, so is not in Table 18", _MODIFIED_DRUG.is_missing()),
    *(
        query(MOD["REGIMEN"], "has no dose in EX, so this row is not in Table 18", (MOD["REGIMEN"] == name) & ~received)
        for name, received in RECEIVED.items()
    ),
    query(
        OFF["REASON"],
        "says completed, but EX has fewer cycles than the protocol's; both were used",
        (OFF["REASON"] == "COMPLETED") & (_DAYS_GIVEN < 77),
    ),
    query(
        _CYCLE,
        "ends a course of more cycles than the protocol's; all were counted",
        (_DAYS_GIVEN > 91) & (_CYCLE == _CYCLE.where(GIVEN).max()),
    ),
    query(OFF["REASON"], "has no dose in EX, so the patient counts as never treated", OFF.exists() & ~HAD_CHEMOTHERAPY),
    query(
        BL["ENRLDTC"],
        "has a row in PRE or SURG but no dose in EX, so counts as never treated",
        (PRE.exists() | SURG.exists()) & ~HAD_CHEMOTHERAPY,
    ),
    query(
        BL["ENRLDTC"],
        "has had surgery, died or left the study, but has no row in OFF, so is not in Table 22",
        HAD_CHEMOTHERAPY & (SURG.exists() | HAS_LEFT) & ~uncut(OFF.exists()),
        primary=False,
    ),
]

ALL = [*_DOSES, *_CYCLES, *_COURSE]
