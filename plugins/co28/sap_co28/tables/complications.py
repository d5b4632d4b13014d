"""Section 7.8.3: post-operative complications."""

from functools import partial

from sap_co28.populations import OPERATED
from sap_co28.surgery.operations import of_operation, operation_number
from sap_co28.surgery_forms import COMPL, COMPLICATIONS, SURG
from sap_co28.tables.rows import described
from sap_co28.tables.surgery import for_each_operation
from sapkit.derive import matching
from sapkit.outputs import Block, Count, Counts, Section
from sapkit.plan import case

_STAY = SURG["DISDTC"] - SURG["ADMDTC"]


def complications(number: int) -> list[Block]:
    item = partial(of_operation, number)

    def had(kind: str, label: str) -> Count:
        listed = {it: [it] for it in COMPLICATIONS[kind]}
        listed["Other"] += [it for it in COMPL["DETAIL"].levels or () if it not in listed]
        return Count(
            label,
            (COMPL["KIND"] == kind) & (COMPL["OPNUM"] == operation_number(number)),
            [Counts(COMPL["DETAIL"].recode(listed), "", show="n")],
        )

    days = item(SURG["ICUDAYS"]).named("ICUDAYS", "Days in intensive care")
    stay = item(_STAY.where(_STAY >= 0).named("STAY", "Days from admission to discharge"))
    return [
        had("REOPERATION", "Patients requiring reoperation"),
        Section(
            "Blood loss and transfusion",
            [described(item(SURG["BLOOD"])), had("TRANSFUSION", "Any transfusion during surgery")],
        ),
        had("INJURY", "Patients with intraoperative injury"),
        Section(
            "Hospitalization",
            [
                Counts(
                    case({"No": days == 0, "Yes": days > 0}),
                    "Any time in intensive care",
                    rows={"Yes": [described(days, 1)]},
                ),
                *map(described, [item(SURG["ONGOING"]), stay, item(SURG["DEST"])]),
            ],
        ),
    ]


_LISTED_ITEMS = [
    *(
        matching(COMPL["KIND"] == kind, (SURG["OPNUM"], COMPL["OPNUM"])).named(kind, kind.capitalize())
        for kind in COMPLICATIONS
    ),
    *(SURG[name] for name in ("BLOOD", "ICUDAYS", "ONGOING", "ADMDTC", "DISDTC", "DEST")),
]

ALL = for_each_operation(
    "T39", "Surgery and post-operative complications", "7.8.3", OPERATED, complications, _LISTED_ITEMS
)
