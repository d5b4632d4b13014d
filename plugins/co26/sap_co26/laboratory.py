"""Sections 7.4.6 and 7.7.2: laboratory results and their grades."""

from functools import partial

from sap_co26 import readings
from sap_co26.derivations import baseline_record
from sap_co26.inputs import LB
from sapkit.derive import LabGrades, above_normal, ctcae_grade, has_lab_result, multiples_of_normal, urine_dipstick

_graded = partial(ctcae_grade, version="4.03")
HEMATOLOGY = [
    _graded("HGB", "low", "Hemoglobin"),
    _graded("PLAT", "low", "Platelets"),
    _graded("WBC", "low", "WBC"),
    _graded("NEUT", "low", "Neutrophils"),
    _graded("LYM", "low", "Lymphocytes"),
    above_normal("RBC", "RBC"),
    above_normal("MONO", "Monocytes"),
    above_normal("EOS", "Eosinophils"),
    above_normal("BASO", "Basophils"),
]
GLUCOSE = [_graded("GLUC", "high", "Hyperglycemia"), _graded("GLUC", "low", "Hypoglycemia")]
BASELINE_CHEMISTRY = [
    _graded("BILI", "high", "Total bilirubin"),
    _graded("ALP", "high", "Alkaline phosphatase"),
    _graded("ALT", "high", "ALT"),
    _graded("AST", "high", "AST"),
    above_normal("LDH", "LDH"),
    _graded("CREAT", "high", "Serum creatinine"),
    _graded("SODIUM", "high", "Hypernatremia"),
    _graded("SODIUM", "low", "Hyponatremia"),
    _graded("K", "high", "Hyperkalemia"),
    _graded("K", "low", "Hypokalemia"),
    _graded("CA", "high", "Hypercalcemia"),
    _graded("CA", "low", "Hypocalcemia"),
    _graded("MG", "high", "Hypermagnesemia"),
    _graded("MG", "low", "Hypomagnesemia"),
    *GLUCOSE,
    above_normal("ALB", "Hyperalbuminemia"),
    _graded("ALB", "low", "Hypoalbuminemia"),
    above_normal("CL", "Chloride"),
    _graded("AMYLASE", "high", "Amylase"),
    _graded("LIPASE", "high", "Lipase"),
    above_normal("CEA", "CEA"),
]
CHEMISTRY = [measure for measure in BASELINE_CHEMISTRY if measure not in GLUCOSE]
THYROID = [
    measure
    for test, label in {"TSH": "TSH", "T3FR": "T3 free", "T3": "T3 total", "T4FR": "T4 free", "T4": "T4 total"}.items()
    for measure in (
        multiples_of_normal(test, "low", label, (1, 0.5, 0.1)),
        above_normal(test, f"{label}, against the upper limit"),
    )
]
COAGULATION = [above_normal("PT", "PT"), _graded("INR", "high", "INR"), _graded("APTT", "high", "PTT")]
URINALYSIS = [
    urine_dipstick(
        "Urinalysis: spot test",
        ["Negative/trace", "1+ (>20–30 mg/dL)", "2+ (>30–100 mg/dL)", "3+ (>100–300 mg/dL)", "4+ (>300 mg/dL)"],
    ),
    _graded("UPROT24", "high", "Urinalysis: 24-hour test (g/day)"),
]

_WORST_CASE = readings.CLINICAL_FACTS.is_set_to("present")
_ASSUMED_FASTING = (_WORST_CASE & ~(LB["LBFAST"] == "N")).called("fasting is assumed")
ADLB = LabGrades(
    "ADLB",
    LB,
    [*HEMATOLOGY, *BASELINE_CHEMISTRY, *THYROID, *COAGULATION, *URINALYSIS],
    baseline=baseline_record(LB["FORM"], LB["LBDTC"], has_lab_result(LB), LB["LBTESTCD"]),
    symptomatic=_WORST_CASE,
    anticoagulated=_WORST_CASE,
    fasting=(LB["LBFAST"] == "Y") | _ASSUMED_FASTING,
    site_grades=readings.LAB_GRADES.is_set_to("site"),
    rise_needs_high=readings.CREATININE.is_set_to("above-normal"),
    carry=[LB["FORM"]],
)
