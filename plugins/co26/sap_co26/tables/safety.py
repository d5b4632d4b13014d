"""Sections 7.7 and 7.8: safety, and other treatments."""

from collections.abc import Sequence
from functools import partial

from sap_co26 import readings, safety
from sap_co26.derivations import DEATH
from sap_co26.inputs import BSC, CM, DD, DRUGS, DURVA_TREME, EG, EOT, EOTAE, MH, PROG, TX
from sap_co26.populations import RANDOMIZED, TREATED, on_supportive_care_report
from sap_co26.safety import ADAE, ADLB, IS_THERAPY, after_baseline, on_treatment
from sap_co26.tables.exposure import on_durva_treme
from sap_co26.treatment import DIED_ON_TREATMENT, LAST_DOSE
from sapkit.derive import LabMeasure
from sapkit.outputs import ARMS, Count, Counts, Table, WorstGrade, WorstLabs, any_of, other_therapies
from sapkit.plan import Output, Variable, case, latest

_both_arms = partial(Table, population=TREATED, columns=ARMS)
_events = partial(WorstGrade, grade=ADAE["AETOXGR"], by=[ADAE["AEBODSYS"], ADAE["AEDECOD"]])
_severe_events = partial(_events, "Patients with any severe AE", grades=(3, 4, 5), total="Any grade\n3 or higher")
_ON_TREATMENT, _OVERALL, _SEVERE = on_treatment(ADAE["FORM"]), after_baseline(ADAE["FORM"]), ADAE["AETOXGR"] >= 3


def _related(name: str, drugs: str, related: Variable) -> Table:
    return on_durva_treme(
        name, f"Adverse events on treatment, related to {drugs}", section="7.7.1",
        rows=[_events(f"Patients with any AE related to {drugs}", where=_ON_TREATMENT & related)],
        footnotes=["Related: possibly, probably or definitely."],
    )  # fmt: skip


def _labs(first: str, second: str, title: str, measures: Sequence[LabMeasure]) -> list[Output]:
    during, overall = (WorstLabs(ADLB, measures, where=it(ADLB["FORM"]), readings=[readings.LAB_SLIPS])
                       for it in (on_treatment, after_baseline))  # fmt: skip
    return [
        on_durva_treme(first, f"{title}: worst result on treatment", section="7.7.2", rows=[during]),
        _both_arms(second, f"{title}: worst result during the study", section="7.7.2", rows=[overall]),
    ]


def _therapy(label: str, forms: Sequence[str], only: Sequence[str] = ()) -> Count:
    return other_therapies(f"Any anti-cancer treatment {label}", TX, IS_THERAPY & TX["FORM"].is_in(*forms), only)


_OVERALL_EVENTS = _both_arms(
    "T45", "Overall adverse events", section="7.7.1",
    rows=[_events("Patients with any AE", where=_OVERALL, test="fisher")], readings=[readings.ADDED_TESTS],
)  # fmt: skip

# 7.7.3
_ECG = EG["EGSTRESC"].is_known() & EG["FORM"].is_in("TREATMENT", "BSC")
_ABNORMAL = _ECG & (EG["EGSTRESC"] == "ABNORMAL")
_ECG_RESULT = case({
    "All normal": ~_ABNORMAL.any(),
    "At least one abnormal but none clinically important": ~(_ABNORMAL & ~(EG["EGCLSIG"] == "N")).any(),
    "At least one abnormal and clinically important": (_ABNORMAL & (EG["EGCLSIG"] == "Y")).any(),
}).named("ECG")  # fmt: skip

# 7.7.4
_LAST_STUDY_DRUG = latest(LAST_DOSE, TX["TXSTDTC"].where(on_supportive_care_report(*DRUGS)).max())
_EARLY_DEATH = DIED_ON_TREATMENT | (DEATH <= _LAST_STUDY_DRUG + 28)

# 7.8
_DURING = ["TREATMENT", "POST-TREATMENT"]
_BEFORE_PROGRESSION = [*_DURING, "FOLLOW-UP", "BSC"]
_PERIOD = "during or 4 weeks after DURVA+TREME, or before objective progression on BSC"

