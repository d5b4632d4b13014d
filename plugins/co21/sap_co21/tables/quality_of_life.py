"""Section 7.8: participant-reported outcomes."""

from dataclasses import replace
from functools import partial

from sap_co21 import readings
from sap_co21.columns import months
from sap_co21.disposition import RANDOMIZATION, WITHDRAWAL
from sap_co21.endpoints import DFS, OS
from sap_co21.inputs import SV, TIME_POINTS
from sap_co21.populations import REPORTED_OUTCOMES
from sap_co21.quality_of_life import QUESTIONNAIRES
from sapkit.derive import Scores
from sapkit.outputs import ARMS, Each, Figure, MeanPlot, RandomSlopes, Rate, Section, Summary, Table
from sapkit.plan import MONTH, Choice, Output

_table = partial(Table, population=REPORTED_OUTCOMES, columns=ARMS)
_SF36 = next(it for it in QUESTIONNAIRES if it.instrument.name == "SF-36")
_COVARIANCE = Choice(readings.RANDOM_EFFECTS, {"unstructured": "un", "independent": "vc"})


def _compliance(scores: Scores, month: str) -> Rate:
    due, received = RANDOMIZATION + MONTH * int(month), (scores["AVISIT"] == month).any()
    required = ((OS.date >= due) & ~(WITHDRAWAL < due)) | (SV["MONTH"] == month).any()
    if scores.instrument.name != "SF-36":
        required &= ~(DFS.had_event & (DFS.date < due))
    return Rate(TIME_POINTS[month], received, among=received | required, headings=("Expected", "Received (%)"))


def _at_baseline(scores: Scores) -> Summary:
    return Summary(
        scores["AVAL"],
        "n",
        "mean (sd)",
        label=scores.instrument.label,
        where=scores.at_baseline,
        by=scores["PARAMCD"],
        digits=1,
        test="wilcoxon",
    )


def _mixed_models(scores: Scores) -> Section:
    model = RandomSlopes(scores["CHG"], months(scores["AVISIT"]), covariance=_COVARIANCE)
    return Section(scores.instrument.label, [Each(scores["PARAMCD"], [model])])


_FIRST_SCALE, *_OTHER_SCALES = (
    table
    for scores in QUESTIONNAIRES
    for table in _table(
        "T43",
        f"Change in {scores.instrument.label} scores from baseline",
        section="7.8.4.1",
        rows=[Summary(scores["CHG"], "n", "mean (sd)", by=scores.later_visit, digits=1, test="wilcoxon")],
    ).for_each(scores["PARAMCD"])
)

ALL: list[Output] = [
    _table(
        "T41",
        "Compliance with the questionnaires",
        section="7.8.3",
        readings=[readings.EXPECTED],
        rows=[
            Section(scores.instrument.label, [_compliance(scores, month) for month in TIME_POINTS])
            for scores in QUESTIONNAIRES
        ],
    ),
    _table(
        "T42",
        "Baseline questionnaire scores",
        section="7.8.4.1",
        rows=[_at_baseline(scores) for scores in QUESTIONNAIRES],
    ),
    replace(_FIRST_SCALE, name="T43"),
    *_OTHER_SCALES,
    _table(
        "T44",
        "Linear mixed models for change scores",
        section="7.8.4.2",
        rows=[_mixed_models(scores) for scores in QUESTIONNAIRES],
    ),
    Figure(
        "T44-figure",
        "Mean change in SF-36 from baseline",
        section="7.8.4.2",
        subset="Physical functioning",
        population=REPORTED_OUTCOMES,
        where=_SF36["PARAMCD"] == "PF",
        plot=MeanPlot(_SF36["CHG"], _SF36.later_visit),
    ),
]
