"""Sections 2 and 7: the design and the blinded review."""

from sap_altair.derivations import ALLOCATION_FACTORS, STRATUM
from sap_altair.endpoints import DFS1, DFS2, OS
from sap_altair.populations import FAS
from sapkit.outputs import LogRankDesign, Pooled, PooledFactors, Section, Table
from sapkit.plan import Output

_FACTORS = [*ALLOCATION_FACTORS, STRATUM]

ALL: list[Output] = [
    Table(
        "DESIGN",
        "Design check",
        section="2",
        population=FAS,
        rows=[LogRankDesign(DFS1, hazard_ratio=0.667, power=0.8, events=190)],
        footnotes=["The plan gives its number of events as approximate."],
    ),
    Table(
        "T7",
        "Blinded review: the allocation factors, with the arms pooled",
        section="7",
        population=FAS,
        columns=Pooled(),
        rows=[
            Section(endpoint.label, [PooledFactors(endpoint, _FACTORS, ties="exact")]) for endpoint in (DFS1, DFS2, OS)
        ],
    ),
]