ALL: list[Output] = [
    on_durva_treme("T42", "Adverse events on treatment", section="7.7.1", rows=[
        _events("Patients with any AE", where=_ON_TREATMENT, ungraded=True),
    ]),
    on_durva_treme("T43", "Severe adverse events on treatment", section="7.7.1", rows=[
        _severe_events(where=_ON_TREATMENT & _SEVERE),
    ]),
    _related("T44", "durvalumab", ADAE["DURVAFL"]),
    _related("T44-tremelimumab", "tremelimumab", ADAE["TREMEFL"]),
    _related("T44-either", "durvalumab or tremelimumab", ADAE["DURVAFL"] | ADAE["TREMEFL"]),
    _related("T44-both", "both durvalumab and tremelimumab", ADAE["DURVAFL"] & ADAE["TREMEFL"]),
    *_OVERALL_EVENTS.for_arms(DURVA_TREME, BSC),
    _both_arms("T46", "Severe overall adverse events", section="7.7.1", readings=[readings.ADDED_TESTS], rows=[
        _severe_events(where=_OVERALL & _SEVERE, test="fisher"),
    ]),
    *_labs("T47", "T48", "Hematology", safety.HEMATOLOGY),
    *_labs("T49", "T50", "Serum chemistry", safety.CHEMISTRY),
    *_labs("T51", "T52", "Thyroid function tests", safety.THYROID),
    *_labs("T53", "T54", "Coagulation tests", safety.COAGULATION),
    _both_arms("T55", "ECG results", section="7.7.3", rows=[
        Count("ECG reported", _ECG.any(), [Counts(_ECG_RESULT, "", show="n")]),
        Count("ECG not reported or not performed", ~_ECG.any()),
    ]),
    _both_arms("T56", "Urinalysis: worst result", section="7.7.3", rows=[
        WorstLabs(ADLB, safety.URINALYSIS, where=ADLB["FORM"].is_in("TREATMENT", "BSC")),
    ]),
    on_durva_treme("T57", "Deaths on treatment or within 4 weeks of the last dose", section="7.7.4", rows=[
        Count("Patients who died during or within 4 weeks of the last treatment", _EARLY_DEATH),
        Counts(DD["DDORRES"], where=_EARLY_DEATH, show="n"),
    ]),
    on_durva_treme("T58", "Adverse events leading to discontinuation", section="7.7.4", rows=[
        Count(
            f"Discontinued {name.lower()} for adverse events", (EOT["EXTRT"] == drug) & (EOT["REASON"] == "TOXICITY"),
            [Counts(EOTAE["AEDECOD"], "", where=EOTAE["EXTRT"] == drug, show="n")],
        )
        for drug, name in DRUGS.items()
    ], footnotes=["From End of Treatment Reports whose reason is adverse events related to protocol therapy."]),
    _both_arms(
        "T59", "Concomitant medications", section="7.8", footnotes=["Patients may have had more than one medication."],
        rows=[any_of(f"Any concomitant medication {_PERIOD}", CM["CMTRT"], CM["FORM"].is_in(*_DURING, "BSC"))],
    ),
    _both_arms("T60", "Anti-cancer treatment", section="7.8", population=RANDOMIZED, rows=[
        _therapy("during or 4 weeks after DURVA+TREME", _DURING, only=[DURVA_TREME]),
        _therapy("before progression", _BEFORE_PROGRESSION),
        Count(
            "Of those before progression, with a treatment dated after it",
            TX["FORM"].is_in(*_BEFORE_PROGRESSION) & (TX["TXSTDTC"] > PROG["PROGDTC"].min()),
        ),
        _therapy("after progression", ["SHORT"]),
        Count("Any anti-cancer treatment on a Minimal Follow-up Report", IS_THERAPY & (TX["FORM"] == "MINIMAL")),
    ], readings=[readings.OTHER_TREATMENT], footnotes=["Patients could have more than one type of treatment."]),
    _both_arms("T61", "Major medical problems", section="7.8", readings=[readings.MEDICAL_PROBLEMS], rows=[
        any_of(f"Any problem {_PERIOD}", MH["MHTERM"], MH["FORM"].is_in(*_DURING, "BSC")),
        any_of("Any problem before progression", MH["MHTERM"], MH["FORM"].is_in(*_BEFORE_PROGRESSION)),
    ], footnotes=["Patients may have more than one major medical problem."]),
]  # fmt: skip
