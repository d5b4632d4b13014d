"""Sections 7.6.3 and 7.7: records that lie outside the period of their form, or lack what a table needs."""

from sap_co21 import time_points
from sap_co21.columns import months
from sap_co21.endpoints import CONFIRMED
from sap_co21.inputs import AE, CM, RAD, SV, TX
from sap_co21.time_points import AFTER_RECURRENCE, YEARS_4_AND_5, before_recurrence, of_form
from sapkit.plan import query, query_missing

_LEFT_OUT = "is past the end of its period, at 5 years or a recurrence in REC, so"
_IN_YEARS_4_AND_5 = of_form(SV["FORM"]) == YEARS_4_AND_5
_SAYS_YES = (SV["HOSP"] == "Y") | (SV["SMOKED"] == "Y") | (SV["QUIT"] == "Y")
_PERIODS = [
    *(
        query(form, "is a form whose rows are in no table, so was not used", (form != "1") & ~before_recurrence(form))
        for form in (AE["FORM"], CM["FORM"], RAD["FORM"])
    ),
    query(TX["FORM"], "is not a Short Follow-up Report, so this is not in Table 38", TX["FORM"] != "5S"),
    query(
        TX["TXSTDTC"],
        "is over 5 years from randomization, so this is not in Table 38",
        (of_form(TX["FORM"]) == AFTER_RECURRENCE) & ~time_points.THERAPY_IN_PERIOD,
    ),
    query(
        SV["FORM"],
        "is in none of the periods, which end at 5 years, so its answers are not in Tables 37 and 40",
        _SAYS_YES & (SV["FORM"] != "1") & ~_IN_YEARS_4_AND_5 & time_points.OF_REPORT.is_missing(),
    ),
    query(SV["FORM"], f"{_LEFT_OUT} it only dates follow-up", _IN_YEARS_4_AND_5 & time_points.OF_REPORT.is_missing()),
    query(
        RAD["FORM"],
        f"{_LEFT_OUT} this is not in Table 36",
        before_recurrence(RAD["FORM"]) & time_points.OF_SCAN.is_missing(),
    ),
    query(
        CM["FORM"],
        f"{_LEFT_OUT} this is not in Table 39",
        before_recurrence(CM["FORM"]) & time_points.OF_MEDICATION.is_missing(),
    ),
    query(
        SV["FORM"],
        "is dated after a recurrence or new primary in REC; its answers count as before it, by its form",
        _SAYS_YES & (time_points.OF_REPORT == YEARS_4_AND_5) & (SV["SVSTDTC"].earliest_possible() > CONFIRMED),
    ),
    query(
        SV["MONTH"],
        "is not a month of this form; the form gave the period",
        ((SV["FORM"] == "3") & (months(SV["MONTH"]) > 42)) | (_IN_YEARS_4_AND_5 & (months(SV["MONTH"]) < 36)),
    ),
]

_ABNORMAL, _SAME_REPORT = RAD["RESULT"] == "ABNORMAL", [SV["FORM"], SV["MONTH"]]
_ANSWERS = [
    query(
        SV["MONTH"],
        "has another report on this form; both were used, so a Yes on either counts",
        (SV["MONTH"].where(time_points.OF_REPORT.is_known()).count(per=_SAME_REPORT) > 1).first_record(
            per=_SAME_REPORT
        ),
    ),
    query(SV["CIGS"], "contradicts SMOKED, so was not used", (SV["CIGS"] > 0) & (SV["SMOKED"] == "N")),
    query_missing(SV["SMOKED"], "the cigarettes made it Yes", SV["CIGS"] > 0),
    query_missing(RAD["RESULT"], "this counts as an investigation of unknown result", time_points.OF_SCAN.is_known()),
    query_missing(
        RAD["MALIG"], "this finding is neither malignant nor benign", _ABNORMAL & time_points.OF_SCAN.is_known()
    ),
    query_missing(RAD["CLSIG"], "its significance is left open", _ABNORMAL & (time_points.OF_SCAN == YEARS_4_AND_5)),
    query(
        RAD["RESULT"],
        "contradicts CLSIG or MALIG, which was used",
        (RAD["RESULT"] == "NORMAL") & ((RAD["CLSIG"] == "Y") | (RAD["MALIG"] == "Y")),
    ),
]

ALL = [*_PERIODS, *_ANSWERS]
