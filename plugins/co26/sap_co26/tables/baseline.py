"""Section 7.4: the study population."""

from collections.abc import Sequence
from functools import partial

from sap_co26 import derivations as base
from sap_co26 import laboratory, lesions, readings
from sap_co26.adverse_events import ADAE
from sap_co26.inputs import BL, BSC, CHEMO, CM, DURVA_TREME, EG, MH, RADIO, SURG, SYST, UNSUIT, UNSUITABLE
from sap_co26.laboratory import ADLB
from sap_co26.populations import RANDOMIZED
from sapkit.derive import LabMeasure, taken_before
from sapkit.outputs import Count, Counts, Summary, Table, WorstGrade, WorstLabs
from sapkit.plan import EVERYONE, Output, Variable, case, first_known, how_many

_table = partial(Table, population=RANDOMIZED)
_summary = ("n", "mean (se)", "median", "range")


def _regimen(name: str) -> Counts:
    # A reason that the shell lists only for another regimen is an "Other" here.
    own = {reason: [reason] for reason in UNSUITABLE[name]}
    own["Other"] += [reason for reason in UNSUIT["REASON"].levels or () if reason not in own]
    return Counts(
        CHEMO[name],
        CHEMO[name].label,
        rows={
            "FAILED": [Counts(CHEMO[f"{name}RS"], "Reason of failure")],
            "UNSUITABLE": [Counts(UNSUIT["REASON"].recode(own), "Reason unsuitable", where=UNSUIT["REGIMEN"] == name)],
        },
    )


def _sites(where: Variable, label: str) -> Counts:
    return Counts(lesions.LESION_SITE, label, where=where, rows={"Other": [Counts(lesions.OTHER_SITE, "")]})


def _labs(name: str, title: str, measures: Sequence[LabMeasure], *, window: bool = False) -> Table:
    recent = ADLB["ADT"] >= base.START - 14 if window else EVERYONE
    return _table(
        name,
        title,
        section="7.4.6",
        readings=[] if measures is laboratory.URINALYSIS else [readings.LAB_SLIPS],
        rows=[WorstLabs(ADLB, measures, where=(ADLB["ABLFL"] == "Y") & recent)],
        footnotes=["Not reported: not done, or outside the 14 days before the start of therapy."] * window,
    )


def _no_yes(label: str, happened: Variable) -> Counts:
    """With no Baseline Report, the lack of a record is not a No."""
    return Counts(happened.yes_no().only("N", "Y").where(happened | _HAS_REPORT).named("", label), label)


_HAS_REPORT = how_many(*(it.is_known() for it in BL.variables.values())) > 0
_SETTING = first_known(
    RADIO["SETTING"].recode({"Adjuvant": ["Adjuvant", "Neo-adjuvant"]}), RADIO["SETTING"].only("Palliative", "Other")
).named("SETTING", "Type")
_BOTH_SETTINGS = (_SETTING == "Adjuvant").any() & (_SETTING == "Palliative").any()
# Other is the type only of those who had neither of the shell's two.
_RADIOTHERAPY = first_known(
    case({"Adjuvant + palliative": _BOTH_SETTINGS}), _SETTING.min().where(~_SETTING.is_missing().any())
).only("Adjuvant", "Palliative", "Adjuvant + palliative", "Other")

_TARGETS, _NON_TARGETS = lesions.BASELINE_LESION & lesions.TARGET, lesions.BASELINE_LESION & ~lesions.TARGET
_LARGEST = base.BASELINE_SIZE.max() / 10  # cm
_SIZE = case({"< 2": _LARGEST < 2, "2–5": _LARGEST <= 5, "> 5–10": _LARGEST <= 10, "> 10": _LARGEST > 10})

_SYMPTOMS = _table(
    "T14",
    "Baseline signs and symptoms",
    section="7.4.6",
    rows=[
        WorstGrade(
            "Patients with any sign or symptom at baseline",
            ADAE["AETOXGR"],
            [ADAE["AEBODSYS"], ADAE["AEDECOD"]],
            where=ADAE["FORM"] == "BASELINE",
            grades=(1, 2, 3, 4),
            ungraded=True,
        )
    ],
)
_ECG = EG["EGSTRESC"].where(base.baseline_record(EG["FORM"], EG["EGDTC"], EG["EGSTRESC"].is_known())).max()
_MEDICATED = taken_before(
    base.RANDOMIZATION, 14, start=CM["CMSTDTC"], end=CM["CMENDTC"], at_baseline=CM["FORM"] == "BASELINE"
)

