"""Section 7.7.1: adverse events."""

from functools import partial

from sap_co26 import readings
from sap_co26.adverse_events import ADAE
from sap_co26.inputs import BSC, DURVA_TREME
from sap_co26.tables.layouts import on_both_arms, on_durva_treme
from sap_co26.time_points import after_baseline, on_treatment
from sapkit.outputs import Table, WorstGrade
from sapkit.plan import Output, Variable

_events = partial(WorstGrade, grade=ADAE["AETOXGR"], by=[ADAE["AEBODSYS"], ADAE["AEDECOD"]])
_severe_events = partial(_events, "Patients with any severe AE", grades=(3, 4, 5), total="Any grade\n3 or higher")
_ON_TREATMENT, OVERALL, _SEVERE = on_treatment(ADAE["FORM"]), after_baseline(ADAE["FORM"]), ADAE["AETOXGR"] >= 3


def _related(name: str, drugs: str, related: Variable) -> Table:
    return on_durva_treme(
        name,
        f"Adverse events on treatment, related to {drugs}",
        section="7.7.1",
        rows=[_events(f"Patients with any AE related to {drugs}", where=_ON_TREATMENT & related)],
        footnotes=["Related: possibly, probably or definitely."],
    )


_OVERALL_EVENTS = on_both_arms(
    "T45",
    "Overall adverse events",
    section="7.7.1",
    rows=[_events("Patients with any AE", where=OVERALL, test="fisher")],
    readings=[readings.ADDED_TESTS],
)


ALL: list[Output] = [
    on_durva_treme(
        "T42",
        "Adverse events on treatment",
        section="7.7.1",
        rows=[_events("Patients with any AE", where=_ON_TREATMENT, ungraded=True)],
    ),
    on_durva_treme(
        "T43",
        "Severe adverse events on treatment",
        section="7.7.1",
        rows=[_severe_events(where=_ON_TREATMENT & _SEVERE)],
    ),
    _related("T44", "durvalumab", ADAE["DURVAFL"]),
    _related("T44-tremelimumab", "tremelimumab", ADAE["TREMEFL"]),
    _related("T44-either", "durvalumab or tremelimumab", ADAE["DURVAFL"] | ADAE["TREMEFL"]),
    _related("T44-both", "both durvalumab and tremelimumab", ADAE["DURVAFL"] & ADAE["TREMEFL"]),
    *_OVERALL_EVENTS.for_arms(DURVA_TREME, BSC),
    on_both_arms(
        "T46",
        "Severe overall adverse events",
        section="7.7.1",
        readings=[readings.ADDED_TESTS],
        rows=[_severe_events(where=OVERALL & _SEVERE, test="fisher")],
    ),
]
