"""Sections 11.2.3 to 11.2.5: laboratory results and their grades."""

from functools import partial

from sap_altair import readings
from sap_altair.inputs import LB
from sap_altair.time_points import BASELINE, by_time_point
from sapkit.derive import LabGrades, LabMeasure, VisitValues, above_normal, ctcae_grade, has_lab_result, is_baseline
from sapkit.plan import Variable

# Each test's name, the unit of its summaries, and the directions that CTCAE 5.0 grades
HEMATOLOGY = {
    "RBC": ("Red blood cell count", "10^12/L", []),
    "HGB": ("Hemoglobin", "g/dL", ["low", "high"]),
    "WBC": ("White blood cell count", "10^9/L", ["low", "high"]),
    "NEUT": ("Neutrophil count", "10^9/L", ["low"]),
    "LYM": ("Lymphocyte count", "10^9/L", ["low", "high"]),
    "PLAT": ("Platelet count", "10^9/L", ["low"]),
}
BIOCHEMISTRY = {
    "AST": ("AST", "U/L", ["high"]),
    "ALT": ("ALT", "U/L", ["high"]),
    "ALP": ("ALP", "U/L", ["high"]),
    "LDH": ("LDH", "U/L", ["high"]),
    "ALB": ("Albumin", "g/dL", ["low"]),
    "BILI": ("Total bilirubin", "mg/dL", ["high"]),
    "BUN": ("BUN", "mg/dL", []),
    "CREAT": ("Creatinine", "mg/dL", ["high"]),
    "SODIUM": ("Sodium", "mEq/L", ["high", "low"]),
    "K": ("Potassium", "mEq/L", ["high", "low"]),
    "CL": ("Chloride", "mEq/L", []),
    "CA": ("Calcium", "mg/dL", ["high", "low"]),
    "GLUC": ("Blood glucose", "mg/dL", ["low"]),
}
URINALYSIS = {"UPROT": ("Urine protein", "", ["high"])}
MARKERS: dict[str, tuple[str, str, list[str]]] = {"CEA": ("CEA", "ng/mL", []), "CA199": ("CA19-9", "U/mL", [])}
_TESTS = HEMATOLOGY | BIOCHEMISTRY | URINALYSIS | MARKERS
LABELS = {test: f"{name} ({unit})" if unit else name for test, (name, unit, _) in _TESTS.items()}


def _measures(test: str) -> list[LabMeasure]:
    graded = partial(ctcae_grade, test, version="5.0")
    return [graded(side, f"{LABELS[test]}, {side}") for side in _TESTS[test][2]] or [above_normal(test, LABELS[test])]


MEASURES = {test: _measures(test) for test in _TESTS}
SAMPLED, _EACH_TEST = LB["LBDTC"].where(has_lab_result(LB)), [LB["LBTESTCD"]]
# 4.4 (2) gives the tumor markers no window.
IS_MARKER = LB["LBTESTCD"].is_in(*MARKERS)
_IN_WINDOW = BASELINE.nearest(
    SAMPLED.where(~IS_MARKER).called("date of a result other than a tumor marker"), per=_EACH_TEST
)
_LAST_MARKER = is_baseline(
    SAMPLED.where(IS_MARKER).called("a date of a tumor marker result"), BASELINE.last, per=_EACH_TEST
)
AT_BASELINE = (_IN_WINDOW | _LAST_MARKER).called("it is the baseline result", section="4.4 (2)")
ADLB = LabGrades(
    "ADLB",
    LB,
    [measure for measures in MEASURES.values() for measure in measures],
    baseline=AT_BASELINE,
    site_grades=readings.LAB_GRADES.is_set_to("site"),
    correct_calcium=readings.CALCIUM.is_set_to("corrected"),
    report_in={test: unit for test, (_, unit, _) in _TESTS.items() if unit},
)
TEST = ADLB["PARAMCD"].recode({LABELS[test]: measures[0].code for test, measures in MEASURES.items()}).called("test")
_DATED = ADLB["ADT"].where(ADLB["AVAL"].is_known()).called("date of a result")
ADLBV = VisitValues(
    "ADLBV",
    "Laboratory results by time point",
    test=TEST,
    date=ADLB["ADT"],
    value=ADLB["AVAL"],
    chosen=by_time_point(_DATED, TEST) | {"Baseline": ADLB["ABLFL"] == "Y"},
    readings=[readings.WINDOWS],
)


def baseline_value(test: str) -> Variable:
    is_its_baseline = (ADLB["PARAMCD"] == MEASURES[test][0].code) & (ADLB["ABLFL"] == "Y")
    return ADLB["AVAL"].where(is_its_baseline).max().named(test, LABELS[test], section="9.1")
