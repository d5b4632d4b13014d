"""Sections 4.4 (2), 9.1 and 11: adverse events, test values and organ function."""

from functools import partial

from sap_altair import readings
from sap_altair.background import SCREEN
from sap_altair.derivations import ENROLLMENT, FIRST_DOSE
from sap_altair.exposure import COURSE_DAYS, PLANNED_COURSES, start_of
from sap_altair.inputs import AE, DM, EOT, LB, TX, VS
from sapkit.derive import LabGrades, LabMeasure, VisitValues, Window, above_normal, ctcae_grade
from sapkit.plan import Dataset, Extract, Variable, case, earliest, first_known

# 11.1
_FATAL = (AE["AETOXGR"] == 5) | (AE["AEOUT"] == "Fatal")
ADAE = Extract("ADAE", "Adverse events", where=AE.records, variables=[
    AE["AESTDTC"], *(variable for name, variable in AE.variables.items() if name != "AESTDTC"),
    _FATAL.named("DTHFL", "Led to death", readings=[readings.ADVERSE_EVENTS]),
])  # fmt: skip

# 4.4 (2)
_FIRST_DAY = first_known(FIRST_DOSE, ENROLLMENT)
_BASELINE = Window(ENROLLMENT - 14, _FIRST_DAY, _FIRST_DAY)
_END = first_known((start_of(PLANNED_COURSES) + COURSE_DAYS).where(EOT["REASON"] == "COMPLETED"), EOT["EOTDTC"])


def _before_post_treatment(target: Variable) -> Window:
    return Window(target - 3, target, earliest(target + 7, TX["TXSTDTC"].where(TX["TXSTDTC"] > ENROLLMENT).min() - 1))


def _time_points(date: Variable, test: Variable) -> dict[str, Variable]:
    windows = {"Baseline": _BASELINE, "Course 1 D15": Window(FIRST_DOSE + 11, FIRST_DOSE + 14, FIRST_DOSE + 17)}
    for course in range(2, PLANNED_COURSES + 1):
        start = start_of(course)
        windows[f"Course {course} D1"] = Window(start - 3, start, start)
    at_end = windows["Discontinuation or completion"] = _before_post_treatment(_END)
    tested = date.where(at_end.nearest(date, per=[test])).min(per=[test])
    windows["30 days after"] = _before_post_treatment(first_known(tested, _END) + 30)
    return {label: window.nearest(date, per=[test]) for label, window in windows.items()}


ADVS = VisitValues(
    "ADVS", "Vital signs and performance status by time point", test=VS["VSTESTCD"], date=VS["VSDTC"],
    value=VS["VSSTRESN"], chosen=_time_points(VS["VSDTC"].where(VS["VSSTRESN"].is_known()), VS["VSTESTCD"]),
    readings=[readings.WINDOWS],
)  # fmt: skip

