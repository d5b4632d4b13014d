"""Section 4.4 (1): the questionnaires."""

from sap_altair.checks.time_points import far_from_enrollment
from sap_altair.inputs import QS
from sapkit.plan import query

ALL = [
    far_from_enrollment(QS["QSDTC"]),
    query(
        QS["QSDTC"],
        "is missing, so this questionnaire is at no time point",
        QS["QSDTC"].is_blank() & QS["QSSTRESN"].is_known(),
    ),
]
