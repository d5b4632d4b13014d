"""Section 7.9: the EORTC QLQ-C30."""

from sap_co26 import readings
from sap_co26.derivations import RANDOMIZATION
from sap_co26.endpoints import OS
from sap_co26.inputs import QS
from sapkit.derive import Scores, is_latest, visit_windows
from sapkit.instruments import QLQ_C30
from sapkit.plan import Extract, latest

# 7.9.2: in days after randomization
WINDOWS = {
    "Baseline": (-14, 0),
    "Week 4": (14, 41),
    "Week 8": (42, 69),
    "Week 12": (70, 97),
    "Week 16": (98, 139),
    "Week 24": (140, 195),
}
_ANSWERED = QS["QSDTC"].where(QS["QSSTRESN"].is_known())
_VISIT = visit_windows(_ANSWERED - RANDOMIZATION, WINDOWS)
ADQS = Scores(
    "ADQS", QLQ_C30, QS, visit=_VISIT, repeats="planned average", readings=[readings.QOL_TIME_POINTS],
    use=(_VISIT != "Baseline") | is_latest(_ANSWERED, per=[_VISIT, QS["QSTESTCD"]]),
)  # fmt: skip

# 7.9.3
DAYS_KNOWN_ALIVE = (latest(OS.date, _ANSWERED.max().where(OS.censored)) - RANDOMIZATION).named(
    "ALIVEDY", readings=[readings.QOL_EXPECTED]
)

# 7.9.4, 7.9.6
RELEVANT_POINTS = 10
PRIMARY_SCALES = ["PF", "QL"]
TIMES_TO_DETERIORATION = [
    ADQS.time_to_deterioration(f"TTD{scale}", scale, RELEVANT_POINTS, origin=RANDOMIZATION, section="7.9.4")
    for scale in PRIMARY_SCALES
]
_RESPONSE = ADQS.response(RELEVANT_POINTS)
ADQR = Extract(
    "ADQR", "Quality-of-life response on each scale", [ADQS["PARAMCD"], _RESPONSE],
    where=_RESPONSE.is_known(), one_for_each=[ADQS["PARAMCD"]],
)  # fmt: skip

DATASETS = [ADQS, ADQR]