ALL: list[Output] = [
    _table(
        "T7",
        "Pretreatment characteristics at baseline",
        section="7.4.1",
        readings=[readings.CONTINUOUS],
        rows=[
            Counts(base.SEX),
            Counts(base.RACE),
            Summary(base.AGE, *_summary),
            Counts(base.AGE_GROUP, "Age group (years)"),
            Counts(base.ECOG, "ECOG performance status"),
            Summary(base.BSA, *_summary, digits=2),
            Summary(base.MONTHS_SINCE_DIAGNOSIS, *_summary, digits=1),
            *(Counts(BL[name]) for name in ("HISTOL", "TUMSITE", "KRAS", "NRAS", "BRAF", "MSI")),
        ],
    ),
    _table(
        "T8",
        "Prior surgery",
        section="7.4.2",
        rows=[_no_yes("Prior surgery", SURG.exists()), Counts(SURG["PROC"])],
        footnotes=["A patient may have had more than one procedure."],
    ),
    _table(
        "T9",
        "Prior radiotherapy",
        section="7.4.3",
        readings=[readings.RADIOTHERAPY_DOSE],
        rows=[
            _no_yes("Any prior radiotherapy", RADIO.exists()),
            Counts(_RADIOTHERAPY.named(""), "Type of any prior radiotherapy", where=RADIO.exists()),
            Counts(RADIO["SITE"], "Site of any prior radiotherapy", rows=[Counts(_SETTING, "")]),
            Summary(base.RADIOTHERAPY_DOSE, *_summary, label="Total dose of radiotherapy (cGy)"),
        ],
        footnotes=["A patient may have more than one site of radiotherapy.", "Adjuvant includes neo-adjuvant."],
    ),
    _table(
        "T10",
        "Prior systemic therapy",
        section="7.4.4",
        rows=[
            Count("With at least one prior systemic therapy", SYST.exists()),
            Counts(SYST["SETTING"], "Type of prior systemic therapy: at least one"),
        ],
    ),
    _table(
        "T11",
        "Specific prior chemotherapy",
        section="7.4.4",
        rows=[Counts(CHEMO["TS"]), *map(_regimen, UNSUITABLE), Counts(CHEMO["VEGF"]), Counts(CHEMO["TAS102"])],
        footnotes=["A patient may have more than one reason for being unsuitable."],
    ),
    _table(
        "T12",
        "Extent of disease (target lesions)",
        section="7.4.5",
        rows=[
            Count("Patients with at least one target lesion", _TARGETS.any()),
            Counts(
                _TARGETS.count().cut(2, 3, 4, 5, 6, labels=["1", "2", "3", "4", "5", "> 5"]),
                "Number of target lesions",
                where=_TARGETS.any(),
            ),
            Counts(_SIZE, "Largest target lesion in cm", where=_TARGETS.any()),
            _sites(_TARGETS, "Site of target lesion"),
        ],
        footnotes=["Patients may have target lesions at more than one site."],
    ),
    _table(
        "T13",
        "Extent of disease (non-target lesions)",
        section="7.4.5",
        rows=[
            Count("Patients with at least one non-target lesion", _NON_TARGETS.any()),
            _sites(_NON_TARGETS, "Site of non-target lesion"),
            Counts(
                _NON_TARGETS.count().cut(2, 3, 4, 5, labels=["1", "2", "3", "4", "≥ 5"]),
                "Number of non-target lesions",
                where=_NON_TARGETS.any(),
            ),
        ],
        footnotes=["Patients may have non-target lesions at more than one site."],
    ),
    *_SYMPTOMS.for_arms(DURVA_TREME, BSC),
    _labs("T15", "Baseline hematology", laboratory.HEMATOLOGY, window=True),
    _labs("T16", "Baseline chemistry", laboratory.BASELINE_CHEMISTRY, window=True),
    _labs("T17", "Baseline thyroid function tests", laboratory.THYROID),
    _labs("T18", "Baseline coagulation tests", laboratory.COAGULATION),
    _table(
        "T19",
        "Baseline ECG",
        section="7.4.6",
        rows=[Counts(_ECG, "Baseline ECG: results", missing="ECG not performed")],
    ),
    _labs("T20", "Baseline urinalysis", laboratory.URINALYSIS),
    _table(
        "T21",
        "Concomitant medications at baseline",
        section="7.4.7",
        rows=[_no_yes("Any concomitant medication within 14 days before randomization", _MEDICATED.any())],
        readings=[readings.BASELINE_MEDICATION],
    ),
    _table(
        "T22",
        "Major medical problems at baseline",
        section="7.4.7",
        rows=[
            Count("Patients with at least one past or current major medical problem", MH["FORM"] == "BASELINE"),
            Counts(MH["MHTERM"], where=MH["FORM"] == "BASELINE", by_frequency=True),
        ],
        footnotes=["Patients may report more than one medical problem."],
    ),
]
