"""Section 7.8.4: deaths, and adverse events that ended chemotherapy."""

from functools import partial

from sap_co28.adverse_events import ADAE
from sap_co28.disposition import IS_DEAD
from sap_co28.inputs import DD, OFF
from sap_co28.populations import TREATED
from sap_co28.surgery_forms import SURG
from sapkit.outputs import Count, Counts, Table
from sapkit.plan import Output, Variable

_table = partial(Table, population=TREATED)


def _deaths(label: str, died: Variable) -> Count:
    return Count(label, died, [Counts(DD["DDORRES"], show="n")])


ALL: list[Output] = [
    _table("T40", "All deaths", section="7.8.4", rows=[_deaths("Patients who died", IS_DEAD)]),
    _table(
        "T41",
        "Deaths before surgery",
        section="7.8.4",
        rows=[_deaths("Patients who died before surgery", IS_DEAD & ~SURG.exists())],
    ),
    _table(
        "T42",
        "Adverse events leading to discontinuation of chemotherapy",
        section="7.8.4",
        rows=[
            Count(
                "Discontinued chemotherapy for adverse events",
                (OFF["REASON"] == "TOXICITY") | (ADAE["AEDISC"] == "Y").any(),
                [Counts(ADAE["AEDECOD"], "", where=ADAE["AEDISC"] == "Y", show="n")],
            )
        ],
        footnotes=["A patient may have more than one adverse event."],
    ),
]
