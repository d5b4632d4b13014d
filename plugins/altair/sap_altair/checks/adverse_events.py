"""Section 11.1: adverse events."""

from typing import Any

from sap_altair.adverse_events import ADAE
from sap_altair.courses import FIRST_DOSE, LAST_DOSE
from sap_altair.derivations import DEATH
from sap_altair.inputs import AE, DD, EOT
from sap_altair.populations import WAS_TREATED
from sapkit.derive import adverse_event_checks, matching
from sapkit.plan import Derivation, Number, query, query_missing, uncut

_TERM, _CODE, _GRADE, _OUTCOME = (AE[name] for name in ("AEDECOD", "AEPTCD", "AETOXGR", "AEOUT"))


def _count_terms(events: Any) -> Any:
    """For each coded event, the number of different terms that its code has among all subjects' events."""
    coded = events.dropna(subset=["AEDECOD", "AEPTCD"])
    return coded.assign(TERMS=coded.groupby("AEPTCD")["AEDECOD"].transform("nunique"))


_CODES = Derivation(
    "CODES", "The terms of each code", [Number("AEPTCD", "Code"), Number("TERMS", "Terms")], _count_terms, needs=[AE]
)
_TERMS = matching(_CODES["TERMS"], (_CODE, _CODES["AEPTCD"]))

ALL = [
    *adverse_event_checks(AE, DEATH),
    query(AE["AESTDTC"], "in AE is before the first dose in EX; the event was counted", AE["AESTDTC"] < FIRST_DOSE),
    query(AE["AEENDTC"], "is before the onset; the event was counted", AE["AEENDTC"] < AE["AESTDTC"]),
    query(_TERM, "in AE belongs to a subject with no dose in EX, so is in no table", AE.records & ~uncut(WAS_TREATED)),
    query_missing(_CODE, "this event is in no risk group"),
    query(_TERM, "is not the only term of this code, so the event is on two rows of a table", _TERMS > 1),
    *(query_missing(AE[name], "it counts as No") for name in ("AESER", "AEREL", "AEDISC", "AESKIP", "AEREDUCE")),
    query(
        _GRADE,
        "is at odds with the outcome; the event counts at this grade, and as leading to death",
        ((_GRADE == 5) & (_OUTCOME != "Fatal")) | ((_GRADE < 5) & (_OUTCOME == "Fatal")),
    ),
    query(
        AE["AESER"],
        "is No for a fatal event, which was not counted as serious",
        (AE["AESER"] == "N") & ((_GRADE == 5) | (_OUTCOME == "Fatal")),
    ),
    query(
        AE["AEDISC"],
        "in AE is Yes, but EOT says that treatment was completed; both were used",
        (AE["AEDISC"] == "Y") & (EOT["REASON"] == "COMPLETED"),
    ),
    query(
        EOT["REASON"],
        "in EOT has no event in AE that led to discontinuation, so the safety tables count none",
        (EOT["REASON"] == "ADVERSE EVENT") & WAS_TREATED & ~uncut((AE["AEDISC"] == "Y").any()),
    ),
    query(
        DD["DDORRES"],
        "in DD, within 30 days of a dose, has no fatal event in AE, so the safety tables count none",
        (DD["DDORRES"] == "ADVERSE EVENT") & (DEATH <= LAST_DOSE + 30) & ~ADAE["DTHFL"].any(),
    ),
]
