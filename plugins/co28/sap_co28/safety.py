"""Sections 7.3.3 and 7.8: adverse events and laboratory results."""

from functools import partial

from sap_co28 import readings
from sap_co28.derivations import ENROLLMENT, START
from sap_co28.inputs import AE, CAUSES, LB
from sapkit.derive import LabGrades, above_normal, ctcae_grade, is_baseline, is_related, multiples_of_normal
from sapkit.plan import Extract

ADAE = Extract("ADAE", "Adverse events and baseline symptoms", where=AE.records, variables=[
    *(AE[name] for name in ("AEBODSYS", "AEDECOD", "FORM", "AETOXGR", "AEDISC")),
    *(is_related(AE[name]).named(name, f"Related to {cause}") for name, cause in CAUSES.items()),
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

_CANDIDATE = (LB["FORM"] == "BASELINE") & LB["LBSTRESN"].is_known() & (LB["LBDTC"] >= ENROLLMENT - 30)
ADLB = LabGrades(
    "ADLB",
    LB,
    [*HEMATOLOGY, *CHEMISTRY, *COAGULATION, CEA],
    baseline=is_baseline(LB["LBDTC"].where(_CANDIDATE), START, per=[LB["LBTESTCD"]]),
    site_grades=readings.LAB_GRADES.is_set_to("site"),
    report_in={"CEA": "ug/L"},
    carry=[LB["FORM"], LB["VISIT"]],
)
