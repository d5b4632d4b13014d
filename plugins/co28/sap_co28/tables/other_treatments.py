"""Section 7.9: concomitant medications and other anti-cancer treatments."""

from functools import partial

from sap_co28.inputs import CM, TX
from sap_co28.populations import TREATED
from sap_co28.surgery.radiotherapy import IS_LISTED_TWICE
from sap_co28.tables.rows import any_in_follow_up
from sap_co28.time_points import ON_TREATMENT, PERIODS
from sapkit.outputs import Table, any_of, other_therapies
from sapkit.plan import Output

_table = partial(Table, population=TREATED)


ALL: list[Output] = [
    _table(
        "T46",
        "Concomitant medication",
        section="7.9",
        rows=[
            any_of(
                "Any concomitant medication during protocol treatment", CM["CMTRT"], CM["FORM"].is_in(*ON_TREATMENT)
            ),
            any_in_follow_up("Any concomitant medication 30 days after excision", CM, "CMTRT"),
        ],
        footnotes=["A patient may have more than one medication. The second period is the Follow-up Report's."],
    ),
    _table(
        "T47",
        "Anti-cancer treatment",
        section="7.9",
        rows=[
            other_therapies(
                f"Any other anti-cancer treatment {period}", TX, TX["FORM"].is_in(*forms) & ~IS_LISTED_TWICE
            )
            for period, forms in {**PERIODS, "after relapse": ("SHORT",)}.items()
        ],
        footnotes=["Patients could have more than one type of treatment. Follow-up is before any relapse."],
    ),
]
