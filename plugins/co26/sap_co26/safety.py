"""Sections 7.7 and 7.8: adverse events, laboratory results and other treatments."""

from functools import partial

from sap_co26 import readings
from sap_co26.derivations import baseline_record
from sap_co26.inputs import AE, LB, TX
from sapkit.derive import (
    LabGrades,
    above_normal,
    ctcae_grade,
    has_lab_result,
    is_related,
    multiples_of_normal,
    urine_dipstick,
)
from sapkit.plan import Extract, Variable


def on_treatment(form: Variable) -> Variable:
    return form.is_in("TREATMENT", "POST-TREATMENT")


def after_baseline(form: Variable) -> Variable:
    return form != "BASELINE"


# 7.7.1
_WORST_OVERALL = AE["AETOXGR"].where(after_baseline(AE["FORM"])).max(per=[AE["AEDECOD"]])
ADAE = Extract("ADAE", "Adverse events and baseline symptoms", where=AE.records, variables=[
    AE["AEBODSYS"], AE["AEDECOD"], AE["FORM"], AE["AETOXGR"],
    is_related(AE["RELDURVA"]).named("DURVAFL", "Related to durvalumab"),
    is_related(AE["RELTREME"]).named("TREMEFL", "Related to tremelimumab"),
    _WORST_OVERALL.named("WORSTGR", "Worst grade of this term after baseline"),
])  # fmt: skip

# 7.4.6, 7.7.2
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
ADLB = LabGrades(
    "ADLB",
    LB,
    [*HEMATOLOGY, *BASELINE_CHEMISTRY, *THYROID, *COAGULATION, *URINALYSIS],
    baseline=baseline_record(LB["FORM"], LB["LBDTC"], has_lab_result(LB), LB["LBTESTCD"]),
    symptomatic=_WORST_CASE,
    anticoagulated=_WORST_CASE,
    fasting=(LB["LBFAST"] == "Y") | (_WORST_CASE & ~(LB["LBFAST"] == "N")),
    site_grades=readings.LAB_GRADES.is_set_to("site"),
    rise_needs_high=readings.CREATININE.is_set_to("above-normal"),
    carry=[LB["FORM"]],
)

# 7.8: a row with no date, no drug and no definite type records no therapy. "None" is read as no drug.
IS_THERAPY = TX["TXSTDTC"].is_known() | (TX["TXTRT"] != "No") | (TX["TXCAT"] != "Other")
