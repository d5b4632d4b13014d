"""Sections 5, 7.2 and 7.3: the design, study conduct and the study population."""

from collections.abc import Sequence
from functools import partial

from sap_co28 import readings, safety
from sap_co28.derivations import ENROLLMENT, HAD_CHEMOTHERAPY, IS_DEAD, OFF_STUDY, START
from sap_co28.endpoints import OS, PRESERVED
from sap_co28.inputs import BL, CM, DM, DV, EXAM, MH, SMOKE
from sap_co28.populations import ACCRUED, EXCISED
from sap_co28.safety import ADAE, ADLB
from sap_co28.tables.rows import INVESTIGATIONS, described, pathology, worst_result
from sapkit.derive import LabMeasure, is_baseline
from sapkit.outputs import (
    AccrualPlot,
    Count,
    Counts,
    Figure,
    FollowUp,
    Section,
    Table,
    TwoStageDesign,
    WorstGrade,
    WorstLabs,
    any_of,
    eligibility,
    smoking_history,
)
from sapkit.plan import MONTH, Output

_table = partial(Table, population=ACCRUED)
_ON_BASELINE_FORM = EXAM["FORM"] == "BASELINE"
_BASELINE_EXAM = is_baseline(
    EXAM["EXAMDTC"].where(_ON_BASELINE_FORM), START, per=[EXAM["METHOD"]], or_undated=_ON_BASELINE_FORM
)


def _labs(name: str, title: str, measures: Sequence[LabMeasure]) -> Table:
    return _table(
        name, title, section="7.3.3", rows=[WorstLabs(ADLB, measures, where=safety.TABLED_BASELINE)],
        readings=[readings.BASELINE], footnotes=["Not reported: not done, or over 30 days before enrollment."],
    )  # fmt: skip


ALL: list[Output] = [
    Table("DESIGN", "Design check and decision rule", section="5", population=EXCISED, readings=[readings.DESIGN],
          rows=[
        TwoStageDesign(
            PRESERVED, ENROLLMENT, first_n=22, stop_at_most=10, n=50, succeed_at_least=30, rates=(0.5, 0.65),
            claimed=(0.1, 0.8)
        ),
    ]),
    _table("T1", "Patient disposition", section="7.2.1", rows=[
        Count("Accrued"),
        Count("Treated", HAD_CHEMOTHERAPY, [Count("On study", ~OFF_STUDY), Count("Off study", OFF_STUDY)]),
        Count("Never treated", ~HAD_CHEMOTHERAPY),
    ], readings=[readings.PENDING], footnotes=[
        "Off study: dead, withdrawn or lost; or operated on or off chemotherapy, with no surgery to come.",
    ]),
    _table(
        "T2", "Follow-up of patients", section="7.2.1",
        rows=[Count("Number of patients alive", ~IS_DEAD), FollowUp(OS)]
    ),
    _table("T3", "Accrual by centre", section="7.2.2", rows=[Counts(DM["SITEID"], "")]),
    Figure("F1", "Accrual by calendar time", section="7.2.2", population=ACCRUED, plot=AccrualPlot(ENROLLMENT)),
    _table(
        "T4", "Eligibility, reasons for ineligibility and major protocol violations", section="7.2.3",
        rows=eligibility(BL["ELIGIBLE"], BL["INELIG"], DV["DVDECOD"]),
    ),
    _table("T5", "Pretreatment characteristics at baseline", section="7.3.1", rows=[
        *map(described, [DM["SEX"], DM["AGE"], DM["AGE"].cut(65).named("AGEGR1", "Age group (years)"), DM["RACE"]]),
        *(described(BL[name], digits) for name, digits in {"HEIGHT": 0, "WEIGHT": 1, "BSA": 2, "ECOG": 0}.items()),
        described(
            ((ENROLLMENT - BL["DIAGDTC"]) / MONTH).named("DIAGMON", "Months from first diagnosis to enrollment"), 1
        ),
        *(described(BL[name], 1) for name in ("INVASION", "CT", "TUMHT")),
    ]),
    _table("T6", "Baseline pathology results", section="7.3.2", rows=pathology(0)),
    _table("T7", "Baseline endoscopy and other radiology investigations", section="7.3.3", rows=[
        Section("Investigation, and its last result up to the first dose", key=INVESTIGATIONS, rows=[
            Counts(EXAM["METHOD"], "", where=_BASELINE_EXAM, rows=worst_result(_BASELINE_EXAM)),
        ]),
    ], readings=[readings.BASELINE]),
    _labs("T8", "Baseline hematology", safety.HEMATOLOGY),
    _labs("T9", "Baseline biochemistry", safety.CHEMISTRY),
    _labs("T10", "Baseline coagulation", safety.COAGULATION),
    _table("T11", "Baseline symptoms", section="7.3.3", rows=[
        WorstGrade(
            "Patients with any symptom or finding at baseline", ADAE["AETOXGR"], [ADAE["AEBODSYS"], ADAE["AEDECOD"]],
            where=ADAE["FORM"] == "BASELINE", grades=(1, 2, 3, 4), ungraded=True,
        ),
    ]),
    _table("T12", "Prior concomitant medications", section="7.3.4", rows=[
        any_of("Any prior concomitant medication", CM["CMTRT"], CM["FORM"] == "BASELINE"),
    ]),
    _table("T13", "Past or current major medical problems", section="7.3.4", rows=[
        Count(
            "Patients with at least one at baseline", MH["FORM"] == "BASELINE",
            [Counts(MH["MHTERM"], "", by_frequency=True)]
        ),
    ], footnotes=["Patients may report more than one medical problem."]),
    _table(
        "T14", "Tobacco smoking history at baseline", section="7.3.5",
        rows=smoking_history(SMOKE, ENROLLMENT, DM["AGE"], "n", "median", "range"),
    ),
]  # fmt: skip
