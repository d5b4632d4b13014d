"""Section 7.3: the study population."""

from functools import partial

from sap_co21 import laboratory, readings
from sap_co21.activity import fitness, lteq
from sap_co21.activity.fitness import at_baseline
from sap_co21.adverse_events import ADAE
from sap_co21.disposition import RANDOMIZATION
from sap_co21.inputs import BL, CM, DM, FIT, GHE, LTEQ, MH, PA_GHE, SMOKE, SV
from sap_co21.laboratory import ADLB
from sap_co21.populations import RANDOMIZED
from sap_co21.tables.common import answered
from sapkit.derive import taken_before
from sapkit.outputs import Count, Counts, Each, Section, Summary, Table, WorstGrade, WorstLabs, smoking_history
from sapkit.plan import MONTH, YEAR, Output, Variable

_table = partial(Table, population=RANDOMIZED)
_median = ("n", "median", "range")


def _both(value: Variable, digits: int = 0, label: str | None = None) -> Summary:
    return Summary(value, "n", "mean (sd)", "median (range)", digits=digits, label=label)


def _since(date: Variable, unit: float, name: str, label: str) -> Summary:
    return Summary(((RANDOMIZATION - date) / unit).named(name, label), *_median, digits=1)


_BASELINE_CEA = ADLB["AVAL"].where((ADLB["ABLFL"] == "Y") & (ADLB["PARAMCD"] == laboratory.CEA.code)).max()
_lab_table = partial(
    _table,
    section="7.3.4",
    readings=[readings.BASELINE],
    footnotes=["Not reported: not done, or outside the 14 days up to randomization."],
)
_MEDICATED = taken_before(RANDOMIZATION, 14, start=CM["CMSTDTC"], end=CM["CMENDTC"], at_baseline=CM["FORM"] == "1")
_HAS_BASELINE_REPORT = BL.exists() | (SV["FORM"] == "1").any() | (CM["FORM"] == "1").any()
_ANY_MEDICATION = answered(
    "Any concomitant medication within 14 days before randomization", _MEDICATED, _HAS_BASELINE_REPORT, rare=True
)
_EXERCISE = [_both(it) for it in (LTEQ["LIGHT"], LTEQ["MODERATE"], LTEQ["VIGOROUS"], lteq.MODERATE_TO_VIGOROUS)]
_TREADMILL = [_both(at_baseline(FIT[name])) for name in ("SPEED1", "GRADE1", "HR1", "SPEED2", "GRADE2", "HR2")]
_SENIORS_TEST = [_both(at_baseline(it), digits=1 if it.name == "UPGO" else 0) for it in fitness.SENIORS_TEST]
_SYMPTOMS = WorstGrade(
    "Participants with any symptom or adverse event at baseline",
    ADAE["AETOXGR"],
    [ADAE["AEBODSYS"], ADAE["AEDECOD"]],
    where=ADAE["FORM"] == "1",
)

ALL: list[Output] = [
    _table(
        "T6",
        "Pretreatment characteristics at baseline",
        section="7.3.1",
        readings=[readings.BOTH_SUMMARIES],
        rows=[
            Counts(DM["SEX"]),
            Summary(DM["AGE"], *_median),
            Counts(DM["AGE"].cut(65), "Age group (years)"),
            Counts(BL["ECOG"]),
            Summary(fitness.BASELINE_BMI, *_median, digits=1),
            Counts(fitness.BMI_GROUP, "BMI group"),
        ],
    ),
    _table(
        "T7",
        "Disease and treatment characteristics at baseline",
        section="7.3.2",
        rows=[
            _since(BL["DIAGDTC"], YEAR, "DIAGYRS", "Years from first diagnosis to randomization"),
            *(Counts(BL[name]) for name in ("STAGE", "TSTAGE", "GRADE", "NODES")),
            Summary(BL["NPOS"], *_median),
            Counts(BL["NPOS"].cut(1, labels=["0", "1+"]), "Positive lymph nodes"),
            Counts(BL["DEPOSITS"]),
            _since(BL["RESECDTC"], YEAR, "RESECYRS", "Years from complete resection to randomization"),
            Counts(BL["REGIMEN"]),
            _since(BL["CHEMODTC"], MONTH, "CHEMOMON", "Months from last dose of chemotherapy to randomization"),
        ],
        readings=[readings.BOTH_SUMMARIES],
    ),
    _table(
        "T8",
        "Baseline assessments",
        section="7.3.3",
        readings=[readings.BOTH_SUMMARIES],
        rows=[
            Counts(BL["RPARQ"]),
            Section("Leisure time exercise questionnaire (LTEQ), minutes per week", [Each(LTEQ["PERIOD"], _EXERCISE)]),
            Section("Submaximal exercise test", [*_TREADMILL, _both(fitness.BASELINE_VO2_MAX, 1)]),
            Section("Anthropometrics", [_both(at_baseline(FIT[name])) for name in ("HIP", "WAIST")]),
            Section("Seniors' fitness test", _SENIORS_TEST),
        ],
    ),
    *_table("T9", "Baseline symptoms and adverse events", section="7.3.4", rows=[_SYMPTOMS]).for_arms(PA_GHE, GHE),
    _lab_table(
        "T10",
        "Baseline hematology",
        rows=[WorstLabs(ADLB, laboratory.HEMATOLOGY, where=ADLB["WINDOWFL"]), Counts(BL["TRANSFUS"])],
    ),
    _lab_table(
        "T11",
        "Baseline biochemistry",
        rows=[
            WorstLabs(ADLB, laboratory.CHEMISTRY, where=ADLB["WINDOWFL"]),
            _both(_BASELINE_CEA, 1, "CEA (µg/L)"),
            WorstLabs(ADLB, [laboratory.GLUCOSE], where=ADLB["WINDOWFL"]),
        ],
    ),
    _table(
        "T12",
        "Major medical problems at baseline",
        section="7.3.4",
        rows=[
            Count("Participants with at least one past or current major medical problem", MH.exists()),
            Counts(MH["MHTERM"], by_frequency=True),
            Count("Participants with at least one problem ongoing at baseline", MH["ONGOING"] == "Y"),
            Counts(MH["MHTERM"], "Ongoing medical problem", where=MH["ONGOING"] == "Y", by_frequency=True),
        ],
        readings=[readings.BOTH_SUMMARIES],
        footnotes=["Participants may report more than one medical problem."],
    ),
    _table(
        "T13",
        "Concomitant medications at baseline",
        section="7.3.5",
        rows=[_ANY_MEDICATION, Counts(CM["CMCAT"], where=_MEDICATED)],
        readings=[readings.BASELINE_MEDICATION],
        footnotes=["Participants may report more than one medication."],
    ),
    _table(
        "T14",
        "Tobacco smoking history at baseline",
        section="7.3.6",
        rows=[
            *smoking_history(SMOKE, RANDOMIZATION, DM["AGE"], "n", "median (range)"),
            Counts(SMOKE["HISTORY"], where=SMOKE["EVER"] == "Y"),
        ],
        readings=[readings.BOTH_SUMMARIES, readings.SMOKING],
        footnotes=["All but the first item count those who ever smoked."],
    ),
]
