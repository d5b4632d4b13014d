"""Sections 11.2.3 to 11.2.5: laboratory results."""

from collections.abc import Iterable
from functools import partial

from sap_altair import readings
from sap_altair.courses import FIRST_DOSE
from sap_altair.laboratory.results import ADLB, ADLBV, BIOCHEMISTRY, HEMATOLOGY, LABELS, MEASURES, TEST, URINALYSIS
from sap_altair.laboratory.worst_values import ADLBW, GRADE_ON_STUDY
from sap_altair.populations import SP
from sap_altair.tables.common import STATISTICS, by_visit
from sapkit.outputs import ARMS, CrossTab, Each, Figure, Summary, Table, TransitionPlot, WorstGrade
from sapkit.plan import Output

_table = partial(Table, population=SP, columns=ARMS)
_DAY = (ADLB["ADT"] - FIRST_DOSE + 1).named("DAY", "Test date − date of first dose + 1")
# The drug lowers blood counts, so a severely high one has a row only if someone has it.
_HIGH_COUNTS = ("HGB-HIGH", "WBC-HIGH", "LYM-HIGH")
_DIPSTICK = ADLBV["AVAL"].cut(0.5, 1, 2, 3, 4, labels=["Negative", "Trace", "1+", "2+", "3+", "4+"]).named("UPROT")
_SMALL_VALUES = ("RBC", "WBC", "NEUT", "LYM", "BILI", "CREAT")


def _graded(section: str, name: str, tests: Iterable[str], *values: str) -> list[Output]:
    codes = [measure.code for test in tests for measure in MEASURES[test] if measure.version]
    measure = ADLB["PARAMCD"].rare("WBC-HIGH").only(*codes)
    grades = WorstGrade(
        "Any of these tests",
        GRADE_ON_STUDY,
        [measure],
        where=measure.is_known() & (GRADE_ON_STUDY >= 1),
        grades=(1, 2, 3, 4, (3, 4)),
        total="All grades",
        keep_empty=True,
    )
    summaries = [Summary(ADLBW[it], *STATISTICS, digits=2 * (it == "WORST")) for it in (*values, "TTWORST", "TTRECOV")]
    return [
        _table(
            f"T{section}.2",
            f"{name}: worst grade",
            section=f"{section}.2",
            footnotes=["Grades are by CTCAE 5.0."],
            rows=[grades],
        ),
        _table(
            f"T{section}.3",
            f"{name}: worst values of grade 3 or more",
            section=f"{section}.3",
            rows=[Each(ADLBW["PARAMCD"].rare(*_HIGH_COUNTS).only(*codes), summaries)],
            footnotes=["Time to recovery counts only those who were seen to recover to grade 2 or lower."],
        ),
    ]


def _laboratory(section: str, name: str, tests: Iterable[str]) -> list[Output]:
    summaries = [by_visit(ADLBV, LABELS[test], LABELS[test], 2 if test in _SMALL_VALUES else 1) for test in tests]
    return [
        _table(f"T{section}.1", f"{name} by time point", section=f"{section}.1", rows=summaries),
        *_graded(section, name, tests, "WORST"),
        *(
            Figure(
                f"F{section}.4-{test.lower()}",
                f"Transition chart: {LABELS[test]}",
                section=f"{section}.4",
                population=SP,
                plot=TransitionPlot(ADLB["AVAL"].named(test, LABELS[test]), _DAY, where=TEST == LABELS[test]),
                readings=[readings.CHARTS],
            )
            for test in tests
        ),
    ]


ALL: list[Output] = [
    *_laboratory("11.2.3", "Hematology", HEMATOLOGY),
    *_laboratory("11.2.4", "Biochemistry", BIOCHEMISTRY),
    _table(
        "T11.2.5.1",
        "Urine protein by time point",
        section="11.2.5.1",
        rows=[CrossTab(_DIPSTICK, by=ADLBV["AVISIT"], where=ADLBV["PARAMCD"] == LABELS["UPROT"])],
    ),
    *_graded("11.2.5", "Urinalysis", URINALYSIS),
]
