"""Sections 7.6 and 7.7: records that lie outside the period of their form, or lack what a table needs."""

from sap_co21 import periods
from sap_co21.derivations import ARM_RECEIVED, DEATH, RANDOMIZATION, START, months
from sap_co21.endpoints import CONFIRMED
from sap_co21.inputs import AE, CM, LB, PA_GHE, RAD, SV, TX
from sap_co21.periods import AFTER_RECURRENCE, INTERVENTION, YEARS_4_AND_5, of_form
from sapkit.derive import adverse_event_checks
from sapkit.plan import YEAR, Variable, query, query_missing


def _before_recurrence(form: Variable) -> Variable:
    return of_form(form).is_in(INTERVENTION, YEARS_4_AND_5)


_ONSET, _TABULATED = AE["AESTDTC"].earliest_possible(), _before_recurrence(AE["FORM"])
_EVENTS = [
    *adverse_event_checks(AE, DEATH),
    query_missing(AE["RELFIT"], "this event does not count as related", _TABULATED),
    query_missing(AE["RELPA"], "this event does not count as related", _TABULATED & (ARM_RECEIVED == PA_GHE)),
    query(
        AE["AESTDTC"], "is after the start of the intervention in INTV; its form makes it a baseline symptom",
        (AE["FORM"] == "1") & (_ONSET > START),
    ),
    query(
        AE["AESTDTC"], "is after a recurrence or new primary in REC; the event was counted by its form",
        _TABULATED & (_ONSET > CONFIRMED),
    ),
    query(
        AE["AESTDTC"], "is over 6 months after the period of its form; the event was counted by its form",
        _ONSET > RANDOMIZATION + YEAR * of_form(AE["FORM"]).lookup({INTERVENTION: 3.5, YEARS_4_AND_5: 5.5}),
    ),
]  # fmt: skip

_SAMPLED, _AT_BASELINE = LB["LBDTC"], LB["FORM"] == "1"
_LABORATORY = [
    query_missing(_SAMPLED, "it is in no 14-day window, and is the baseline only if no dated result is", _AT_BASELINE),
    query_missing(_SAMPLED, "its form makes it a result after baseline", ~_AT_BASELINE),
    query(
        _SAMPLED, "is after the start of the intervention in INTV, so counts as after baseline despite its form",
        _AT_BASELINE & (_SAMPLED > START),
    ),
    query(
        _SAMPLED, "is not after the start of the intervention in INTV, nor on the Baseline Report, so is in no table",
        ~_AT_BASELINE & (_SAMPLED <= START),
    ),
]  # fmt: skip

_LEFT_OUT = "is past the end of its period, at 5 years or a recurrence in REC, so"
_IN_YEARS_4_AND_5 = of_form(SV["FORM"]) == YEARS_4_AND_5
_SAYS_YES = (SV["HOSP"] == "Y") | (SV["SMOKED"] == "Y") | (SV["QUIT"] == "Y")
_PERIODS = [
    *(
        query(form, "is a form whose rows are in no table, so was not used", (form != "1") & ~_before_recurrence(form))
        for form in (AE["FORM"], CM["FORM"], RAD["FORM"])
    ),
    query(TX["FORM"], "is not a Short Follow-up Report, so this is not in Table 38", TX["FORM"] != "5S"),
    query(
        TX["TXSTDTC"], "is over 5 years from randomization, so this is not in Table 38",
        (of_form(TX["FORM"]) == AFTER_RECURRENCE) & ~periods.THERAPY_IN_PERIOD,
    ),
    query(
        SV["FORM"], "is in none of the periods, which end at 5 years, so its answers are not in Tables 37 and 40",
        _SAYS_YES & (SV["FORM"] != "1") & ~_IN_YEARS_4_AND_5 & periods.OF_REPORT.is_missing(),
    ),
    query(
        SV["FORM"], f"{_LEFT_OUT} it only dates follow-up", _IN_YEARS_4_AND_5 & periods.OF_REPORT.is_missing()
    ),
    query(
        RAD["FORM"], f"{_LEFT_OUT} this is not in Table 36",
        _before_recurrence(RAD["FORM"]) & periods.OF_SCAN.is_missing(),
    ),
    query(
        CM["FORM"], f"{_LEFT_OUT} this is not in Table 39",
        _before_recurrence(CM["FORM"]) & periods.OF_MEDICATION.is_missing(),
    ),
    query(
        SV["FORM"], "is dated after a recurrence or new primary in REC; its answers count as before it, by its form",
        _SAYS_YES & (periods.OF_REPORT == YEARS_4_AND_5) & (SV["SVSTDTC"].earliest_possible() > CONFIRMED),
    ),
    query(
        SV["MONTH"], "is not a month of this form; the form gave the period",
        ((SV["FORM"] == "3") & (months(SV["MONTH"]) > 42)) | (_IN_YEARS_4_AND_5 & (months(SV["MONTH"]) < 36)),
    ),
]  # fmt: skip

_ABNORMAL, _SAME_REPORT = RAD["RESULT"] == "ABNORMAL", [SV["FORM"], SV["MONTH"]]
_ANSWERS = [
    query(
        SV["MONTH"], "has another report on this form; both were used, so a Yes on either counts",
        (SV["MONTH"].where(periods.OF_REPORT.is_known()).count(per=_SAME_REPORT) > 1).first_record(per=_SAME_REPORT),
    ),
    query(SV["CIGS"], "contradicts SMOKED, so was not used", (SV["CIGS"] > 0) & (SV["SMOKED"] == "N")),
    query_missing(SV["SMOKED"], "the cigarettes made it Yes", SV["CIGS"] > 0),
    query_missing(RAD["RESULT"], "this counts as an investigation of unknown result", periods.OF_SCAN.is_known()),
    query_missing(RAD["MALIG"], "this finding is neither malignant nor benign", _ABNORMAL & periods.OF_SCAN.is_known()),
    query_missing(RAD["CLSIG"], "its significance is left open", _ABNORMAL & (periods.OF_SCAN == YEARS_4_AND_5)),
    query(
        RAD["RESULT"], "contradicts CLSIG or MALIG, which was used",
        (RAD["RESULT"] == "NORMAL") & ((RAD["CLSIG"] == "Y") | (RAD["MALIG"] == "Y")),
    ),
]  # fmt: skip

ALL = [*_EVENTS, *_LABORATORY, *_PERIODS, *_ANSWERS]
