"""Sections 7.3.3 and 7.8: adverse events and laboratory results."""

from functools import partial

from sap_co28 import readings
from sap_co28.derivations import ENROLLMENT, START
from sap_co28.exposure import RECEIVED, regimen_on
from sap_co28.inputs import AE, CAPOX, CAUSES, FOLFOX, LB, VISIT_MONTHS
from sapkit.derive import (
    LabGrades,
    above_normal,
    ctcae_grade,
    has_lab_result,
    is_baseline,
    is_related,
    multiples_of_normal,
)
from sapkit.plan import Extract, case, first_known

CHANGED_REGIMEN = RECEIVED[FOLFOX] & RECEIVED[CAPOX]
ONSET_REGIMEN = first_known(case(RECEIVED).where(~CHANGED_REGIMEN), regimen_on(AE["AESTDTC"]))

# CTCAE puts the blood counts among its investigations, and not among the blood disorders.
_BLOOD_TERMS = (
    *("anemia", "anaemia", "neutropenia", "thrombocytopenia", "leukopenia", "lymphopenia", "pancytopenia"),
    *("neutrophil", "platelet", "white blood cell", "lymphocyte", "hemoglobin decreased", "haemoglobin decreased"),
)
_HEMATOLOGIC = AE["AEBODSYS"].contains("blood", "hematolog", "haematolog") | AE["AEDECOD"].contains(*_BLOOD_TERMS)

ADAE = Extract("ADAE", "Adverse events and baseline symptoms", where=AE.records, variables=[
    *(AE[name] for name in ("AEBODSYS", "AEDECOD", "FORM", "AETOXGR", "AEDISC")),
    *(is_related(AE[name]).named(name, f"Related to {cause}") for name, cause in CAUSES.items()),
    ONSET_REGIMEN.where(AE["FORM"] != "BASELINE").named("REGIMEN", "Regimen at onset"),
    _HEMATOLOGIC.named("HEMFL", "Hematologic"),
])  # fmt: skip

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

_CANDIDATE = (LB["FORM"] == "BASELINE") & has_lab_result(LB)
ADLB = LabGrades(
    "ADLB",
    LB,
    [*HEMATOLOGY, *CHEMISTRY, *COAGULATION, CEA],
    baseline=is_baseline(LB["LBDTC"].where(_CANDIDATE), START, per=[LB["LBTESTCD"]], or_undated=_CANDIDATE),
    site_grades=readings.LAB_GRADES.is_set_to("site"),
    rise_needs_high=readings.CREATININE.is_set_to("above-normal"),
    report_in={"CEA": "ug/L"},
    carry=[LB["FORM"], LB["VISIT"], LAB_VISIT.named("AVISIT", "Time point")],
)
TABLED_BASELINE = (ADLB["ABLFL"] == "Y") & ~(ADLB["ADT"] < ENROLLMENT - 30)  # the footnote of Tables 8 to 10

IS_CEA = ADLB["PARAMCD"] == CEA.code
CEA_CHANGE = (ADLB["AVAL"] - ADLB["BASE"]).where(IS_CEA & ADLB["FORM"].is_in(*CEA_FORMS))
