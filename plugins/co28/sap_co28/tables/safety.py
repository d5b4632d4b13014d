"""Sections 7.8 and 7.9: safety, and other treatments."""

from collections.abc import Sequence
from functools import partial

from sap_co28 import derivations as base
from sap_co28 import readings, safety
from sap_co28.inputs import CAPOX, CAUSES, CM, DD, ENDOSCOPY, EX, EXAM, FOLFOX, MH, OFF, ON_TREATMENT, TRANS, TX
from sap_co28.populations import OPERATED, TREATED
from sap_co28.safety import ADAE, ADLB
from sap_co28.surgery_forms import COMPL, COMPLICATIONS, RADIO, SURG
from sap_co28.tables.surgery import complications, for_both_operations
from sapkit.outputs import Count, Counts, Section, Summary, Table, WorstGrade, WorstLabs, any_of, other_therapies
from sapkit.plan import Output, Variable

_table = partial(Table, population=TREATED)
_ae_table = partial(_table, section="7.8.1", readings=[readings.GRADES])
_events = partial(
    WorstGrade, "Patients with any AE", ADAE["AETOXGR"], [ADAE["AEBODSYS"], ADAE["AEDECOD"]],
    grades=(1, 2, 3, 4, 5, (4, 5)), ungraded=True,
)  # fmt: skip
_ACUTE = ADAE["FORM"].is_in(*ON_TREATMENT)
_PERIODS = {"during protocol treatment": ON_TREATMENT, "during follow-up": ("FOLLOW-UP",)}


def _severe(reported: Variable) -> WorstGrade:
    return _events(
        where=reported & (ADAE["AETOXGR"] >= 3),
        grades=(3, 4, 5, (4, 5)),
        ungraded=False,
        total="Any grade\n3 or higher",
    )


def _related(suffix: str, relation: str, exposed: Variable, who: str) -> Table:
    return _ae_table(
        f"T34{suffix}", f"Acute adverse events related to {CAUSES[relation]}", where=exposed, subset=f"patients {who}",
        rows=[_events(where=_ACUTE & ADAE[relation])], footnotes=["Related: possibly, probably or definitely."],
    )  # fmt: skip


def _on(regimen: str) -> tuple[Variable, str]:
    return (base.GIVEN & (EX["REGIMEN"] == regimen)).any(), f"on {regimen}"


def _worst_finding(label: str, method: Variable, forms: Sequence[str]) -> Counts:
    done = method & EXAM["FORM"].is_in(*forms)
    classes = {
        "All normal": "NORMAL",
        "At least one abnormal but all non-malignant": "BENIGN",
        "At least one malignant": "MALIGNANT",
    }
    return Counts(EXAM["RESULT"].where(done).max().recode(classes), label, where=done.any())


def _deaths(label: str, died: Variable) -> Count:
    return Count(label, died, [Counts(DD["DDORRES"], show="n")])


_DURING_TREATMENT = ADLB["FORM"].is_in("CHEMO", "PRE-EXCISION")
_IS_CEA = ADLB["PARAMCD"] == safety.CEA.code
_CEA_CHANGE = (ADLB["AVAL"] - ADLB["BASE"]).where(_IS_CEA & (ADLB["FORM"] != "BASELINE"))


def _transfused(period: str, forms: Sequence[str]) -> Count:
    """The Surgery Report records its transfusions among the complications."""
    at_surgery = (COMPL["KIND"] == "TRANSFUSION") & Variable.constant("SURGERY" in forms)
    listed = TRANS["FORM"].is_in(*forms)
    products = [
        Count(it, (listed & (TRANS["PRODUCT"] == it)).any() | (at_surgery & (COMPL["DETAIL"] == same)).any(), show="n")
        for it, same in zip(TRANS["PRODUCT"].levels or (), COMPLICATIONS["TRANSFUSION"], strict=True)
    ]
    return Count(f"Patients transfused {period}", listed.any() | at_surgery.any(), products)


