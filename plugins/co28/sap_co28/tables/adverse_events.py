"""Section 7.8.1: adverse events."""

from dataclasses import replace
from functools import partial

from sap_co28 import readings
from sap_co28.adverse_events import ADAE
from sap_co28.exposure import RECEIVED
from sap_co28.inputs import CAPOX, CAUSES, FOLFOX
from sap_co28.populations import TREATED
from sap_co28.surgery_forms import RADIO, SURG
from sap_co28.time_points import ON_TREATMENT
from sapkit.outputs import Block, Table, WorstGrade
from sapkit.plan import EVERYONE, Output, Variable

_ae_table = partial(Table, population=TREATED, section="7.8.1", readings=[readings.GRADES])
_events = partial(
    WorstGrade,
    "Patients with any AE",
    ADAE["AETOXGR"],
    [ADAE["AEBODSYS"], ADAE["AEDECOD"]],
    grades=(1, 2, 3, 4, 5, (4, 5)),
    ungraded=True,
)
ACUTE = ADAE["FORM"].is_in(*ON_TREATMENT)


def _with_non_hematologic(events: WorstGrade) -> list[Block]:
    label = "Patients with any non-hematologic AE"
    return [replace(events, label=label, by=(), where=events.where & ~ADAE["HEMFL"]), events]


def _severe(reported: Variable) -> list[Block]:
    severe = reported & (ADAE["AETOXGR"] >= 3)
    return _with_non_hematologic(
        _events(where=severe, grades=(3, 4, 5, (4, 5)), ungraded=False, total="Any grade\n3 or higher")
    )


def _related(suffix: str, relation: str, exposed: Variable, who: str, began: Variable = EVERYONE) -> Table:
    return _ae_table(
        f"T34{suffix}",
        f"Acute adverse events related to {CAUSES[relation]}",
        where=exposed,
        subset=f"patients {who}",
        rows=[_events(where=ACUTE & ADAE[relation] & began)],
        footnotes=["Related: possibly, probably or definitely."],
    )


def _related_to_drug(suffix: str, relation: str, regimen: str) -> Table:
    began = ADAE["REGIMEN"] == regimen if relation == "RELOXALI" else EVERYONE  # the one drug of both regimens
    table = _related(suffix, relation, RECEIVED[regimen], f"on {regimen}", began)
    return replace(table, readings=[*table.readings, readings.REGIMEN])


ALL: list[Output] = [
    _ae_table("T32", "Acute adverse events", rows=_with_non_hematologic(_events(where=ACUTE))),
    _ae_table("T33", "Severe acute adverse events", rows=_severe(ACUTE)),
    _related_to_drug("", "RELOXALI", FOLFOX),
    _related_to_drug("-leucovorin", "RELLV", FOLFOX),
    _related_to_drug("-fluorouracil", "RELFU", FOLFOX),
    _related_to_drug("-capox-oxaliplatin", "RELOXALI", CAPOX),
    _related_to_drug("-capecitabine", "RELCAPE", CAPOX),
    _related("-surgery", "RELSURG", SURG.exists(), "who had surgery"),
    _related("-radiotherapy", "RELRT", RADIO.exists(), "who had radiotherapy"),
    _ae_table("T35", "Severe delayed adverse events", rows=_severe(ADAE["FORM"].is_in("FOLLOW-UP", "SHORT"))),
]
