"""Section 7.8.5: investigations, transfusions and medical problems."""

from collections.abc import Sequence
from functools import partial

from sap_co28 import readings
from sap_co28.inputs import ENDOSCOPY, EXAM, MH, TRANS
from sap_co28.populations import TREATED
from sap_co28.surgery_forms import COMPL, COMPLICATIONS
from sap_co28.tables.rows import any_in_follow_up
from sap_co28.time_points import ON_TREATMENT, PERIODS
from sapkit.outputs import Count, Counts, Table, any_of
from sapkit.plan import Output, Variable

_table = partial(Table, population=TREATED)


def _worst_finding(label: str, method: Variable, forms: Sequence[str]) -> Counts:
    done = method & EXAM["FORM"].is_in(*forms)
    classes = {
        "All normal": "NORMAL",
        "At least one abnormal but all non-malignant": "BENIGN",
        "At least one malignant": "MALIGNANT",
    }
    return Counts(EXAM["RESULT"].where(done).max().recode(classes), label, where=done.any())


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
    _table(
        "T43",
        "Endoscopy and other radiology investigations",
        section="7.8.5",
        readings=[readings.FINDINGS],
        rows=[
            _worst_finding(f"{kind} {period}", method, forms)
            for kind, method in {
                "Sigmoidoscopy or colonoscopy": EXAM["METHOD"].is_in(*ENDOSCOPY),
                "Other radiology": ~EXAM["METHOD"].is_in(*ENDOSCOPY),
            }.items()
            for period, forms in PERIODS.items()
        ],
    ),
    _table(
        "T44", "Transfusions", section="7.8.5.3", rows=[_transfused(period, forms) for period, forms in PERIODS.items()]
    ),
    _table(
        "T45",
        "Major medical problems",
        section="7.8.5.4",
        rows=[
            any_of(
                "Any major medical problem during protocol treatment", MH["MHTERM"], MH["FORM"].is_in(*ON_TREATMENT)
            ),
            any_in_follow_up("Any major medical problem during follow-up", MH, "MHTERM"),
        ],
        footnotes=["A patient may have more than one medical problem."],
    ),
]
