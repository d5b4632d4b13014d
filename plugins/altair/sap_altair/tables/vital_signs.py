"""Sections 11.2.1 and 11.2.2: vital signs and performance status."""

from functools import partial

from sap_altair.inputs import VITAL_SIGNS
from sap_altair.populations import SP
from sap_altair.tables.common import by_visit
from sap_altair.vital_signs import ADVS
from sapkit.outputs import ARMS, CrossTab, Table
from sapkit.plan import Output

_table = partial(Table, population=SP, columns=ARMS)
_ECOG = ADVS["AVAL"].cut(1, 2, 3, 4, labels=list("01234")).named("ECOG")

ALL: list[Output] = [
    _table(
        "T11.2.1",
        "Vital signs by time point",
        section="11.2.1",
        rows=[
            by_visit(ADVS, test, label, int(test == "TEMP")) for test, label in VITAL_SIGNS.items() if test != "ECOG"
        ],
    ),
    _table(
        "T11.2.2",
        "ECOG performance status by time point",
        section="11.2.2",
        rows=[CrossTab(_ECOG, by=ADVS["AVISIT"], where=ADVS["PARAMCD"] == "ECOG")],
    ),
]
