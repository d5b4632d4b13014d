"""Sections 7.5.1 and 7.5.2."""

from sap_co21 import readings
from sap_co21.disposition import DEATH, RANDOMIZATION
from sap_co21.inputs import BL, DS, LEFT_FOLLOW_UP, REC, SV
from sapkit.derive import Source, TimeToEvent
from sapkit.plan import EVERYONE, Variable, earliest

_WORDS, _DOUBTS = "malignancy at baseline", ("no ", "not ", "without", "suspect", "possib", "ruled out", "exclud", "?")
IN_THE_PLANS_WORDS = BL["INELIG"].is_in(_WORDS)
_DOUBTED = BL["INELIG"].contains(*_DOUBTS).called("the reason denies or doubts it")
_SAID = (BL["INELIG"].contains(_WORDS) & ~_DOUBTED).called("the reason says so")
MALIGNANCY_AT_BASELINE = (
    (BL["ELIGIBLE"] == "N") & ((BL["MALIGBL"] == "Y") | (BL["MALIGBL"].is_missing() & _SAID))
).called("the participant is ineligible for malignancy at baseline", section="7.5.1")
_ALWAYS_CENSORED = readings.MALIGNANCY_AT_BASELINE.is_set_to("always-censored")
_EVENTS_COUNT = (~(MALIGNANCY_AT_BASELINE & _ALWAYS_CENSORED)).called("the participant's events count")


def definite(kind: str) -> Variable:
    return (REC["KIND"] == kind) & REC["DEFDTC"].is_known()


DISTANT = definite("DISTANT").called("it is a definite distant recurrence", section="7.5.1 (2)")
NEW_PRIMARY = definite("PRIMARY").called("it is a definite new primary malignancy", section="7.5.1 (3)")
_DEFINITE_LOCAL = definite("LOCAL").called("it is a definite local recurrence", section="7.5.1 (1)")
_SUSPECTED_LOCAL = ((REC["KIND"] == "LOCAL") & REC["SUSPDTC"].is_known() & DISTANT.any()).called(
    "it is a suspected local recurrence, with a definite distant one", section="7.5.1 (4)"
)
LOCAL = _DEFINITE_LOCAL | _SUSPECTED_LOCAL
_EARLIER_DATE = earliest(REC["DEFDTC"], REC["SUSPDTC"]).called("earlier of the suspected and definite dates")
_FIRST_SIGN = _EARLIER_DATE.where(_EVENTS_COUNT)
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
    "DFS",
    "Disease-free survival",
    section="7.5.1",
    readings=[readings.SAS, readings.CUT_OFF],
    origin=RANDOMIZATION,
    events=[
        Source("Local recurrence", _FIRST_SIGN.where(LOCAL)),
        Source("Distant recurrence", _FIRST_SIGN.where(DISTANT)),
        Source("New primary malignancy", _FIRST_SIGN.where(NEW_PRIMARY)),
        Source("Death", DEATH.where(_EVENTS_COUNT)),
    ],
    censors=[
        Source("Malignancy at baseline", RANDOMIZATION.where(MALIGNANCY_AT_BASELINE), continuous=False),
        *_known_alive(~MALIGNANCY_AT_BASELINE, continuous=False),  # only an assessment rules out a recurrence
    ],
)
OS = TimeToEvent(
    "OS",
    "Overall survival",
    section="7.5.2",
    readings=[readings.SAS],
    origin=RANDOMIZATION,
    events=[Source("Death", DEATH)],
    censors=_known_alive(EVERYONE, continuous=True),
)
