"""Sections 7.8 and 7.9: safety, and other treatments."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from sap_co28 import derivations as base
from sap_co28 import readings, safety
from sap_co28.exposure import RECEIVED
from sap_co28.inputs import (
    CAPOX,
    CAUSES,
    CEA_VISITS,
    CM,
    DD,
    ENDOSCOPY,
    EXAM,
    FOLFOX,
    MH,
    OFF,
    ON_TREATMENT,
    SV,
    TRANS,
    TX,
    VISIT_MONTHS,
)  # fmt: skip
from sap_co28.populations import OPERATED, TREATED
from sap_co28.radiotherapy import IS_LISTED_TWICE
from sap_co28.safety import ADAE, ADLB, CEA_CHANGE, IS_CEA
from sap_co28.surgery_forms import COMPL, COMPLICATIONS, RADIO, SURG
from sap_co28.tables.surgery import COMPLICATION_ITEMS, complications, for_each_operation
from sapkit.outputs import Block, Count, Counts, Section, Summary, Table, WorstGrade, WorstLabs, any_of, other_therapies
from sapkit.plan import EVERYONE, Dataset, Output, Variable, first_known

_table = partial(Table, population=TREATED)
_ae_table = partial(_table, section="7.8.1", readings=[readings.GRADES])
_events = partial(
    WorstGrade, "Patients with any AE", ADAE["AETOXGR"], [ADAE["AEBODSYS"], ADAE["AEDECOD"]],
    grades=(1, 2, 3, 4, 5, (4, 5)), ungraded=True,
)  # fmt: skip
_ACUTE = ADAE["FORM"].is_in(*ON_TREATMENT)
_PERIODS = {"during protocol treatment": ON_TREATMENT, "during follow-up": ("FOLLOW-UP",)}


def _with_non_hematologic(events: WorstGrade) -> list[Block]:
    label = "Patients with any non-hematologic AE"
    return [replace(events, label=label, by=(), where=events.where & ~ADAE["HEMFL"]), events]


def _severe(reported: Variable) -> list[Block]:
    severe = reported & (ADAE["AETOXGR"] >= 3)
    return _with_non_hematologic(
        _events(where=severe, grades=(3, 4, 5, (4, 5)), ungraded=False, total="Any grade\n3 or higher")
    )


def _related(suffix: str, relation: str, exposed: Variable, who: str, began: Variable = EVERYONE) -> Table:
    return _ae_table(
        f"T34{suffix}", f"Acute adverse events related to {CAUSES[relation]}", where=exposed, subset=f"patients {who}",
        rows=[_events(where=_ACUTE & ADAE[relation] & began)], footnotes=["Related: possibly, probably or definitely."],
    )  # fmt: skip


def _related_to_drug(suffix: str, relation: str, regimen: str) -> Table:
    began = ADAE["REGIMEN"] == regimen if relation == "RELOXALI" else EVERYONE  # the one drug of both regimens
    table = _related(suffix, relation, RECEIVED[regimen], f"on {regimen}", began)
    return replace(table, readings=[*table.readings, readings.REGIMEN])


def _any_in_follow_up(label: str, table: Dataset, term: str) -> Counts:
    """A patient with no Follow-up Report has not answered No."""
    listed = table["FORM"] == "FOLLOW-UP"
    rows, reported = any_of(label, table[term], listed), listed.any() | (SV["FORM"] == "FOLLOW-UP").any()
    return replace(rows, variable=rows.variable.where(reported), missing="No Follow-up Report")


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
_VISIT, _MONTH = ADLB["AVISIT"], ADLB["AVISIT"].lookup(VISIT_MONTHS)
_cea_change = partial(
    Summary,
    first_known(CEA_CHANGE.last(ADLB["ADT"], per=[_VISIT]), CEA_CHANGE.max(per=[_VISIT])).named("CEACHG"),
    "n", "mean", "sd", where=CEA_CHANGE.is_known().first_record(per=[_VISIT]), digits=1,
)  # fmt: skip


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
    _ae_table("T32", "Acute adverse events", rows=_with_non_hematologic(_events(where=_ACUTE))),
    _ae_table("T33", "Severe acute adverse events", rows=_severe(_ACUTE)),
    _related_to_drug("", "RELOXALI", FOLFOX),
    _related_to_drug("-leucovorin", "RELLV", FOLFOX),
    _related_to_drug("-fluorouracil", "RELFU", FOLFOX),
    _related_to_drug("-capox-oxaliplatin", "RELOXALI", CAPOX),
    _related_to_drug("-capecitabine", "RELCAPE", CAPOX),
    _related("-surgery", "RELSURG", SURG.exists(), "who had surgery"),
    _related("-radiotherapy", "RELRT", RADIO.exists(), "who had radiotherapy"),
    _ae_table("T35", "Severe delayed adverse events", rows=_severe(ADAE["FORM"].is_in("FOLLOW-UP", "SHORT"))),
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
            ADLB["AVAL"].where(IS_CEA & (ADLB["ABLFL"] == "Y")).max(), "n", "mean", "sd",
            label="Serum CEA at baseline (µg/L)", digits=1
        ),
        Section("Change in CEA from baseline", [
            _cea_change(by=_VISIT.only(*CEA_VISITS)),
            _cea_change(by=_MONTH.where(~_VISIT.is_in(*CEA_VISITS)).as_category("Month ")),  # only those that occur
        ]),
    ], readings=[readings.BASELINE], footnotes=["Of several results at one visit, the latest is used."]),
    *for_each_operation(
        "T39", "Surgery and post-operative complications", "7.8.3", OPERATED, complications, COMPLICATION_ITEMS
    ),
    _table("T40", "All deaths", section="7.8.4", rows=[_deaths("Patients who died", base.IS_DEAD)]),
    _table("T41", "Deaths before surgery", section="7.8.4", rows=[
        _deaths("Patients who died before surgery", base.IS_DEAD & ~SURG.exists()),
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
        any_of("Any major medical problem during protocol treatment", MH["MHTERM"], MH["FORM"].is_in(*ON_TREATMENT)),
        _any_in_follow_up("Any major medical problem during follow-up", MH, "MHTERM"),
    ], footnotes=["A patient may have more than one medical problem."]),
    _table("T46", "Concomitant medication", section="7.9", rows=[
        any_of("Any concomitant medication during protocol treatment", CM["CMTRT"], CM["FORM"].is_in(*ON_TREATMENT)),
        _any_in_follow_up("Any concomitant medication 30 days after excision", CM, "CMTRT"),
    ], footnotes=["A patient may have more than one medication. The second period is the Follow-up Report's."]),
    _table("T47", "Anti-cancer treatment", section="7.9", rows=[
        other_therapies(f"Any other anti-cancer treatment {period}", TX, TX["FORM"].is_in(*forms) & ~IS_LISTED_TWICE)
        for period, forms in {**_PERIODS, "after relapse": ("SHORT",)}.items()
    ], footnotes=["Patients could have more than one type of treatment. Follow-up is before any relapse."]),
]  # fmt: skip
