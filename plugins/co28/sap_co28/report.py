"""The report's chapters, which are the plan's sections, and its summary. The output S1 is not in the plan."""

from sap_co28.adverse_events import ADAE
from sap_co28.populations import TREATED
from sap_co28.tables.adverse_events import ACUTE
from sapkit.outputs import CommonestEvents, Table
from sapkit.plan import Report

_EVENTS = Table(
    "S1",
    "The commonest acute adverse events",
    population=TREATED,
    rows=[CommonestEvents(ADAE["AETOXGR"], ADAE["AEDECOD"], where=ACUTE)],
    footnotes=["T32 and T33 have all the events."],
)

REPORT = Report(
    date="2 July 2020",
    chapters={
        "7.2": "Study conduct",
        "7.3": "Study population",
        "7.4": "Neoadjuvant chemotherapy",
        "7.5": "Surgery",
        "7.6": "Radiotherapy",
        "7.7": "Efficacy",
        "7.8": "Safety",
        "7.9": "Other treatments",
        "7.10": "Quality of life",
    },
    summary=["FLOW", "T30", "T31", "F2", "F3", "F4", _EVENTS],  # one arm, so no forest plot
)
