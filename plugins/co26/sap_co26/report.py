"""The report's chapters, which are the plan's sections, and its summary. The outputs S1 and on are not in the plan."""

from sap_co26 import readings
from sap_co26.adverse_events import ADAE
from sap_co26.derivations import STRATA
from sap_co26.endpoints import OS, RESPONDED
from sap_co26.inputs import BSC, DURVA_TREME
from sap_co26.populations import RANDOMIZED, TREATED
from sap_co26.tables.adverse_events import OVERALL
from sap_co26.tables.survival import SUBSETS
from sapkit.outputs import ARMS, CommonestEvents, Figure, ForestPlot, Rate, SurvivalBySubset, Table
from sapkit.plan import Report

_RESPONSE = Table(
    "S1",
    "Objective response",
    population=RANDOMIZED,
    columns=ARMS,
    rows=[Rate("Complete or partial response", RESPONDED, limits=[0.10])],
    footnotes=["These are the last rows of T38."],
)
_FOREST = Figure(
    "S2",
    "Forest plot: Overall survival by subsets",
    population=RANDOMIZED,
    plot=ForestPlot(
        [SurvivalBySubset(OS, SUBSETS, strata=STRATA, overall="All patients", brief=True)], favours=(DURVA_TREME, BSC)
    ),
    readings=[readings.ALPHA],
    footnotes=["The hazard ratios are those of T33 and T34."],
)
_EVENTS = Table(
    "S3",
    "The commonest adverse events",
    population=TREATED,
    columns=ARMS,
    rows=[CommonestEvents(ADAE["AETOXGR"], ADAE["AEDECOD"], where=OVERALL)],
    footnotes=["T45 and T46 have all the events."],
)

REPORT = Report(
    date="9 May 2018, revised 6 September 2018",
    chapters={
        "7.3": "Study conduct",
        "7.4": "Study population",
        "7.5": "Extent of exposure",
        "7.6": "Efficacy",
        "7.7": "Safety",
        "7.8": "Other treatments and medical problems",
        "7.9": "Quality of life",
    },
    summary=["FLOW", "F2", "F3", _RESPONSE, _FOREST, _EVENTS],
)
