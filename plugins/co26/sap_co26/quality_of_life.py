"""Section 7.9: the EORTC QLQ-C30."""

from sap_co26 import readings
from sap_co26.derivations import RANDOMIZATION
from sap_co26.endpoints import OS
from sap_co26.inputs import QS
from sap_co26.time_points import WINDOWS
from sapkit.derive import Scores, is_latest, visit_windows
from sapkit.instruments import QLQ_C30
from sapkit.plan import Extract, latest

# 7.9.2
_ANSWERED = QS["QSDTC"].where(QS["QSSTRESN"].is_known()).called("date of the answer")
_VISIT = visit_windows((_ANSWERED - RANDOMIZATION).called("days since randomization"), WINDOWS)
_IS_LATEST = is_latest(_ANSWERED, per=[_VISIT, QS["QSTESTCD"]]).called(
    "it is the window's latest answer to its question"
)
_AFTER_BASELINE = (_VISIT != "Baseline").called("it is in a window after baseline")
_IS_USED = (_AFTER_BASELINE | _IS_LATEST).called("the answer is used", section="7.9.2")
ADQS = Scores(
    "ADQS", QLQ_C30, QS, visit=_VISIT, use=_IS_USED, repeats="planned average", readings=[readings.QOL_TIME_POINTS]
)

# 7.9.3
DAYS_KNOWN_ALIVE = (latest(OS.date, _ANSWERED.max().where(OS.censored)) - RANDOMIZATION).named(
    "ALIVEDY", readings=[readings.QOL_EXPECTED], section="7.9.3"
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
    "ADQR",
    "Quality-of-life response on each scale",
    [ADQS["PARAMCD"], _RESPONSE],
    where=_RESPONSE.is_known(),
    one_for_each=[ADQS["PARAMCD"]],
)

DATASETS = [ADQS, ADQR]
