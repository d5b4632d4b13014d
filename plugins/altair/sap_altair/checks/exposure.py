"""Section 9.3: the courses."""

from dataclasses import replace

from sap_altair.courses import (
    COURSE,
    COURSE_BEGAN,
    DOSED_BY,
    DOSES,
    DOSES_IN_A_COURSE,
    FIRST_DOSE,
    LAST_DOSE,
    MILLIGRAMS,
    REENTERED,
    RUNS_PAST_CUTOFF,
    SPLIT,
    TAKEN,
    is_unanswered,
)
from sap_altair.derivations import ENROLLMENT
from sap_altair.endpoints import FIRST_RELAPSE
from sap_altair.exposure import CUMULATIVE_DOSE, DAYS, INTENSITIES
from sap_altair.inputs import ENRL, EOT, EX
from sap_altair.populations import WAS_TREATED
from sap_altair.record_dates import could_be_later
from sapkit.derive import matching
from sapkit.plan import WEEK, YEAR, query, query_missing, query_unlikely, uncut

_START, _END, _DOSE, _DOSES = (EX[name] for name in ("EXSTDTC", "EXENDTC", "EXDOSE", "NDOSES"))
_WHO_WAS_TREATED = [
    query(
        _DOSE,
        "is 0 though NDOSES has doses, so this row is no administration; for placebo, give the matching dose",
        (_DOSE == 0) & (_DOSES > 0),
        primary=True,
    ),
    query(
        _DOSES,
        "is missing from every row, so no dose is sure to have been taken; the subject counts as treated",
        TAKEN & ~(TAKEN & (_DOSES > 0)).any(),
        primary=True,
    ),
    query(
        EOT["REASON"],
        "in EOT has no dose in EX, so the subject is untreated",
        EOT["REASON"].is_in("COMPLETED", "ADVERSE EVENT") & ~WAS_TREATED,
        primary=True,
    ),
]

_NO_TOTAL = "the course counts as given, but there is no cumulative dosage or dose intensity"
_NO_ANSWER = "so the subject's answer is missing, unless another course has Yes"
_CUT_AWAY = {it: COURSE == uncut(COURSE.where(could_be_later(it)).min()) for it in ("SKIPPED", "MISSED")}
_UNKNOWN = [
    query_missing(_DOSE, _NO_TOTAL, TAKEN),
    query_missing(_DOSES, _NO_TOTAL, TAKEN),
    query_missing(EX["VISITNUM"], "there is no number of courses, completion rate or pattern 1 intensity", TAKEN),
    query_missing(
        _START,
        "this course has no time point; if it is the first or last, there is no pattern 1 intensity",
        TAKEN & FIRST_DOSE.is_known(),
    ),
    query_missing(
        _START,
        "the first dose is undated: there are no treatment days or pattern 1 intensity, baseline ends at "
        "enrollment, and only laboratory results that are surely later are graded",
        TAKEN & FIRST_DOSE.is_missing(),
    ),
    query_missing(_END, "there is no last dose and there are no treatment days", TAKEN & LAST_DOSE.is_missing()),
    query(_END, "is not known by the cut-off, and was put there", RUNS_PAST_CUTOFF),
    query(EX["COMPLETE"], "is missing, so there is no completion rate", is_unanswered("COMPLETE")),
    query(EX["DELAYED"], f"is blank, {_NO_ANSWER}", is_unanswered("DELAYED")),
    *(query(EX[it], f"is blank, {_NO_ANSWER}", is_unanswered(it) & ~cut) for it, cut in _CUT_AWAY.items()),
    *(
        query(EX[it], f"may be of a day after the cut-off, {_NO_ANSWER}", is_unanswered(it) & cut)
        for it, cut in _CUT_AWAY.items()
    ),
    query_missing(ENRL["BSA"], "there is no cumulative dosage or dose intensity", WAS_TREATED),
]

_SEVERAL_ROWS = COURSE.count(per=[COURSE]) > 1
_AMOUNTS = [
    query(_DOSES, "repeats another row of this course; it was counted once", REENTERED & MILLIGRAMS.is_known()),
    query(_DOSES, f"is at odds with another row of these days, so {_NO_TOTAL}", REENTERED & MILLIGRAMS.is_missing()),
    query(_DOSE, "differs from another row of the same days; they count as the morning and evening doses", SPLIT),
    query(
        _DOSES,
        "makes more than 20 doses in this course; all were counted",
        _SEVERAL_ROWS & ~REENTERED & (DOSES > DOSES_IN_A_COURSE),
    ),
    query(_DOSES, "is more than two for each day of this row; all were counted", _DOSES > 2 * (_END - _START + 1)),
    query(
        EX["COMPLETE"],
        "differs within this course, which counts as completed",
        EX["COMPLETE"].where(TAKEN).count_distinct(per=[COURSE]) > 1,
    ),
    query(
        EX["COMPLETE"],
        "is Yes for a course with under half of its doses; it counts as completed",
        (EX["COMPLETE"] == "Y") & (_DOSES.total(per=[COURSE]) < DOSES_IN_A_COURSE / 2) & TAKEN,
    ),
    query(EX["COMPLETE"], "is Yes on a row with no dose, so was not counted", (EX["COMPLETE"] == "Y") & ~TAKEN),
    query_unlikely((_DOSE / ENRL["BSA"]).named("DOSE", "Dose (mg/m²)"), 5, 45, column=_DOSE, where=TAKEN),
    *(
        query(DOSED_BY, f"begins a treatment with an unlikely {total}; it was used", is_unlikely)
        for total, is_unlikely in {
            "cumulative dosage, over 5500 mg/m²": CUMULATIVE_DOSE > 5500,
            "RDI, over 130% in pattern 1": INTENSITIES[1] > 130,
            "length, over a year": DAYS > YEAR,
        }.items()
    ),
]

_SINCE_PREVIOUS = COURSE_BEGAN - matching(COURSE_BEGAN, (COURSE - 1, COURSE))
_FOLLOWS_A_ROW = matching(EX.records, (COURSE - 1, EX["VISITNUM"]))
_DATES = [
    query(_START, "in EX is before enrollment in ENRL; it was used", _START < ENROLLMENT),
    query(
        _START,
        "in EX is the first dose, over 4 weeks after enrollment in ENRL; it was used",
        (_START == FIRST_DOSE) & (_START > ENROLLMENT + 4 * WEEK),
    ),
    query(
        _START,
        "is not 3 to 12 weeks after the previous course began; it was used",
        (_SINCE_PREVIOUS < 3 * WEEK) | (_SINCE_PREVIOUS > 12 * WEEK),
    ),
    query(_END, "is over 4 weeks after the first day of this row; it was used", _END - _START > 4 * WEEK),
    query(
        EX["VISITNUM"],
        "follows a course that has no row; only the courses on record were counted",
        (COURSE > 1) & ~_FOLLOWS_A_ROW,
    ),
]
_AFTER_RELAPSE = query(
    _START,
    "in EX is over 4 weeks after the relapse in REL; both were used",
    TAKEN & (_START > FIRST_RELAPSE + 4 * WEEK),
)

# The FAS reads EX, but asks only whether there was a dose.
ALL = [*_WHO_WAS_TREATED, _AFTER_RELAPSE, *(replace(it, primary=False) for it in (*_UNKNOWN, *_AMOUNTS, *_DATES))]
