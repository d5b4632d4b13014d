"""Section 11.2: test values."""

from collections.abc import Iterable
from functools import partial

from sap_altair import readings, safety
from sap_altair.derivations import FIRST_DOSE
from sap_altair.inputs import VITAL_SIGNS
from sap_altair.populations import SP
from sap_altair.safety import ADLB, ADLBV, ADLBW, ADVS, LABELS
from sap_altair.tables.subjects import STATISTICS
from sapkit.outputs import ARMS, CrossTab, Each, Figure, Summary, Table, TransitionPlot, WorstGrade
from sapkit.plan import Dataset, Output

_table = partial(Table, population=SP, columns=ARMS)
_DAY = (ADLB["ADT"] - FIRST_DOSE + 1).named("DAY", "Test date − date of first dose + 1")
# The drug lowers blood counts, so a severely high one has a row only if someone has it.
_HIGH_COUNTS = ("HGB-HIGH", "WBC-HIGH", "LYM-HIGH")
_DIPSTICK = ADLBV["AVAL"].cut(0.5, 1, 2, 3, 4, labels=["Negative", "Trace", "1+", "2+", "3+", "4+"]).named("UPROT")


def _by_visit(values: Dataset, test: str, label: str, digits: int) -> Summary:
    return Summary(
        values["AVAL"], *STATISTICS, label=label, where=values["PARAMCD"] == test, by=values["AVISIT"], digits=digits
    )


def _graded(section: str, name: str, tests: Iterable[str], *values: str) -> list[Output]:
    codes = [measure.code for test in tests for measure in safety.MEASURES[test] if measure.version]
    measure, grade = ADLB["PARAMCD"].rare("WBC-HIGH").only(*codes), safety.GRADE_ON_STUDY
    return [
        _table(f"T{section}.2", f"{name}: worst grade", section=f"{section}.2", footnotes=["Grades are by CTCAE 5.0."],
               rows=[
            WorstGrade(
                "Any of these tests", grade, [measure], where=measure.is_known() & (grade >= 1),
                grades=(1, 2, 3, 4, (3, 4)), total="All grades", keep_empty=True,
            ),
        ]),
        _table(f"T{section}.3", f"{name}: worst values of grade 3 or more", section=f"{section}.3", rows=[
            Each(ADLBW["PARAMCD"].rare(*_HIGH_COUNTS).only(*codes), [
                Summary(
                    ADLBW[value], *STATISTICS, digits=2 * (value == "WORST")
                ) for value in (*values, "TTWORST", "TTRECOV")
            ]),
        ], footnotes=["Time to recovery counts only those who were seen to recover to grade 2 or lower."]),
    ]  # fmt: skip


def _laboratory(section: str, name: str, tests: Iterable[str]) -> list[Output]:
    summaries = [_by_visit(ADLBV, LABELS[test], LABELS[test], 2 if test in _SMALL_VALUES else 1) for test in tests]
    return [
        _table(f"T{section}.1", f"{name} by time point", section=f"{section}.1", rows=summaries),
        *_graded(section, name, tests, "WORST"),
        *(
            Figure(
                f"F{section}.4-{test.lower()}", f"Transition chart: {LABELS[test]}", section=f"{section}.4",
                population=SP,
                plot=TransitionPlot(ADLB["AVAL"].named(test, LABELS[test]), _DAY, where=safety.TEST == LABELS[test]),
                readings=[readings.CHARTS],
            )
            for test in tests
        ),
    ]  # fmt: skip


_SMALL_VALUES = ("RBC", "WBC", "NEUT", "LYM", "BILI", "CREAT")
_ECOG = ADVS["AVAL"].cut(1, 2, 3, 4, labels=list("01234")).named("ECOG")

ALL: list[Output] = [
    _table("T11.2.1", "Vital signs by time point", section="11.2.1", rows=[
        _by_visit(ADVS, test, label, int(test == "TEMP")) for test, label in VITAL_SIGNS.items() if test != "ECOG"
    ]),
    _table("T11.2.2", "ECOG performance status by time point", section="11.2.2", rows=[
        CrossTab(_ECOG, by=ADVS["AVISIT"], where=ADVS["PARAMCD"] == "ECOG"),
    ]),
    *_laboratory("11.2.3", "Hematology", safety.HEMATOLOGY),
    *_laboratory("11.2.4", "Biochemistry", safety.BIOCHEMISTRY),
    _table("T11.2.5.1", "Urine protein by time point", section="11.2.5.1", rows=[
        CrossTab(_DIPSTICK, by=ADLBV["AVISIT"], where=ADLBV["PARAMCD"] == LABELS["UPROT"]),
    ]),
    *_graded("11.2.5", "Urinalysis", safety.URINALYSIS),
]  # fmt: skip
