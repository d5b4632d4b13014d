"""The report's chapters, which are the plan's sections, and its summary. The outputs S1 and on are not in the plan."""

from sap_altair.adverse_events import ADAE
from sap_altair.populations import FAS, SP
from sap_altair.tables import efficacy
from sapkit.outputs import ARMS, CommonestEvents, Figure, SurvivalDigest, Table
from sapkit.plan import Report

_CURVES = {it.name: it for it in efficacy.ALL if isinstance(it, Figure)}
_ANALYSES = {
    "Primary analysis, in the FAS": "F10.1",
    "In the ITT population": "F10.1-itt",
    "In the safety population": "F10.1-sp",
    "Stratified as at registration": "F10.1-registration",
    "Without relapse at baseline": "F10.1-no-baseline-relapse",
    "Without a changed ctDNA result": "F10.1-no-ctdna-change",
}
_SENSITIVITY = Table(
    "S1",
    "Disease-free survival 1: the primary and the sensitivity analyses",
    population=FAS,
    columns=ARMS,
    rows=[SurvivalDigest({label: _CURVES[name] for label, name in _ANALYSES.items()})],
)
_EVENTS = Table(
    "S2",
    "The commonest adverse events",
    population=SP,
    columns=ARMS,
    rows=[CommonestEvents(ADAE["AETOXGR"], ADAE["AEDECOD"])],
    footnotes=["T11.1.2 has all the events."],
)

REPORT = Report(
    version="1.20",
    date="1 July 2024",
    chapters={
        "7": "Blinded review",
        "8": "Subjects",
        "9": "Baseline characteristics and treatment",
        "10.1": "Primary endpoint",
        "10.2": "Secondary endpoints",
        "10.3": "Subgroups",
        "11.1": "Adverse events",
        "11.2": "Vital signs and laboratory tests",
        "12": "Listings",
    },
    summary=["FLOW", "F10.1", _SENSITIVITY, "F10.2.2", "F10.2.3", "T10.2.1", "F10.3.1", _EVENTS],
)