ALL: list[Output] = [
    _ae_table("T32", "Acute adverse events", rows=[_events(where=_ACUTE)]),
    _ae_table("T33", "Severe acute adverse events", rows=[_severe(_ACUTE)]),
    _related("", "RELOXALI", *_on(FOLFOX)),
    _related("-leucovorin", "RELLV", *_on(FOLFOX)),
    _related("-fluorouracil", "RELFU", *_on(FOLFOX)),
    _related("-capox-oxaliplatin", "RELOXALI", *_on(CAPOX)),
    _related("-capecitabine", "RELCAPE", *_on(CAPOX)),
    _related("-surgery", "RELSURG", SURG.exists(), "who had surgery"),
    _related("-radiotherapy", "RELRT", RADIO.exists(), "who had radiotherapy"),
    _ae_table("T35", "Severe delayed adverse events", rows=[_severe(ADAE["FORM"].is_in("FOLLOW-UP", "SHORT"))]),
    _table(
        "T36", "Hematology: worst grade", section="7.8.2.1",
        rows=[WorstLabs(ADLB, safety.HEMATOLOGY, where=_DURING_TREATMENT)]
    ),
    _table(
        "T37", "Biochemistry: worst grade", section="7.8.2.2",
        rows=[WorstLabs(ADLB, safety.CHEMISTRY, where=_DURING_TREATMENT)]
    ),
    _table("T38", "Other laboratory investigations", section="7.8.2.3", rows=[
        Section(
            "Pre-excision coagulation", [WorstLabs(ADLB, safety.COAGULATION, where=ADLB["FORM"] == "PRE-EXCISION")]
        ),
        Summary(
            ADLB["AVAL"].where(_IS_CEA & (ADLB["ABLFL"] == "Y")).max(), "n", "mean", "sd",
            label="Serum CEA at baseline (µg/L)", digits=1
        ),
        Summary(
            _CEA_CHANGE.mean(per=[ADLB["VISIT"]]).named("CEACHG"), "n", "mean", "sd",
            label="Change in CEA from baseline",
            where=_CEA_CHANGE.is_known().first_record(per=[ADLB["VISIT"]]), by=ADLB["VISIT"], digits=1,
        ),
    ], footnotes=["Two results at one visit are averaged."]),
    *for_both_operations("T39", "Surgery and post-operative complications", "7.8.3", OPERATED, complications),
    _table("T40", "All deaths", section="7.8.4", rows=[_deaths("Patients who died", base.DEATH.is_known())]),
    _table("T41", "Deaths before surgery", section="7.8.4", rows=[
        _deaths("Patients who died before surgery", base.DEATH.is_known() & ~SURG.exists()),
    ]),
    _table("T42", "Adverse events leading to discontinuation of chemotherapy", section="7.8.4", rows=[
        Count("Discontinued chemotherapy for adverse events",
              (OFF["REASON"] == "TOXICITY") | (ADAE["AEDISC"] == "Y").any(), [
            Counts(ADAE["AEDECOD"], "", where=ADAE["AEDISC"] == "Y", show="n"),
        ]),
    ], footnotes=["A patient may have more than one adverse event."]),
    _table("T43", "Endoscopy and other radiology investigations", section="7.8.5", readings=[readings.FINDINGS], rows=[
        _worst_finding(f"{kind} {period}", method, forms)
        for kind, method in {
            "Sigmoidoscopy or colonoscopy": EXAM["METHOD"].is_in(*ENDOSCOPY),
            "Other radiology": ~EXAM["METHOD"].is_in(*ENDOSCOPY)
        }.items()
        for period, forms in _PERIODS.items()
    ]),
    _table("T44", "Transfusions", section="7.8.5.3", rows=[
        _transfused(period, forms) for period, forms in _PERIODS.items()
    ]),
    _table("T45", "Major medical problems", section="7.8.5.4", rows=[
        any_of(f"Any major medical problem {period}", MH["MHTERM"], MH["FORM"].is_in(*forms)) for period,
        forms in _PERIODS.items()
    ], footnotes=["A patient may have more than one medical problem."]),
    _table("T46", "Concomitant medication", section="7.9", rows=[
        any_of("Any concomitant medication during protocol treatment", CM["CMTRT"], CM["FORM"].is_in(*ON_TREATMENT)),
        any_of("Any concomitant medication 30 days after excision", CM["CMTRT"], CM["FORM"] == "FOLLOW-UP"),
    ], footnotes=["A patient may have more than one medication. The second period is the Follow-up Report's."]),
    _table("T47", "Anti-cancer treatment", section="7.9", rows=[
        other_therapies(f"Any other anti-cancer treatment {period}", TX, TX["FORM"].is_in(*forms))
        for period, forms in {**_PERIODS, "after relapse": ("SHORT",)}.items()
    ], footnotes=["Patients could have more than one type of treatment. Follow-up is before any relapse."]),
]  # fmt: skip