# 11.2.3 to 11.2.5: each test's name, the unit of its summaries, and the directions that CTCAE 5.0 grades
HEMATOLOGY = {
    "RBC": ("Red blood cell count", "10^12/L", []),
    "HGB": ("Hemoglobin", "g/dL", ["low"]),
    "WBC": ("White blood cell count", "10^9/L", ["low"]),
    "NEUT": ("Neutrophil count", "10^9/L", ["low"]),
    "LYM": ("Lymphocyte count", "10^9/L", ["low"]),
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
_SAMPLED = LB["LBDTC"].where(LB["LBSTRESN"].is_known() | ((LB["LBTESTCD"] == "UPROT") & LB["LBSTRESC"].is_known()))
AT_BASELINE = _BASELINE.nearest(_SAMPLED, per=[LB["LBTESTCD"]])
ADLB = LabGrades(
    "ADLB",
    LB,
    [measure for measures in MEASURES.values() for measure in measures],
    baseline=AT_BASELINE,
    site_grades=readings.LAB_GRADES.is_set_to("site"),
    report_in={test: unit for test, (_, unit, _) in _TESTS.items() if unit},
)
TEST = ADLB["PARAMCD"].recode({LABELS[test]: measures[0].code for test, measures in MEASURES.items()})
ADLBV = VisitValues(
    "ADLBV", "Laboratory results by time point", test=TEST, date=ADLB["ADT"], value=ADLB["AVAL"],
    chosen=_time_points(ADLB["ADT"].where(ADLB["AVAL"].is_known()), TEST), readings=[readings.WINDOWS],
)  # fmt: skip

# 11.2.3.3
GRADE_ON_STUDY = ADLB["GRADE"].where(ADLB["ADT"] > FIRST_DOSE)
_EACH = [ADLB["PARAMCD"]]
_SIGNS = {it.code: 1 if it.direction == "high" else -1 for it in ADLB.measures}
_EXCESS = (ADLB["AVAL"] * ADLB["PARAMCD"].lookup(_SIGNS)).where(GRADE_ON_STUDY == GRADE_ON_STUDY.max(per=_EACH))
_IS_WORST = (_EXCESS == _EXCESS.max(per=_EACH)) & (GRADE_ON_STUDY >= 3)
_WORST_DAY = ADLB["ADT"].where(_IS_WORST).min(per=_EACH)
_RECOVERY = ADLB["ADT"].where((ADLB["ADT"] > _WORST_DAY) & (ADLB["GRADE"] <= 2)).min(per=_EACH)
ADLBW = Extract("ADLBW", "Worst laboratory values of grade 3 or more", where=_IS_WORST, one_for_each=_EACH, variables=[
    ADLB["PARAMCD"],
    ADLB["AVAL"].named("WORST", "Worst value"),
    (_WORST_DAY - FIRST_DOSE + 1).named("TTWORST", "Time to worst value (days)"),
    (_RECOVERY - _WORST_DAY + 1).named("TTRECOV", "Time to recovery (days)"),
])  # fmt: skip


# 9.1
def baseline_value(test: str) -> Variable:
    return ADLB["AVAL"].where((TEST == LABELS[test]) & (ADLB["ABLFL"] == "Y")).max().named(test, LABELS[test])


def _times_normal(test: str) -> Variable:
    return (LB["LBSTRESN"] / LB["LBSTNRHI"]).where(AT_BASELINE & (LB["LBTESTCD"] == test)).max()


_BILIRUBIN, _AST = _times_normal("BILI"), _times_normal("AST")
LIVER_FUNCTION = case({
    "Group A (normal)": (_BILIRUBIN <= 1) & (_AST <= 1),
    "Group B (mild)": (_BILIRUBIN <= 1.5) & ((_BILIRUBIN > 1) | (_AST > 1)),
    "Group C (moderate)": (_BILIRUBIN > 1.5) & (_BILIRUBIN <= 3),
    "Group D (severe)": _BILIRUBIN > 3,
}).named("LIVER", "Liver function (NCI classification)", readings=[readings.ORGAN_FUNCTION])  # fmt: skip
_COCKCROFT_GAULT = (
    (140 - DM["AGE"]) * SCREEN["WEIGHT"] / (72 * baseline_value("CREAT")) * DM["SEX"].lookup({"M": 1, "F": 0.85})
)
CLEARANCE = first_known(SCREEN["CCR"], _COCKCROFT_GAULT).named(
    "CCR", "Ccr (mL/min)", readings=[readings.ORGAN_FUNCTION]
)
RENAL_FUNCTION = CLEARANCE.cut(30, 60, 90).named("RENAL", "Renal function (Ccr, mL/min)")
ECOG = (
    ADVS["AVAL"]
    .where((ADVS["PARAMCD"] == "ECOG") & (ADVS["AVISIT"] == "Baseline"))
    .max()
    .cut(1, 2, labels=["0", "1", "2 or more"])
    .named("ECOG", "ECOG PS")
)

ALL: list[Variable | Dataset] = [LIVER_FUNCTION, CLEARANCE, ECOG, ADAE, ADVS, ADLB, ADLBV, ADLBW]
