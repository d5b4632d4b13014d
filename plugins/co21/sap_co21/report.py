"""The report's chapters, which are the plan's sections, and its summary. The outputs S1 and on are not in the plan."""

from sap_co21 import readings, time_points
from sap_co21.adverse_events import ADAE
from sap_co21.derivations import STRATA, SUBGROUPS
from sap_co21.endpoints import DFS, OS
from sap_co21.inputs import GHE, PA_GHE
from sap_co21.populations import RANDOMIZED, TREATED
from sapkit.outputs import (
    ARMS,
    CommonestEvents,
    Figure,
    ForestPlot,
    LandmarkDifference,
    Section,
    SurvivalBySubset,
    Table,
)
from sapkit.plan import Report

_RATES = Table(
    "S1",
    "Differences in the rates of disease-free and overall survival",
    population=RANDOMIZED,
    columns=ARMS,
    rows=[
        Section(endpoint.label, [LandmarkDifference(endpoint, years, unit="years") for years in (3, 5)])
        for endpoint in (DFS, OS)
    ],
    footnotes=["The plan asks for the rates at 3 years. The others, the differences and their tests are added."],
)
_SUBSETS = SurvivalBySubset(DFS, SUBGROUPS, strata=STRATA, overall="All participants", brief=True, interaction=True)
_FOREST = Figure(
    "S2",
    "Forest plot: Disease-free survival by subgroups, with tests of interaction",
    population=RANDOMIZED,
    plot=ForestPlot([_SUBSETS], favours=(PA_GHE, GHE)),
    readings=[readings.FACTORS],
    footnotes=["The hazard ratios are those of T18. The interaction p-values are added."],
)
_ACUTE = time_points.of_form(ADAE["FORM"]) == time_points.INTERVENTION
_EVENTS = Table(
    "S3",
    "The commonest acute adverse events",
    population=TREATED,
    columns=ARMS,
    rows=[CommonestEvents(ADAE["AETOXGR"], ADAE["AEDECOD"], where=_ACUTE)],
    footnotes=["T27 and T28 have all the events."],
)

REPORT = Report(
    date="17 January 2025",
    chapters={
        "7.2": "Study conduct",
        "7.3": "Study population",
        "7.4": "Intervention",
        "7.5": "Efficacy",
        "7.6": "Safety",
        "7.7": "Other treatments and smoking",
        "7.8": "Participant-reported outcomes",
    },
    summary=["FLOW", "F2", "F3", _RATES, _FOREST, _EVENTS],
)
