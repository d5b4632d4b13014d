"""Section 7.6.2: laboratory results after baseline."""

from sap_co21 import laboratory
from sap_co21.laboratory import ADLB
from sap_co21.populations import TREATED
from sapkit.outputs import ARMS, Table, WorstLabs
from sapkit.plan import Output

ALL: list[Output] = [
    Table(
        "T35",
        "Biochemistry: worst result over the study",
        section="7.6.2",
        population=TREATED,
        columns=ARMS,
        rows=[WorstLabs(ADLB, [laboratory.CEA, laboratory.GLUCOSE], where=ADLB["POSTFL"] & ADLB["ANLFL"])],
        footnotes=["Not reported: no value after baseline."],
    )
]
