"""Section 1.1: dose intensity, described."""

from sap_force.endpoints import ARDI
from sap_force.exposure.dose_intensity import ADRDI
from sap_force.inputs import AGENTS, RAND
from sap_force.tables.common import STATISTICS, figure, table
from sapkit.outputs import BoxPlot, Summary
from sapkit.plan import Output

ALL: list[Output] = [
    table(
        "T1.1",
        "Relative dose intensity",
        section="1.1",
        rows=[
            Summary(ARDI, *STATISTICS, label="ARDI (%), all regimens"),
            Summary(ARDI, *STATISTICS, label="ARDI (%) by regimen", by=RAND["REGIMEN"]),
            Summary(ADRDI["RDI"], *STATISTICS, label="RDI (%) by agent", by=ADRDI["EXTRT"]),
        ],
    ),
    figure(
        "F1.1",
        "RDI by arm and agent",
        section="1.1",
        plot=BoxPlot(ADRDI["RDI"], ADRDI["EXTRT"].only(*AGENTS)),
        footnotes=["Any other planned agent is in T1.1 alone."],
    ),
]
