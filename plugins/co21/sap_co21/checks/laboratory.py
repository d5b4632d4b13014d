"""Sections 7.3.4 and 7.6.2: results whose date is missing, or at odds with their form."""

from sap_co21.inputs import LB
from sap_co21.time_points import START
from sapkit.plan import query, query_missing

_SAMPLED, _AT_BASELINE = LB["LBDTC"], LB["FORM"] == "1"
ALL = [
    query_missing(_SAMPLED, "it is in no 14-day window, and is the baseline only if no dated result is", _AT_BASELINE),
    query_missing(_SAMPLED, "its form makes it a result after baseline", ~_AT_BASELINE),
    query(
        _SAMPLED,
        "is after the start of the intervention in INTV, so counts as after baseline despite its form",
        _AT_BASELINE & (_SAMPLED > START),
    ),
    query(
        _SAMPLED,
        "is not after the start of the intervention in INTV, nor on the Baseline Report, so is in no table",
        ~_AT_BASELINE & (_SAMPLED <= START),
    ),
]
