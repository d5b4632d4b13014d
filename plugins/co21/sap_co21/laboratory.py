"""Sections 7.3.4 and 7.6.2: laboratory results."""

from functools import partial

from sap_co21 import readings
from sap_co21.disposition import RANDOMIZATION
from sap_co21.inputs import LB
from sap_co21.time_points import baseline_end
from sapkit.derive import LabGrades, above_normal, ctcae_grade, has_lab_result, is_baseline

_graded = partial(ctcae_grade, version="4.03")
HEMATOLOGY = [
    _graded("HGB", "low", "Hemoglobin"),
    _graded("WBC", "low", "WBC"),
    _graded("NEUT", "low", "Absolute granulocytes"),
    _graded("PLAT", "low", "Platelets"),
]
CHEMISTRY = [
    _graded("BILI", "high", "Total bilirubin"),
    _graded("ALP", "high", "Alkaline phosphatase"),
    _graded("ALT", "high", "ALT"),
    _graded("CREAT", "high", "Serum creatinine"),
]
CEA, GLUCOSE = above_normal("CEA", "CEA"), above_normal("GLUC", "Fasting glucose")

_NOT_FASTING = ((LB["LBTESTCD"] == "GLUC") & (LB["LBFAST"] == "N")).called("it is a glucose that was not fasting")
_USABLE = (has_lab_result(LB) & ~_NOT_FASTING).named("ANLFL", "Used in the analysis", section="7.3.4, 7.6.2")
_ON_BASELINE_REPORT = (_USABLE & (LB["FORM"] == "1")).called("it is a result on the Baseline Report")
_DATE = LB["LBDTC"].where(_ON_BASELINE_REPORT).called("date of a result on the Baseline Report")
_RECENT_DATE = _DATE.where(_DATE >= RANDOMIZATION - 14).called("date from 14 days before randomization")
_TEST = [LB["LBTESTCD"]]
_LAST_IN_WINDOW = is_baseline(_RECENT_DATE, RANDOMIZATION, per=_TEST)  # Tables 10 and 11
BASELINE_END = baseline_end(_DATE)
_AFTER_BASELINE = (LB["LBDTC"] > BASELINE_END) | (LB["LBDTC"].is_missing() & (LB["FORM"] != "1"))
ADLB = LabGrades(
    "ADLB",
    LB,
    [*HEMATOLOGY, *CHEMISTRY, CEA, GLUCOSE],
    baseline=is_baseline(_DATE, BASELINE_END, per=_TEST, or_undated=_ON_BASELINE_REPORT),  # 7.1
    site_grades=readings.LAB_GRADES.is_set_to("site"),
    rise_needs_high=readings.CREATININE.is_set_to("above-normal"),
    report_in={"CEA": "ug/L"},
    carry=[
        LB["FORM"],
        _USABLE,
        _LAST_IN_WINDOW.named("WINDOWFL", "Last in the 14 days to randomization", section="7.3.4"),
        _AFTER_BASELINE.named("POSTFL", "After baseline", section="7.6.2"),
    ],
)
