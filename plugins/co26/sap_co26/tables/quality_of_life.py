"""Section 7.9: quality of life."""

from dataclasses import replace
from functools import partial

from sap_co26 import readings
from sap_co26.populations import ASSESSED_FOR_QOL, RANDOMIZED
from sap_co26.quality_of_life import (
    ADQR,
    ADQS,
    DAYS_KNOWN_ALIVE,
    PRIMARY_SCALES,
    RELEVANT_POINTS,
    TIMES_TO_DETERIORATION,
)
from sap_co26.time_points import WINDOWS
from sapkit.outputs import ARMS, CrossTab, Figure, MeanPlot, Median, Rate, Section, Summary, Table
from sapkit.plan import Output

_table = partial(Table, population=ASSESSED_FOR_QOL, columns=ARMS)
_SCALE, _CHANGE = ADQS["PARAMCD"], ADQS.change(RELEVANT_POINTS)
_LABELS = {scale.code: scale.label for scale in ADQS.instrument.scales}

_FIRST_SCALE, *_OTHER_SCALES = _table(
    "T66",
    "Change in QoL scores from baseline at each time point",
    section="7.9.5",
    rows=[Summary(ADQS["CHG"], "n", "mean", "sd", by=ADQS.later_visit, test="wilcoxon")],
).for_each(_SCALE)


def _changed(label: str, change: str) -> Section:
    rate = partial(Rate, by=ADQS["AVISIT"].only("Week 8", "Week 16"), test="fisher", pooled_n=True)
    return Section(
        label,
        [rate(_LABELS[it], _CHANGE == change, among=(_SCALE == it) & _CHANGE.is_known()) for it in PRIMARY_SCALES],
    )


ALL: list[Output] = [
    _table(
        "T62",
        "Compliance with QoL assessment",
        section="7.9.3",
        population=RANDOMIZED,
        rows=[
            Rate(visit, ADQS["AVISIT"] == visit, among=DAYS_KNOWN_ALIVE >= opens, headings=("Expected", "Received (%)"))
            for visit, (opens, _) in WINDOWS.items()
        ],
    ),
    _table(
        "T63",
        "Patients with deterioration, improvement or stable QoL",
        section="7.9.4",
        rows=[_changed("Deterioration", "Worsened"), _changed("Improvement", "Improved"), _changed("Stable", "Stable")],
        readings=[readings.DETERIORATION],
    ),
    _table(
        "T64",
        "Time to deterioration in the primary QoL endpoints",
        section="7.9.4",
        rows=[
            Median(endpoint, _LABELS[scale])
            for scale, endpoint in zip(PRIMARY_SCALES, TIMES_TO_DETERIORATION, strict=True)
        ],
        readings=[readings.ALPHA, readings.DETERIORATION, readings.ADDED_TESTS],
    ),
    _table(
        "T65",
        "Baseline QoL scores",
        section="7.9.5",
        rows=[
            Summary(ADQS["AVAL"], "n", "mean", "sd", label=group, where=ADQS.at_baseline, by=scales, test="wilcoxon")
            for group, scales in ADQS.scale_groups.items()
        ],
    ),
    replace(_FIRST_SCALE, name="T66"),
    *_OTHER_SCALES,
    *(
        Figure(
            f"T66-figure-{scale.lower()}",
            "Mean change in QoL from baseline",
            section="7.9.5",
            subset=_LABELS[scale],
            population=ASSESSED_FOR_QOL,
            where=_SCALE == scale,
            plot=MeanPlot(ADQS["CHG"], ADQS.later_visit),
        )
        for scale in PRIMARY_SCALES
    ),
    _table(
        "T67",
        "QoL response",
        section="7.9.6",
        rows=[CrossTab(ADQR["RESPONSE"], "EORTC QLQ-C30", by=ADQR["PARAMCD"], test="chi_square")],
    ),
]
