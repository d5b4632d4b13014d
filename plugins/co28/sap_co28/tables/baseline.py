"""Section 7.3: the study population."""

from collections.abc import Sequence
from functools import partial

from sap_co28 import readings
from sap_co28.adverse_events import ADAE
from sap_co28.derivations import ENROLLMENT, START
from sap_co28.inputs import BL, CM, DM, EXAM, MH, SMOKE
from sap_co28.laboratory import ADLB, CHEMISTRY, COAGULATION, HEMATOLOGY, TABLED_BASELINE
from sap_co28.populations import ACCRUED
from sap_co28.tables import conduct
from sap_co28.tables.rows import INVESTIGATIONS, described, pathology, worst_result
from sapkit.derive import LabMeasure, is_baseline
from sapkit.outputs import Count, Counts, Section, Table, WorstGrade, WorstLabs, any_of, smoking_history
from sapkit.plan import MONTH, Output

_table = partial(Table, population=ACCRUED)
_ON_BASELINE_FORM = EXAM["FORM"] == "BASELINE"
_BASELINE_EXAM = is_baseline(
    EXAM["EXAMDTC"].where(_ON_BASELINE_FORM), START, per=[EXAM["METHOD"]], or_undated=_ON_BASELINE_FORM
)


def _labs(name: str, title: str, measures: Sequence[LabMeasure]) -> Table:
    return _table(
        name,
        title,
        section="7.3.3",
        rows=[WorstLabs(ADLB, measures, where=TABLED_BASELINE)],
        readings=[readings.BASELINE],
        footnotes=["Not reported: not done, or over 30 days before enrollment."],
    )


_STUDY_POPULATION = [
    _table(
        "T5",
        "Pretreatment characteristics at baseline",
        section="7.3.1",
        rows=[
            *map(described, [DM["SEX"], DM["AGE"], DM["AGE"].cut(65).named("AGEGR1", "Age group (years)"), DM["RACE"]]),
            *(described(BL[name], digits) for name, digits in {"HEIGHT": 0, "WEIGHT": 1, "BSA": 2, "ECOG": 0}.items()),
            described(
                ((ENROLLMENT - BL["DIAGDTC"]) / MONTH).named("DIAGMON", "Months from first diagnosis to enrollment"), 1
            ),
            *(described(BL[name], 1) for name in ("INVASION", "CT", "TUMHT")),
        ],
    ),
    _table("T6", "Baseline pathology results", section="7.3.2", rows=pathology(0)),
    _table(
        "T7",
        "Baseline endoscopy and other radiology investigations",
        section="7.3.3",
        rows=[
            Section(
                "Investigation, and its last result up to the first dose",
                key=INVESTIGATIONS,
                rows=[Counts(EXAM["METHOD"], "", where=_BASELINE_EXAM, rows=worst_result(_BASELINE_EXAM))],
            )
        ],
        readings=[readings.BASELINE],
    ),
    _labs("T8", "Baseline hematology", HEMATOLOGY),
    _labs("T9", "Baseline biochemistry", CHEMISTRY),
    _labs("T10", "Baseline coagulation", COAGULATION),
    _table(
        "T11",
        "Baseline symptoms",
        section="7.3.3",
        rows=[
            WorstGrade(
                "Patients with any symptom or finding at baseline",
                ADAE["AETOXGR"],
                [ADAE["AEBODSYS"], ADAE["AEDECOD"]],
                where=ADAE["FORM"] == "BASELINE",
                grades=(1, 2, 3, 4),
                ungraded=True,
            )
        ],
    ),
    _table(
        "T12",
        "Prior concomitant medications",
        section="7.3.4",
        rows=[any_of("Any prior concomitant medication", CM["CMTRT"], CM["FORM"] == "BASELINE")],
    ),
    _table(
        "T13",
        "Past or current major medical problems",
        section="7.3.4",
        rows=[
            Count(
                "Patients with at least one at baseline",
                MH["FORM"] == "BASELINE",
                [Counts(MH["MHTERM"], "", by_frequency=True)],
            )
        ],
        footnotes=["Patients may report more than one medical problem."],
    ),
    _table(
        "T14",
        "Tobacco smoking history at baseline",
        section="7.3.5",
        rows=smoking_history(SMOKE, ENROLLMENT, DM["AGE"], "n", "median", "range"),
    ),
]

# As released, this list begins with the tables of conduct.
ALL: list[Output] = [*conduct.ALL, *_STUDY_POPULATION]
