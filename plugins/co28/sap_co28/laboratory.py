"""Sections 7.3.3 and 7.8.2: laboratory results and their grades."""

from functools import partial

from sap_co28 import readings
from sap_co28.derivations import ENROLLMENT, START
from sap_co28.inputs import LB
from sap_co28.time_points import VISIT_MONTHS
from sapkit.derive import LabGrades, above_normal, ctcae_grade, has_lab_result, is_baseline, multiples_of_normal
from sapkit.plan import case, first_known

_graded = partial(ctcae_grade, version="4.03")
HEMATOLOGY = [
    _graded("HGB", "low", "Hemoglobin"),
    _graded("WBC", "low", "WBC"),
    _graded("NEUT", "low", "Absolute neutrophil count (ANC)"),
    _graded("PLAT", "low", "Platelets"),
    _graded("LYM", "low", "Lymphocytes"),
    *(
        multiples_of_normal(test, "high", label, (1, 1.5, 2, 5))
        for test, label in {"BASO": "Basophils", "MONO": "Monocytes", "EOS": "Eosinophils"}.items()
    ),
]
CHEMISTRY = [
    _graded("CREAT", "high", "Serum creatinine"),
    _graded("BILI", "high", "Total bilirubin"),
    _graded("ALT", "high", "ALT"),
    _graded("CRCL", "low", "Creatinine clearance"),
]
COAGULATION = [above_normal("PT", "PT"), _graded("INR", "high", "INR"), _graded("APTT", "high", "PTT")]
CEA = above_normal("CEA", "CEA")

CEA_FORMS = ("PRE-EXCISION", "FOLLOW-UP")  # 7.8.2
LAB_VISIT = first_known(LB["VISIT"], case({"Pre-excision": LB["FORM"] == "PRE-EXCISION"})).only(
    "Pre-excision", *VISIT_MONTHS
)

_CANDIDATE = ((LB["FORM"] == "BASELINE") & has_lab_result(LB)).called(
    "it is a result on the baseline forms", section="7.1"
)
_SAMPLED = LB["LBDTC"].where(_CANDIDATE).called("a baseline sample's date")
ADLB = LabGrades(
    "ADLB",
    LB,
    [*HEMATOLOGY, *CHEMISTRY, *COAGULATION, CEA],
    baseline=is_baseline(_SAMPLED, START, per=[LB["LBTESTCD"]], or_undated=_CANDIDATE),
    site_grades=readings.LAB_GRADES.is_set_to("site"),
    rise_needs_high=readings.CREATININE.is_set_to("above-normal"),
    report_in={"CEA": "ug/L"},
    carry=[LB["FORM"], LB["VISIT"], LAB_VISIT.named("AVISIT", "Time point", section="7.8.2.3")],
)
TABLED_BASELINE = (ADLB["ABLFL"] == "Y") & ~(ADLB["ADT"] < ENROLLMENT - 30)  # the footnote of Tables 8 to 10

IS_CEA = ADLB["PARAMCD"] == CEA.code
CEA_CHANGE = (ADLB["AVAL"] - ADLB["BASE"]).where(IS_CEA & ADLB["FORM"].is_in(*CEA_FORMS))
