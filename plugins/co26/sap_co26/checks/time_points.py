"""Section 7.7: records whose date is outside the period of their form."""

from sap_co26.derivations import START
from sap_co26.disposition import END_OF_REPORTS
from sap_co26.inputs import AE, EG, LB
from sap_co26.time_points import after_baseline, on_treatment
from sapkit.plan import Check, Variable, query


def _too_early(form: Variable, date: Variable) -> Check:
    message = "is before the start of therapy, but its form counts it as after baseline"
    return query(date, message, after_baseline(form) & (date < START))


def _too_late(form: Variable, date: Variable) -> Check:
    message = "is more than 12 weeks after the end of treatment, but its form counts it as on treatment"
    return query(date, message, on_treatment(form) & (date > END_OF_REPORTS + 84))


ALL = [
    _too_early(LB["FORM"], LB["LBDTC"]),
    _too_early(EG["FORM"], EG["EGDTC"]),
    _too_late(AE["FORM"], AE["AESTDTC"]),
    _too_late(LB["FORM"], LB["LBDTC"]),
    _too_late(EG["FORM"], EG["EGDTC"]),
]
