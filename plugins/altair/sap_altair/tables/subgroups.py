"""Section 10.3: subgroups."""

from collections.abc import Sequence

from sap_altair import derivations as base
from sap_altair import readings
from sap_altair.endpoints import CONVERTED, DFS1, DFS2, OS
from sap_altair.inputs import DM, ENRL, FTD_TPI, PLACEBO
from sap_altair.populations import FAS
from sap_altair.tables.efficacy import conversion, survival
from sapkit.derive import TimeToEvent
from sapkit.outputs import Figure, ForestPlot, OddsBySubset, SurvivalBySubset
from sapkit.plan import Output, Variable

_ITEMS = [
    *(base.AGE_70, base.SIDE, DM["COUNTRY"], base.SEX, ENRL["STAGE"], base.STAGE, ENRL["LOCATION"], base.LOCATION),
    *(ENRL["CTDNA"], base.CTDNA_STATUS, *base.GALAXY_FACTORS),
]


def _forest(name: str, subject: str, plot: ForestPlot) -> Figure:
    return Figure(
        name, f"Forest plot: {subject}", section="10.3.1", population=FAS, plot=plot, readings=[readings.SUBGROUPS]
    )


def _hazards(endpoint: TimeToEvent, items: Sequence[Variable]) -> ForestPlot:
    rows = SurvivalBySubset(endpoint, items, ties="exact", overall="All subjects", interaction=True, brief=True)
    return ForestPlot([rows], favours=(FTD_TPI, PLACEBO))


_ODDS = ForestPlot(
    [OddsBySubset(CONVERTED, _ITEMS, overall="All subjects")], statistic="odds_ratio", favours=(PLACEBO, FTD_TPI)
)
_BY_FACTOR = [*survival("10.3.2", DFS1), conversion("10.3.3"), *survival("10.3.4", DFS2), *survival("10.3.5", OS)]

ALL: list[Output] = [
    _forest("F10.3.1", DFS1.label, _hazards(DFS1, _ITEMS)),
    _forest("F10.3.1-sites", f"{DFS1.label}, by site", _hazards(DFS1, [DM["SITEID"].named("SITEID", "Site")])),
    _forest("F10.3.1-dfs2", DFS2.label, _hazards(DFS2, _ITEMS)),
    _forest("F10.3.1-os", OS.label, _hazards(OS, _ITEMS)),
    _forest("F10.3.1-ctdna", CONVERTED.label, _ODDS),
    *(repeat for output in _BY_FACTOR for repeat in output.for_each(*base.ALLOCATION_FACTORS)),
]
