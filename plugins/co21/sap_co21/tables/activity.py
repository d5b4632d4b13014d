"""Sections 7.5.3 and 7.5.4: physical activity and fitness."""

from collections.abc import Sequence
from functools import partial

from sap_co21.activity import fitness, tpaq
from sap_co21.activity.fitness import ADFIT
from sap_co21.activity.tpaq import ADPA
from sap_co21.disposition import RANDOMIZATION, WITHDRAWAL
from sap_co21.endpoints import DFS, OS
from sap_co21.inputs import TIME_POINTS, TPAQ
from sap_co21.populations import RANDOMIZED
from sapkit.outputs import ARMS, Counts, Summary, Table
from sapkit.plan import MONTH, Output, Variable, case, first_known

_table = partial(Table, population=RANDOMIZED, columns=ARMS)
_TESTED = ADFIT["MONTH"].recode({f"Change from baseline to {month} months": month for month in ("6", "12", "24", "36")})


def _completion(month: str, label: str) -> Counts:
    due, form = RANDOMIZATION + MONTH * int(month), TPAQ["MONTH"] == month
    inferred = case(
        {
            "Completed, but with no usable total": (form & tpaq.TPAQ_COMPLETED).any(),
            "Died before the time point": OS.had_event & (OS.date < due) & (DFS.date == OS.date),
            "Recurrence or new primary before the time point": DFS.had_event & (DFS.date < due),
            "Not followed to the time point": (OS.date < due) | (WITHDRAWAL < due),
        },
        "No reason recorded",
    )
    recorded = TPAQ["REASON"].where(form & ~tpaq.TPAQ_COMPLETED.any(per=[TPAQ["MONTH"]])).max()
    reason = first_known(recorded, inferred).named("REASON")
    has_total = ADPA["TMETHW"].where(ADPA["MONTH"] == month).count() > 0
    return Counts(has_total.yes_no().named("DONE"), f"TPAQ assessment: {label}", rows={"N": [Counts(reason, "Reason")]})


def _changes(markers: Sequence[Variable], digits: int = 1) -> list[Summary]:
    return [
        Summary(ADFIT[f"CHG{it.name}"], "n", "mean", "sd", label=it.label, by=_TESTED, digits=digits, test="wilcoxon")
        for it in markers
    ]


ALL: list[Output] = [
    _table(
        "T22", "Completion of the TPAQ", section="7.5.3", rows=[_completion(*point) for point in TIME_POINTS.items()]
    ),
    _table(
        "T23",
        "Total MET-hours/week at baseline and after randomization",
        section="7.5.3",
        rows=[Summary(ADPA["TMETHW"], "n", "mean", "sd", by=ADPA["MONTH"], digits=1, test="wilcoxon")],
    ),
    _table(
        "T24",
        "Fitness tests: submaximal exercise test",
        section="7.5.4.1",
        rows=_changes([fitness.VO2_MAX]),
        footnotes=[
            "Left out at a time point: a negative VO2 max, or a beta blocker, at baseline or at that time point."
        ],
    ),
    _table("T25", "Fitness tests: anthropometrics", section="7.5.4.2", rows=_changes(fitness.ANTHROPOMETRICS)),
    _table("T26", "Fitness tests: Seniors' Fitness Test", section="7.5.4.3", rows=_changes(fitness.SENIORS_TEST)),
]
