"""Section 7.10: quality of life."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from sap_co28 import quality_of_life, readings
from sap_co28.endpoints import OS
from sap_co28.populations import ACCRUED, QOL_EVALUABLE
from sap_co28.quality_of_life import ADC30, ADCR29, ADLARS, ANSWERED, LARS_GROUP, TIME_POINT
from sap_co28.surgery.operations import FIRST_OPERATION
from sap_co28.surgery_forms import PRE
from sap_co28.time_points import MONTHS
from sapkit.derive import Scores
from sapkit.outputs import Rate, Summary, Table
from sapkit.plan import EVERYONE, MONTH, Output, Variable

_table = partial(Table, population=QOL_EVALUABLE)
_DUE = {
    "Baseline": EVERYONE,
    "Pre-excision": QOL_EVALUABLE.where & PRE.exists(),
    **{f"Month {month}": QOL_EVALUABLE.where & (OS.date >= FIRST_OPERATION + month * MONTH) for month in MONTHS},
}


def _compliance(visit: str) -> Rate:
    received = (ANSWERED & (TIME_POINT == visit)).any()
    return Rate(visit, received, among=received | _DUE[visit], headings=("N", "Received (%)"))


def _shares(classes: Variable, labels: dict[str, str], visit: Variable) -> list[Rate]:
    return [
        Rate(label, classes == code, among=classes.is_known(), by=visit, limits=[0.05])
        for label, code in labels.items()
    ]


def _for_each_scale(tables: Iterable[tuple[Scores, Table]], *, without: str = "") -> list[Output]:
    """The first scale's table takes the plain id."""
    first, *others = (
        table.repeat(
            f"{scores.name[2:]}-{scale.code}".lower(),
            where=scores["PARAMCD"] == scale.code,
            subset=f"{scores.instrument.label}: {scale.label}",
        )
        for scores, table in tables
        for scale in scores.instrument.scales
        if scale.code != without
    )
    return [replace(first, name=first.name.partition("-")[0]), *others]


def _changes(scores: Scores) -> Table:
    rows = [Summary(scores["CHG"], "n", "mean", "sd", by=scores.later_visit, digits=1)]
    return _table("T50", "Change in QoL scores from baseline", section="7.10.4.1", rows=rows)


def _responses(scores: Scores) -> Table:
    change = scores.change(10, rise_is_good=readings.DIRECTION.is_set_to("as-printed"))
    rows = _shares(
        change, {"Deterioration": "Worsened", "Improvement": "Improved", "Stable": "Stable"}, scores.later_visit
    )
    return _table(
        "T51", "Deterioration, improvement or stable QoL", section="7.10.4.2", rows=rows, readings=[readings.BOTH]
    )


ALL: list[Output] = [
    _table(
        "T48",
        "Compliance with QoL assessment",
        section="7.10.3",
        population=ACCRUED,
        rows=[*map(_compliance, _DUE)],
        readings=[readings.EXPECTED],
    ),
    _table(
        "T49",
        "Baseline QoL scores",
        section="7.10.4.1",
        readings=[readings.BASELINE],
        rows=[
            Summary(
                scores["AVAL"],
                "n",
                "mean",
                "sd",
                label=f"{scores.instrument.label} {group.lower()}".strip(),
                where=scores.at_baseline,
                by=scales,
                digits=1,
            )
            for scores in quality_of_life.ALL
            for group, scales in scores.scale_groups.items()
        ],
    ),
    *_for_each_scale((scores, _changes(scores)) for scores in quality_of_life.ALL),
    *_for_each_scale(((scores, _responses(scores)) for scores in (ADC30, ADCR29)), without="STOMA"),
    _table(
        "T52",
        "Patients in the LARS severity groups",
        section="7.10.4.3",
        readings=[readings.BOTH],
        rows=_shares(LARS_GROUP, dict(LARS_GROUP.levels or {}), ADLARS["AVISIT"]),
    ),
]
