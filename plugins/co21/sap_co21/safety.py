"""Sections 7.3.4 and 7.6: adverse events and laboratory results."""

from functools import partial

from sap_co21 import readings
from sap_co21.derivations import RANDOMIZATION, baseline_end
from sap_co21.inputs import AE, LB
from sapkit.derive import LabGrades, above_normal, ctcae_grade, has_lab_result, is_baseline, is_related
from sapkit.plan import Extract

ADAE = Extract("ADAE", "Adverse events and baseline symptoms", where=AE.records, variables=[
    AE["AEBODSYS"], AE["AEDECOD"], AE["FORM"], AE["AETOXGR"],
    is_related(AE["RELPA"]).named("PAFL", "Related to the physical activity program"),
    is_related(AE["RELFIT"]).named("FITFL", "Related to fitness testing"),
])  # fmt: skip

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

_USABLE = has_lab_result(LB) & ~((LB["LBTESTCD"] == "GLUC") & (LB["LBFAST"] == "N"))
_ON_BASELINE_REPORT, _TEST = _USABLE & (LB["FORM"] == "1"), [LB["LBTESTCD"]]
_DATE = LB["LBDTC"].where(_ON_BASELINE_REPORT)
_LAST_IN_WINDOW = is_baseline(_DATE.where(_DATE >= RANDOMIZATION - 14), RANDOMIZATION, per=_TEST)  # Tables 10 and 11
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
        _USABLE.named("ANLFL", "Used in the analysis"),
        _LAST_IN_WINDOW.named("WINDOWFL", "Last in the 14 days to randomization"),
        _AFTER_BASELINE.named("POSTFL", "After baseline"),
    ],
)
