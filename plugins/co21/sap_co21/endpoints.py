"""Sections 7.5.1 and 7.5.2."""

from sap_co21 import readings
from sap_co21.derivations import DEATH, RANDOMIZATION
from sap_co21.inputs import BL, DS, LEFT_FOLLOW_UP, REC, SV
from sapkit.derive import Source, TimeToEvent
from sapkit.plan import EVERYONE, Variable, earliest

_WORDS, _DOUBTS = "malignancy at baseline", ("no ", "not ", "without", "suspect", "possib", "ruled out", "exclud", "?")
IN_THE_PLANS_WORDS = BL["INELIG"].is_in(_WORDS)
_SAID = BL["INELIG"].contains(_WORDS) & ~BL["INELIG"].contains(*_DOUBTS)
MALIGNANCY_AT_BASELINE = (BL["ELIGIBLE"] == "N") & ((BL["MALIGBL"] == "Y") | (BL["MALIGBL"].is_missing() & _SAID))
_EVENTS_COUNT = ~(MALIGNANCY_AT_BASELINE & readings.MALIGNANCY_AT_BASELINE.is_set_to("always-censored"))


def definite(kind: str) -> Variable:
    return (REC["KIND"] == kind) & REC["DEFDTC"].is_known()


# Clause 4: a definite distant recurrence confirms a suspected local one.
LOCAL = definite("LOCAL") | ((REC["KIND"] == "LOCAL") & REC["SUSPDTC"].is_known() & definite("DISTANT").any())
DISTANT, NEW_PRIMARY = definite("DISTANT"), definite("PRIMARY")
_FIRST_SIGN = earliest(REC["DEFDTC"], REC["SUSPDTC"]).where(_EVENTS_COUNT)
# The day by which the first recurrence or new primary was certainly definite.
CONFIRMED = REC["DEFDTC"].latest_possible().min()


def _known_alive(applies: Variable, *, continuous: bool) -> list[Source]:
    return [
        Source("Last report", SV["SVSTDTC"].where((SV["FORM"] != "1") & applies), continuous=continuous),
        Source(
            "Lost to follow-up or consent withdrawn",
            DS["DSSTDTC"].where(DS["DSDECOD"].is_in(*LEFT_FOLLOW_UP) & applies),
            continuous=continuous,
        ),
    ]


DFS = TimeToEvent(
    "DFS", "Disease-free survival", section="7.5.1", readings=[readings.SAS, readings.CUT_OFF],
    origin=RANDOMIZATION,
    events=[
        Source("Local recurrence", _FIRST_SIGN.where(LOCAL)),  # clauses 1 and 4
        Source("Distant recurrence", _FIRST_SIGN.where(DISTANT)),  # 2
        Source("New primary malignancy", _FIRST_SIGN.where(NEW_PRIMARY)),  # 3
        Source("Death", DEATH.where(_EVENTS_COUNT)),  # 5
    ],
    censors=[
        Source("Malignancy at baseline", RANDOMIZATION.where(MALIGNANCY_AT_BASELINE), continuous=False),
        *_known_alive(~MALIGNANCY_AT_BASELINE, continuous=False),  # only an assessment rules out a recurrence
    ],
)  # fmt: skip
OS = TimeToEvent(
    "OS", "Overall survival", section="7.5.2", readings=[readings.SAS],
    origin=RANDOMIZATION,
    events=[Source("Death", DEATH)],
    censors=_known_alive(EVERYONE, continuous=True),
)  # fmt: skip
