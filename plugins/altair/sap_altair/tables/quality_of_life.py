"""Section 10.2.5: quality of life."""

from dataclasses import replace

from sap_altair import readings
from sap_altair.populations import FAS
from sap_altair.quality_of_life import QUESTIONNAIRES
from sap_altair.tables.common import STATISTICS
from sap_altair.tables.efficacy import table
from sapkit.derive import Scores
from sapkit.instruments import Scale
from sapkit.outputs import Figure, RepeatedMeasures, Summary
from sapkit.plan import Output


def _outputs(scores: Scores, scale: Scale) -> list[Output]:
    digits, suffix, own = 3 if scale.high == 1 else 1, scale.code.lower(), scores["PARAMCD"] == scale.code
    model = RepeatedMeasures(
        scores["CHG"],
        scores.later_visit,
        covariates=[scores["BASE"]],
        covariances=("un", "ar1", "cs", "vc"),
        digits=digits + 1,
        readings=[readings.COVARIANCE],
    )
    title = f"{scale.label}: change from baseline, by a mixed model"
    figure = Figure(f"F10.2.5-{suffix}", title, section="10.2.5", population=FAS, where=own, plot=model)
    return [
        table(
            f"T10.2.5-{suffix}",
            f"{scale.label} by time point",
            section="10.2.5",
            where=own,
            rows=[Summary(scores["AVAL"], *STATISTICS, "se", by=scores["AVISIT"], digits=digits)],
        ),
        table(f"T10.2.5-{suffix}-model", title, section="10.2.5", where=own, rows=[model]),
        *([figure] if scale.code in ("QL", "UTILITY") else []),
    ]


_GLOBAL_FIRST = sorted(
    ((scores, scale) for scores in QUESTIONNAIRES for scale in scores.instrument.scales),
    key=lambda it: it[1].code != "QL",
)
_FIRST, *_OTHERS = (output for scores, scale in _GLOBAL_FIRST for output in _outputs(scores, scale))
ALL = [replace(_FIRST, name="T10.2.5"), *_OTHERS]
