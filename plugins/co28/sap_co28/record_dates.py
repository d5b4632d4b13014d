"""When each form was made, and what one that straddles a cut-off held on that day."""

from sap_co28.derivations import DEATH, ENROLLMENT
from sap_co28.exposure import COURSE_END, COURSE_START, FIRST_DOSE, LAST_DOSE, REGIMEN
from sap_co28.inputs import AE, CM, DD, EX, EXAM, LB, MH, MOD, OFF, QS, SMOKE, SV, TRANS, TX
from sap_co28.surgery.operations import FIRST_OPERATION
from sap_co28.surgery.radiotherapy import BEGAN, DOSE, ENDED
from sap_co28.surgery_forms import COMPL, LESION, NOSURG, PATH, PRE, SURG
from sap_co28.time_points import VISIT_MONTHS
from sapkit.derive import date_of_event, matching
from sapkit.plan import CUTOFF, MONTH, WEEK, Input, Variable, earliest, first_known, latest


def _not_before(day: Variable) -> Variable:
    """A lower bound dates a record only if it puts it after the cut-off."""
    return day.where(day > CUTOFF)


def _between(first: Variable, last: Variable) -> Variable:
    return first_known(_not_before(first), last.where(last <= CUTOFF))


def _so_far(total: Variable, first: Variable, last: Variable) -> Variable:
    """A course's dose is spread evenly over its days."""
    return total * (CUTOFF - earliest(first, CUTOFF).where(first.is_known()) + 1) / (last - first + 1)


_VISITS = {form: SV["SVSTDTC"].where(SV["FORM"] == form) for form in ("FOLLOW-UP", "SHORT")}
_REPORTED = {
    "BASELINE": ENROLLMENT,
    "CHEMO": _between(FIRST_DOSE, OFF["OFFDTC"]),
    "PRE-EXCISION": PRE["PREDTC"],
    "SURGERY": _between(FIRST_OPERATION, latest(SURG["SURGDTC"].max(), SURG["DISDTC"].max())),
    **{form: _between(days.min(), days.max()) for form, days in _VISITS.items()},
}


def _by_form(table: Input, date: str = "") -> Variable:
    """A record with no date of its own goes with the patient's reports of its kind, if all lie on one side."""
    day = first_known(*(day.where(table["FORM"] == form) for form, day in _REPORTED.items()))
    return day.where(table[date].is_blank()) if date else day


_DAY_ONE = EX["EXSTDTC"].min(per=[REGIMEN, EX["VISITNUM"]])
_MODIFIED = first_known(
    matching(_DAY_ONE, (MOD["REGIMEN"], REGIMEN), (MOD["VISITNUM"], EX["VISITNUM"])),
    OFF["OFFDTC"].where(MOD["VISITNUM"] > EX["VISITNUM"].max()),  # a cycle that never began
)
_AFTER_CHEMOTHERAPY = _between(LAST_DOSE, FIRST_OPERATION)
_ASSESSED = first_known(PRE["PREDTC"], _AFTER_CHEMOTHERAPY)
_OPERATED = first_known(SURG["SURGDTC"], SURG["ADMDTC"], _between(LAST_DOSE, SURG["DISDTC"]))
_DISCHARGED = first_known(SURG["DISDTC"], DEATH.where(SURG["DEST"] == "Died"))
_QUESTIONED = first_known(
    ENROLLMENT.where(QS["VISIT"] == "Baseline"),
    _ASSESSED.where(QS["VISIT"] == "Pre-excision"),
    FIRST_OPERATION + QS["VISIT"].lookup(VISIT_MONTHS) * MONTH,
)
_DATED_ON_A_FORM = {CM: "CMSTDTC", EXAM: "EXAMDTC", LB: "LBDTC", TRANS: "TRDTC", TX: "TXSTDTC"}

RECORD_DATES: dict[Input | Variable, Variable | tuple[Variable, Variable | float | str]] = {
    SMOKE: ENROLLMENT,
    EX: COURSE_START,
    EX["EXDOSE"]: (COURSE_END, _so_far(EX["EXDOSE"], COURSE_START, COURSE_END)),
    EX["EXENDTC"]: (EX["EXENDTC"], CUTOFF),
    MOD: _MODIFIED,
    OFF: first_known(DEATH.where(OFF["REASON"] == "DEATH"), OFF["OFFDTC"], _AFTER_CHEMOTHERAPY),
    PRE: _ASSESSED,
    LESION: _ASSESSED,
    NOSURG: first_known(DEATH.where(NOSURG["REASON"] == "Death"), NOSURG["DECDTC"], _not_before(LAST_DOSE)),
    SURG: _OPERATED,  # not the admission, which may be the day before
    **{SURG[name]: _OPERATED for name in ("MINUTES", "RESECT", "MESO", "NEXT", "BLOOD")},
    SURG["ICUDAYS"]: (_DISCHARGED, earliest(SURG["ICUDAYS"], CUTOFF - _OPERATED + 1)),
    SURG["ONGOING"]: (_DISCHARGED, "Y"),
    SURG["DEST"]: _DISCHARGED,
    COMPL: matching(_OPERATED, (COMPL["OPNUM"], SURG["OPNUM"])),
    PATH: first_known(ENROLLMENT.where(PATH["OPNUM"] == 0), matching(_OPERATED, (PATH["OPNUM"], SURG["OPNUM"]))),
    # With no last day, a course that began in the last 6 weeks may not have ended, and its dose so far is unknown.
    DOSE: (first_known(ENDED, BEGAN + 6 * WEEK), _so_far(DOSE, BEGAN, ENDED)),
    ENDED: (ENDED, CUTOFF),
    DD: DEATH,
    AE: first_known(date_of_event(AE, DEATH), _by_form(AE, "AESTDTC")),
    AE["AEDISC"]: (first_known(OFF["OFFDTC"], LAST_DOSE), "N"),
    MH: _by_form(MH),
    **{table: _by_form(table, date) for table, date in _DATED_ON_A_FORM.items()},
    QS: _QUESTIONED.where(QS["QSDTC"].is_blank()),
}
